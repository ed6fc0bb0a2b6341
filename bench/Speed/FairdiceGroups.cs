using System.Net;
using System.Security.Cryptography;
using Fairdice.Bench.Processes;
using Fairdice.Engine.Fairness;
using Fairdice.Engine.Tray;

namespace Fairdice.Bench.Speed;

/// <summary>Groups on Fairdice's doors.</summary>
internal static class FairdiceGroups
{
    public const int RoomSize = 4;

    /// <summary>64 bytes of JSON.</summary>
    public static readonly string Message = $$"""{"move":"{{new string('x', 53)}}"}""";

    /// <summary>Two committed players, who send a real share for every roll.</summary>
    public static async Task<Member[]> RollsAsync(IPEndPoint first, IPEndPoint second, int group)
    {
        var (one, two) = (await LineSocket.ConnectAsync(first), await LineSocket.ConnectAsync(second));
        await one.DoAsync($"new rolls size=2 game=t{group}");
        return [await SeatAsync(one, $"G t{group} | P "), await SeatAsync(two, $"G t{group} | P ")];
    }

    /// <summary>Two checking members, who pledge and reveal a real secret for every roll.</summary>
    public static async Task<Member[]> TrayAsync(IPEndPoint address, int group)
    {
        var (one, two) = (await LineSocket.ConnectAsync(address), await LineSocket.ConnectAsync(address));
        await one.DoAsync($"login a{group}\r\nnew tray game=busy{group} gather=30");
        await two.DoAsync($"login b{group}");
        string envelope = $"G busy{group} | P ";
        return [await JoinTrayAsync(one, $"a{group}", envelope), await JoinTrayAsync(two, $"b{group}", envelope)];
    }

    public static Task<Member[]> TextRoomAsync(Served server, int group) =>
        RoomAsync(async () =>
        {
            var link = await LineSocket.ConnectAsync(server["text"]);
            await link.DoAsync($"room r{group}");
            return new Member(
                link,
                async () => await link.SendAsync($"send {Message}"),
                async () => await link.ReadUntilAsync("\"Peer\"")
            );
        });

    public static Task<Member[]> WebSocketRoomAsync(Served server, int group) =>
        RoomAsync(async () =>
        {
            var link = await MessageSocket.ConnectAsync($"ws://{server["http"]}/g/r{group}");
            await link.ReadUntilAsync("Welcome");
            return new Member(link, () => link.SendAsync(Message), async () => await link.ReadUntilAsync("\"Peer\""));
        });

    public static async Task<Member[]> RoomAsync(Func<Task<Member>> enter)
    {
        var members = new Member[RoomSize];
        for (int seat = 0; seat < RoomSize; seat++)
        {
            members[seat] = await enter();
        }

        return members;
    }

    private static async Task<Member> JoinTrayAsync(LineSocket link, string name, string envelope)
    {
        await link.SendAsync(envelope + "join request check");
        string id = SharedText.IdOf((await link.ReadUntilAsync("P seed "))[^SharedText.Length..]);
        await link.ReadUntilAsync("P signed ");
        return new Member(
            link,
            async () => await link.SendAsync(envelope + "roll d6"),
            async () =>
            {
                string number = (await link.ReadUntilAsync(" roll 1d6")).Split(' ')[5];
                string secret = Convert.ToHexString(RandomNumberGenerator.GetBytes(32));
                await link.SendAsync($"{envelope}pledge {number} {Formulas.Digest(id, name, secret)}");
                await link.ReadUntilAsync("P signed ");
                await link.SendAsync($"{envelope}reveal {number} {secret}");
                await link.ReadUntilAsync("P total ");
            }
        );
    }

    private static async Task<Member> SeatAsync(LineSocket link, string envelope)
    {
        await link.SendAsync(envelope + "join request");
        string seed = (await link.ReadUntilAsync("P seed "))[^SharedText.Length..];
        var (secret, draw) = (RandomNumberGenerator.GetHexString(64), 0);
        await link.SendAsync($"{envelope}digest reveal {HashKind.Sha256.Digest(seed, secret)}");
        await link.ReadUntilAsync("P id ");
        return new Member(
            link,
            async () => await link.SendAsync(envelope + "roll d6"),
            async () =>
            {
                await link.ReadUntilAsync("P draw ");
                string revealed = secret;
                secret = Convert.ToHexString(RandomNumberGenerator.GetBytes(32));
                await link.SendAsync($"{envelope}share {++draw} {revealed} {HashKind.Sha256.Digest(seed, secret)}");
                await link.ReadUntilAsync("P rolled ");
            }
        );
    }
}
