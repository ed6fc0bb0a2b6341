using System.Buffers;
using System.Text;
using Fairdice.Engine.Games;
using Fairdice.Engine.Rules;
using Fairdice.Engine.Take5;
using Fairdice.Host.Tests.Fuzzing;
using Fairdice.Protocol;
using Fairdice.Protocol.Parsing;
using Fairdice.Protocol.Take5;
using Fairdice.Protocol.Take5.Json;

namespace Fairdice.Host.Tests.Take5;

/// <summary>The JSON door's input: messages are bounded, the same however they are split, and no input leaves the reader deaf.</summary>
internal sealed class Take5JsonTarget : FuzzTarget
{
    public override IEnumerable<byte[]> Seeds =>
        Utf8(
            """{"type":"register_request","data":null}{"type":"play_response","data":{"face":55,"bull":7}}""",
            """{"type":"register_request","data":{"name":"é\n","game":"t1","password":"a\"b","key":"00","receipt":true}}"""
                + "\r\n",
            "\uFEFF{\n  \"type\": \"choose_response\",\n  \"data\": \"A\",\n  \"more\": [1.5e3, {}]\n}\n"
        );

    public override void Run(byte[] input)
    {
        // An input that stops where a value is due takes the first of these as that value.
        byte[] stream = [.. input, .. "\n{}\n{\"type\":\"choose_response\",\"data\":\"D\"}"u8];
        var whole = Read(stream, int.MaxValue);
        Assert.Equal(whole, Read(stream, 1 + (input.Length % 5)));
        Assert.Equal(new JsonRequest.Choose('D'), whole[^1].Value);
    }

    private static List<Result<JsonRequest>> Read(byte[] stream, int pieceBytes)
    {
        var (framer, requests) = (new JsonFramer(), new List<Result<JsonRequest>>());
        foreach (byte[] piece in stream.Chunk(pieceBytes))
        {
            for (var unread = new ReadOnlySequence<byte>(piece); framer.TryRead(ref unread, out var message); )
            {
                Assert.InRange(message.Value?.Length ?? 0, 0, JsonFramer.MaxMessageBytes);
                requests.Add(message.Ok ? JsonRequestParser.Parse(message.Value) : message.Refusal);
            }
        }

        return requests;
    }
}

/// <summary>Take 5's terms, lines and moves: what is read writes back the same, and no line breaks a view, its narration or a bot.</summary>
internal sealed class Take5TextTarget : FuzzTarget
{
    public override IEnumerable<byte[]> Seeds =>
        Utf8(
            "terms rules=take5 turn_count=2 stack_size=2 win_score=9 deck_size=30 bull_range=1-7\nseed x\nid 1\nsize 2\nseat 1 a\nseat 2 b\n"
                + "draw 1 deal\nshare 1 0 - "
                + new string('A', 64)
                + "\ndeal 3 15\nboard 10,11 22 25 30\ncard request\naccepted card 3\nchosen 1\nplayed 1:3 2:12\n"
                + "choosing 1\nstack request\ntaken 1 B 5 22\nplaced 1 B 3\nscores 5 0\nunseal 1 00\nresult 2:0 1:5\ncard 15\nstack a"
        );

    public override void Run(byte[] input)
    {
        var (narrator, game) = (new Narrator("t1"), new Take5Game());
        foreach (string text in Encoding.UTF8.GetString(input).Split('\n').Take(200).Select(WireText.Clean))
        {
            var line = TableEventParser.Parse(text);
            narrator.Tell(line);
            if (Take5Parser.ReadLine(line)?.ToEvent() is { } written)
            {
                Assert.Equal(written, Take5Parser.ReadLine(written)!.ToEvent());
            }

            if (
                line is TableEvent.GameLine said
                && Take5Parser.ReadMove(new Move(said.Verb, said.Arguments)).Value is { } move
            )
            {
                Assert.Equal(move, Take5Parser.ReadMove(move.ToMove()).Value);
            }

            if (
                line is TableEvent.TermsFixed fixedTerms
                && game.Define(fixedTerms.Terms.Without("rules"), Ruleset.NoAttachments).Value is { Terms: var terms }
            )
            {
                Assert.Equal(terms, game.Define(terms, Ruleset.NoAttachments).Value!.Terms);
            }

            if (narrator.Table is { AwaitsMove: true, View: Take5View view })
            {
                Assert.All(game.HouseBots, bot =>
                    Assert.Matches(@"^(card \d+|stack [A-D])$", bot.Create().Choose(view))
                );
            }
        }
    }
}
