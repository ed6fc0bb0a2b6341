using System.Buffers;
using System.Text;
using Fairdice.Engine;
using Fairdice.Engine.Fairness;
using Fairdice.Engine.Games;
using Fairdice.Engine.Receipts;
using Fairdice.Engine.Tables;
using Fairdice.Protocol;
using Fairdice.Protocol.Framing;
using Fairdice.Protocol.Parsing;

namespace Fairdice.Host.Tests.Fuzzing;

/// <summary>Telnet and framing: lines come out clean and bounded, and the same however the bytes are split.</summary>
internal sealed class TelnetTarget : FuzzTarget
{
    public override IEnumerable<byte[]> Seeds =>
        [
            [
                .. Convert.FromHexString("FFFB1FFFFB20FFFD01FFFA1F0050000AFFF0FFF4FFFD06FFF7FFF8FFFF"),
                .. "ping\r\0say hé\b\u007fllo\r\n\u001b[31mred\u0015x\n"u8,
            ],
            .. Utf8("\uFEFFlogin alice\nlist\r\n\r\n  help\t rolls \r"),
        ];

    public static List<Result<string>> Frame(byte[] input, int pieceBytes)
    {
        var (framer, lines) = (new LineFramer(), new List<Result<string>>());
        foreach (byte[] piece in input.Chunk(pieceBytes))
        {
            for (var unread = new ReadOnlySequence<byte>(piece); framer.TryRead(ref unread, out var line); )
            {
                lines.Add(line);
            }
        }

        return lines;
    }

    public override void Run(byte[] input)
    {
        var whole = Frame(input, int.MaxValue);
        Assert.Equal(whole, Frame(input, 1 + (input.Length % 5)));
        Assert.DoesNotContain(whole, line =>
            line.Ok
            && (line.Value.Any(WireText.IsUnsafe) || Encoding.UTF8.GetByteCount(line.Value) > WireText.MaxLineBytes)
        );
    }
}

/// <summary>Lines in both directions. Table commands also go to a table, whose journal must then replay.</summary>
internal sealed class LinesTarget : FuzzTarget
{
    private static readonly string Digest = new('A', 64);

    public override IEnumerable<byte[]> Seeds =>
        Utf8(
            $"login alice s e c\npassword x\nrejoin bob {Digest}\nlist rolls after=a\nnew rolls size=2\nplay dice modulo=14\njoin t1\nwatch t1\nhelp dice\nquit\n",
            "G t1 | P limit size 1\nlimit time 2026-01-02 03:04:05\nlimit time 2026-01-02T03:04:05+01:00\nset admit all\nset deadline 5\nmodulo 3E8\njoin request\ndigest trust\ndigest request 0-1\nannounce\nclosed\n",
            $"limit host\nset admit all\nrules rolls\njoin request trust\nstart\nroll 3d8+2 für Zoë\nroll pick:6:49\nroll shuffle:52\nsay hi\nshare 1 {Digest} {Digest}\nclosing\nreceipt request\n",
            $"hello fairdice 1 {Digest}\ntable t1 RAND 1/2 harry rules=dice\nerror syntax x\nG t | P terms rules=rolls hash=sha256\nG t | P seed a ^ b ^\nG t | P id 1\nG t | P size 1\nG t | P seat 1 a\n"
                + $"G t | P draw 1 1 2d6 x\nG t | P share 1 0 - {Digest}\nG t | P rolled 1 3 4\nG t | P outcome 4\nG t | P said 1 hi\nG t | P finish fail why\nG t | P receipt id 00\n"
        );

    public override void Run(byte[] input)
    {
        var table = new Table(new TableSetup("t1", "harry", new byte[32]));
        var (narrator, now) = (new Narrator("t"), DateTimeOffset.UnixEpoch);
        List<string> journal = [JournalEntry.Write(table.Setup)];
        foreach (
            string line in TelnetTarget.Frame(input, int.MaxValue).Select(line => line.Value).OfType<string>().Take(100)
        )
        {
            if (ServerLineParser.Parse(line) is ServerLine.AtTable told)
            {
                narrator.Tell(told.Event);
            }

            if (RequestParser.Parse(line, out _).Value is not { } request)
            {
                continue;
            }

            Assert.Equal(request, RequestParser.Parse(request.ToString(), out _).Value);
            if (
                request is Request.AtTable
                {
                    Command: not (TableCommand.Opening or TableCommand.ReceiptRequest) and var command
                }
            )
            {
                var sent = new TableInput.Command(
                    table.Stage == Stage.Init || command is TableCommand.Start or TableCommand.Announce
                        ? "harry"
                        : "alice",
                    command
                );
                journal.AddRange(table.Apply(sent, now).Changed ? [JournalEntry.Write(sent, now)] : []);
            }
        }

        Assert.Null(table.Fault);
        Assert.Equal(table.History.Count, Table.Replay(journal).History.Count);
    }
}

/// <summary>Receipts: unreadable or judged, never a crash; and no change to what was signed passes.</summary>
internal sealed class ReceiptTarget : FuzzTarget
{
    private static readonly SigningKey Key = new(new byte[32]);

    private readonly byte[][] _seeds =
    [
        .. GameCatalog.All.Select(kind => kind.Name).Append("dice").Select(PlayedByHouseBots),
    ];

    public override IEnumerable<byte[]> Seeds => _seeds;

    public override void Run(byte[] input)
    {
        try
        {
            var report = ReceiptVerifier.Verify(input, Key.PublicKey);
            Assert.True(
                !report.IsSound
                    || _seeds.Any(seed => ReceiptFile.Read(seed).Signed.SequenceEqual(ReceiptFile.Read(input).Signed))
            );
        }
        catch (FormatException unreadable) when (IsDeliberate(unreadable)) { }
    }

    // One that the framework throws would reach a person in the framework's words.
    private static bool IsDeliberate(FormatException unreadable) =>
        unreadable.TargetSite?.DeclaringType?.Namespace == typeof(ReceiptFile).Namespace;

    private static byte[] PlayedByHouseBots(string rules)
    {
        var table = new Table(new TableSetup("t1", Names.House, new byte[32]));
        var resolved = KnownGames
            .Standard.Resolve(
                rules,
                Terms.Parse(SmallGames.TermsOf(rules) + " size=2 bots=2"),
                new ClientLib.Testing.InMemoryServer()
            )
            .Value!;
        Assert.Null(
            table
                .Apply(
                    new TableInput.OpenHouse(rules, resolved.Terms, FillWithBots: false, resolved.Attachments),
                    DateTimeOffset.UnixEpoch
                )
                .Refusal
        );
        for (int moves = 0; moves < 12 && table.NextHouseMove() is { } move; moves++)
        {
            table.Apply(move, DateTimeOffset.UnixEpoch);
        }

        for (int day = 1; table.Receipt is null; day++)
        {
            table.Apply(new TableInput.Tick(), DateTimeOffset.UnixEpoch.AddDays(day));
        }

        return ReceiptFile.Sign(table.Receipt, Key);
    }
}
