using System.Text;
using Fairdice.Engine.Games;
using Fairdice.Engine.Topple;
using Fairdice.Host.Tests.Fuzzing;
using Fairdice.Protocol;
using Fairdice.Protocol.Parsing;
using Fairdice.Protocol.Topple;

namespace Fairdice.Host.Tests.Topple;

/// <summary>A message is refused as malformed, or means the same when it is written out again.</summary>
internal sealed class ToppleCommandTarget : FuzzTarget
{
    public override IEnumerable<byte[]> Seeds =>
        Utf8(
            "move C2",
            "move 25 0",
            "z26",
            "team cyan bob",
            "spectate",
            "tileset 1",
            "tilesets 1234 ·•●█",
            "badge 7 65535 5A6FC3AB"
        );

    public override void Run(byte[] input)
    {
        if (TableCommandParser.Parse(WireText.Clean(Encoding.UTF8.GetString(input)).Trim(' ')).Value is not Move move)
        {
            return;
        }

        var parsed = ToppleCommand.Parse(move);
        var again = parsed.Value switch
        {
            ToppleCommand.Hit hit => hit.ToMove(),
            ToppleCommand.ChooseTeam team => team.ToMove(),
            ToppleCommand.Badge badge => badge.ToMove(),
            _ => null,
        };
        Assert.Equal(parsed.Ok ? null : ErrorCodes.Syntax, parsed.Refusal?.Code);
        Assert.True(again is null || ToppleCommand.Parse(again).Value == parsed.Value);
    }
}

/// <summary>Terms that are taken read back the same.</summary>
internal sealed class ToppleTermsTarget : FuzzTarget
{
    public override IEnumerable<byte[]> Seeds =>
        Utf8("width=26 height=1", "board=random", "board=121/114:099/951", "board=12/34 width=2");

    public override void Run(byte[] input)
    {
        if (Terms.Read(Encoding.UTF8.GetString(input)) is { } asked && BoardTerms.Read(asked).Value is { } board)
        {
            Assert.Equal(board.Terms, BoardTerms.Read(board.Terms).Value?.Terms);
            Assert.Null(board.Board.Winner);
        }
    }
}

/// <summary>Whatever a server says, the game can be told to a person.</summary>
internal sealed class ToppleLinesTarget : FuzzTarget
{
    public override IEnumerable<byte[]> Seeds =>
        Utf8(
            "badge a 1 41\nplayer a 0\nplayer b 8\naway a\nback a\ngone b\ntilesets abcd\ntileset 0\npairing 9\nid 1\nsize 2\nseat 1 a\nseat 2 b\n"
                + "teams 0 1\nlayout 111 999\nturn 1\nmoved 1 0 0 0\nturn 2\nboard 121 009 2 0 0 0 0 0\nmoved 2 2 0 1\nresult 1"
        );

    public override void Run(byte[] input)
    {
        var narrator = new Narrator("t1");
        foreach (
            string text in $"terms rules=topple width=3 height=1\nseed s\n{Encoding.UTF8.GetString(input)}".Split('\n')
        )
        {
            var line = TableEventParser.Parse(WireText.Clean(text).Trim(' '));
            Assert.All(narrator.Tell(line), told => Assert.Equal(WireText.Clean(told), told));
            Assert.True(ToppleLine.Read(line) is not { } read || ToppleLine.Read(read.Wire)?.Wire == read.Wire);
        }
    }
}
