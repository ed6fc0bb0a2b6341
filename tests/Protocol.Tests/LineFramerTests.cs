using System.Buffers;
using System.Text;
using CsCheck;
using Fairdice.Protocol.Framing;

namespace Fairdice.Protocol.Tests;

public sealed class LineFramerTests
{
    [Theory]
    [InlineData("a\nb\r\nc\r\0d\re\n", "a|b|c|d|e")]
    [InlineData("\n\r\n  \t \r\na\n", "a")]
    [InlineData("\uFEFFa\n\uFEFFb\n", "a|b")]
    [InlineData(" say\ta  b \n", "say a  b")]
    [InlineData("pinx\bg\nhé\u007fi\n😀\b\b\bok\n", "ping|hi|ok")]
    [InlineData("wrong\u0015right\n", "right")]
    [InlineData("say \u001b[31mred\u001b[0m\u001b\u0007\u009b\u202E\u2028!\n", "say red!")]
    [InlineData("say \u001b[\nnext\n", "say|next")]
    [InlineData("pi\u001bOP\u001b[[A\u001b[15~\u001bOAng\n", "ping")]
    public void Typed_input_gives_clean_lines(string typed, string expected) =>
        AssertAtEverySplit(Encoding.UTF8.GetBytes(typed), expected);

    [Theory]
    [InlineData("FFFB1FFFFB20FFFB18FFFB27FFFD01FFFB03FFFD03")]
    [InlineData("FFFA1F0050000AFFF0")]
    [InlineData("FFFA1F00FFFF000DFFF0")]
    [InlineData("FFFB0AFFFE0DFFF1")]
    [InlineData("41FFF7")]
    public void Telnet_negotiation_is_removed_before_lines_are_cut(string hex) =>
        AssertAtEverySplit([.. "pi"u8, .. Convert.FromHexString(hex), .. "ng\r\n"u8], "ping");

    [Fact]
    public void A_subnegotiation_that_never_ends_is_given_up() =>
        Assert.Equal(
            "ping",
            Frame([
                [0xFF, 0xFA, .. new byte[600], .. "\nping\n"u8],
            ])
        );

    [Fact]
    public void Bytes_that_are_not_UTF8_get_one_error() =>
        AssertAtEverySplit([.. "say "u8, 0xE9, .. "\nping\n"u8], "!syntax|ping");

    [Theory]
    [InlineData(4096, false)]
    [InlineData(4097, true)]
    [InlineData(100_000, true)]
    public void A_line_over_the_limit_gets_one_error(int length, bool isTooLong)
    {
        string line = new('x', length);
        byte[] input = Encoding.ASCII.GetBytes($"{line}\r\nping\n");
        Assert.All([1, 1000, int.MaxValue], size =>
            Assert.Equal($"{(isTooLong ? "!too-long" : line)}|ping", Frame(input.Chunk(size)))
        );
    }

    [Fact]
    public void A_verb_may_have_a_longer_limit()
    {
        string[] lines =
        [
            "send " + new string('x', 5995),
            "send " + new string('x', 5996),
            "say " + new string('x', 5000),
        ];
        Assert.Equal(
            $"{lines[0]}|!too-long|!too-long",
            Frame([Encoding.ASCII.GetBytes(string.Join('\n', lines) + "\n")], start =>
                start.StartsWith("send "u8) ? 6000 : 0
            )
        );
    }

    [Fact]
    public void Any_split_of_any_bytes_gives_the_same_lines() =>
        Gen.Select(
                Gen.OneOf(Gen.Byte, Gen.OneOf<byte>(10, 13, 0, 8, 27, 91, 32, 97, 240, 250, 251, 255)).Array[0, 200],
                Gen.Int[1, 9]
            )
            .Check(sample => Assert.Equal(Frame([sample.Item1]), Frame(sample.Item1.Chunk(sample.Item2))), cases: 3000);

    private static void AssertAtEverySplit(byte[] input, string expected)
    {
        Assert.Equal(expected, Frame(input.Chunk(1)));
        Assert.All(Enumerable.Range(0, input.Length), at => Assert.Equal(expected, Frame([input[..at], input[at..]])));
    }

    private static string Frame(IEnumerable<byte[]> pieces, LongLineLimit? limit = null)
    {
        var (framer, lines) = (new LineFramer(limit), new List<string>());
        foreach (byte[] piece in pieces)
        {
            for (var unread = new ReadOnlySequence<byte>(piece); framer.TryRead(ref unread, out var line); )
            {
                lines.Add(line.Value ?? $"!{line.Refusal!.Code}");
            }
        }

        return string.Join('|', lines);
    }
}
