using System.Text;
using Fairdice.Engine.Rules;
using Fairdice.Engine.Topple;
using Fairdice.Host.Doors.Binary.Entry;
using Fairdice.Host.Live.Seating.Parties;
using Fairdice.Host.Operations;
using Fairdice.Host.Operations.Settings;
using Fairdice.Protocol;
using Fairdice.Protocol.Binary;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;

namespace Fairdice.Host.Doors.Binary;

/// <summary>The two doors of the binary protocol. They share their lobbies, and differ in version.</summary>
internal sealed class BinaryFeature : Feature
{
    public static Setting<string> Name { get; } =
        new("name", "TEXT", "The server's name, as binary clients see it.", "Fairdice", ReadName);

    public static Setting<int> Players { get; } =
        Setting.Number(
            "topple-players",
            "The players with which a lobby of binary clients starts.",
            2,
            most: ToppleGame.MaxPlayers
        );

    public static Setting<Terms> Board { get; } =
        new("topple-board", "WxH", "The board of such a lobby.", "5x5", ReadBoard);

    public static Setting<int> DeadlineSeconds { get; } =
        Setting.Number(
            "topple-deadline",
            "Seconds for each move in such a lobby's games.",
            120,
            most: TableLimits.LongestWaitSeconds
        );

    public static Setting<string> LegacyVersion { get; } =
        Setting.Choice(
            "binary-legacy-version",
            "The version that the binary-legacy door speaks.",
            $"{BinaryVersion.Legacy}",
            $"{BinaryVersion.Oldest}"
        );

    public override IEnumerable<Setting> Settings => [Name, Players, Board, DeadlineSeconds, LegacyVersion];

    public override IEnumerable<Door> Doors =>
        [
            new("binary", 2, listen => Speak(listen, _ => BinaryVersion.Current)),
            new("binary-legacy", 3, listen =>
                Speak(listen, settings => BinaryVersion.Find(settings.Get(LegacyVersion))!)
            ),
        ];

    public override void AddServices(IServiceCollection services, ServerSettings settings)
    {
        var houseTable = settings
            .Get(Board)
            .With("size", settings.Get(Players))
            .With("bots", 0)
            .With("deadline", settings.Get(DeadlineSeconds));
        services.AddSingleton(provider => ActivatorUtilities.CreateInstance<PartySeating>(provider, houseTable));
    }

    private static void Speak(ListenOptions listen, Func<ServerSettings, BinaryVersion> versionUnder)
    {
        var version = versionUnder(listen.ApplicationServices.GetRequiredService<ServerSettings>());
        listen.Run(ActivatorUtilities.CreateInstance<BinaryDoor>(listen.ApplicationServices, version).OnConnectedAsync);
    }

    private static string ReadName(string text) =>
        Encoding.UTF8.GetByteCount(text) <= byte.MaxValue
            ? WireText.Clean(text)
            : throw new FormatException("at most 255 bytes long");

    private static Terms ReadBoard(string text)
    {
        if (text.Split(['x', 'X', '×'], StringSplitOptions.TrimEntries) is [var width, var height])
        {
            var board = BoardTerms.Read(Terms.Empty.With("width", width).With("height", height));
            if (board.Ok)
            {
                return board.Value.Terms;
            }
        }

        throw new FormatException("a width and a height such as 5x5, each 1 to 26 and not both 1");
    }
}
