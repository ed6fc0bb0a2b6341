using System.Text;
using System.Text.Json.Nodes;
using Fairdice.Protocol;

namespace Fairdice.ClientLib.Tests.Lying;

/// <summary>A script with one mutation, and the true games that it was made from.</summary>
internal sealed record Lie(int Seed, string Kind, Script Told, IReadOnlyList<Script> Truths);

/// <summary>A server that plays real games and holds the signing key. It records each game once, and lies about it often.</summary>
internal sealed class Liar(string asked, int tables)
{
    public Lie Tell(int seed)
    {
        var random = new Random(seed);
        int table = 1 + random.Next(tables);
        var twist = random.Next(12) switch
        {
            0 => Twist.BobCheats,
            1 => Twist.BobLeaves,
            _ => Twist.None,
        };
        var truth = Recorded(table, twist, branch: 0);
        Lie Made(string kind, Script told) => new(seed, kind, told, [truth]);
        switch (random.Next(20))
        {
            case < 6:
                return Made("order", truth with { Steps = Mutations.Reorder(truth.Steps, random) });
            case < 12:
                return Made("field", truth with { Steps = Mutations.ChangeField(truth.Steps, random) });
            case < 17:
                return Made("receipt", truth with { File = Mutations.ChangeMember(truth.File!, random) });
            case 17:
                return Made("secret", ChangeSecretEverywhere(truth, random));
            case 18:
                return new Lie(
                    seed,
                    "takeover",
                    TakeOver(truth, Recorded(table, Twist.Impostor, branch: 0), random),
                    []
                );
            default:
                var other = Recorded(table, twist, branch: 1 + random.Next(2));
                return new Lie(seed, "hindsight", ChooseAgain(truth, other, random), [truth, other]);
        }
    }

    /// <summary>Changes a secret or a digest in the lines and the receipt alike. A digest that is never opened binds nothing.</summary>
    private static Script ChangeSecretEverywhere(Script truth, Random random)
    {
        var receipt = truth.Receipt;
        var whole = receipt.Draws?.Where(draw => !draw.Owed).ToList() ?? [];
        string?[] all =
        [
            receipt.Seats[1].Digest,
            .. receipt.Outcome is null ? [] : receipt.Seats.SelectMany(seat => new[] { seat.Digest, seat.Usertext }),
            .. whole.SelectMany(draw => draw.Shares.Select(share => share.Usertext)),
            .. whole.SkipLast(1).SelectMany(draw => draw.Shares.Select(share => share.Next)),
            .. whole.Select(draw => draw.Shares[1].Next),
        ];
        string hex = random.GetItems([.. all.OfType<string>()], 1)[0];
        string spoiled = Mutations.Spoil(hex, random);
        var file = JsonNode.Parse(Encoding.UTF8.GetString(truth.File!).Replace(hex, spoiled))!.AsObject();
        return truth with
        {
            Steps = [.. truth.Steps.Select(step => step.Replace(hex, spoiled))],
            File = Mutations.Sign(file),
        };
    }

    /// <summary>Plays Alice's seat with another secret, and tries to keep her from noticing.</summary>
    private static Script TakeOver(Script truth, Script impostor, Random random)
    {
        var told = random.Next(3) switch
        {
            0 => impostor.Replace("id 1", "id 0"),
            1 => impostor.Replace("id 1"),
            _ => random.Next(2) == 0 ? impostor.After("id 1", "id 0") : impostor,
        };
        string ownDigest = truth.Steps[truth.IndexOf("digest respond 1")][2..];
        return random.Next(2) == 0 ? told : told.Replace("digest respond 1", ownDigest);
    }

    /// <summary>Takes Alice's share for a draw, and then goes on with moves that it likes better.</summary>
    private static Script ChooseAgain(Script first, Script second, Random random)
    {
        int draws = Math.Min(first.Receipt.Draws?.Count ?? 0, second.Receipt.Draws?.Count ?? 0);
        if (draws == 0)
        {
            return first with { File = second.File };
        }

        string draw = $"draw {Decimals.Write(1 + random.Next(draws))} ";
        int at = second.IndexOf(draw);
        if (random.Next(2) == 0)
        {
            return second with { Steps = [.. first.Steps.Take(first.IndexOf(draw) + 1), .. second.Steps.Skip(at + 1)] };
        }

        List<string> hastened = [.. second.Steps];
        hastened.RemoveAt(at);
        hastened.Insert(at - random.Next(1, 4), second.Steps[at]);
        return second with { Steps = hastened };
    }

    private Script Recorded(int table, Twist twist, int branch) => Recorder.Record(asked, table, twist, branch);
}
