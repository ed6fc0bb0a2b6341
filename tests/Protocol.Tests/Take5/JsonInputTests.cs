using System.Buffers;
using System.Text;
using Fairdice.Protocol.Take5.Json;

namespace Fairdice.Protocol.Tests.Take5;

public sealed class JsonInputTests
{
    private const string Good = """{"type":"choose_response","data":"B"}""";
    private const string Taken = "Choose { Stack = B }";

    [Theory]
    [InlineData(Good + Good, 2)]
    [InlineData(Good + "\r\n\r\n \t" + Good + "\r\0", 2)]
    [InlineData("\uFEFF" + Good + "\n\uFEFF" + Good, 2)]
    [InlineData("{\r\n  \"data\" :\n\t\"b\",\n  \"type\": \"choose_response\"\n}\n", 1)]
    [InlineData("""{"note":"}{\"\\","more":[{"x":1.5e3},null,"é"],"type":"choose\u005fresponse","data":"B"}""", 1)]
    public void Values_are_read_however_they_are_split_or_spaced(string input, int count) =>
        Assert.Equal(Enumerable.Repeat(Taken, count), Read(input));

    [Fact]
    public void Indentation_does_not_count_toward_the_limit() =>
        Assert.Equal([Taken], Read("{" + new string(' ', 10_000) + Good[1..]));

    [Theory]
    [InlineData("hello there\n")]
    [InlineData("hello")]
    [InlineData("[1,{\"a\":2}]")]
    [InlineData("\"text\" ")]
    [InlineData("{oops}")]
    [InlineData("{oops\n")]
    [InlineData("{'type':'play_response'}")]
    [InlineData("{\"type\":\"play_response\",}")]
    [InlineData("{\"type\":\"play_response\"]")]
    [InlineData("{\"type\":\"play_res\n")]
    [InlineData("{\"type\":\"play_response\",\"data\":{\"face\":3\n")]
    [InlineData("{\n  \"type\" \"play_response\",\n  \"data\": {\n    \"face\": 3\n  }\n}\n")]
    [InlineData("{}")]
    [InlineData("""{"type":"deal","data":[]}""")]
    [InlineData("""{"type":"choose_response","data":"A","data":"B"}""")]
    [InlineData("""{"type":"choose_response","data":1}""")]
    [InlineData("""{"type":"\ud800"}""")]
    [InlineData("""{"type":"play_response","data":55}""")]
    [InlineData("""{"type":"play_response","data":{"face":55}}""")]
    [InlineData("""{"type":"play_response","data":{"face":5.5,"bull":1}}""")]
    [InlineData("""{"type":"play_response","data":{"face":1e400,"bull":1}}""")]
    [InlineData("""{"type":"register_request","data":"bob"}""")]
    [InlineData("""{"type":"register_request","data":{"name":7}}""")]
    [InlineData("""{"type":"register_request","data":{"receipt":"yes"}}""")]
    [InlineData("""{"type":"register_request","data":{"game":"a\r\nb"}}""")]
    public void A_broken_message_gets_one_error_and_the_next_is_read(string broken) =>
        Assert.Equal([ErrorCodes.Syntax, Taken], Read(broken + Good));

    [Theory]
    [InlineData("{\"type\":\"", 'x', "\"}", ErrorCodes.TooLong)]
    [InlineData("{\"type\":\"", '{', "\n", ErrorCodes.TooLong)]
    [InlineData("{\"type\":", '1', "}", ErrorCodes.TooLong)]
    [InlineData("{\"type\":", '[', "\n", ErrorCodes.Syntax)]
    [InlineData("", '{', "\n", ErrorCodes.Syntax)]
    [InlineData("", 'x', "", ErrorCodes.Syntax)]
    public void An_oversized_message_gets_one_error(string start, char filling, string end, string code) =>
        Assert.Equal([code, Taken], Read(start + new string(filling, 100_000) + end + Good));

    [Fact]
    public void A_message_may_fill_the_limit_exactly()
    {
        static string OfLength(int bytes) => $"{{\"x\":\"{new string('x', bytes - Good.Length - 7)}\",{Good[1..]}";

        Assert.Equal(
            [Taken, ErrorCodes.TooLong, Taken],
            Read(OfLength(JsonFramer.MaxMessageBytes) + OfLength(JsonFramer.MaxMessageBytes + 1) + Good)
        );
    }

    [Fact]
    public void A_whole_number_may_be_written_as_a_float() =>
        Assert.Equal(
            ["Play { Face = 55, Bull = 7 }"],
            Read("""{"type":"play_response","data":{"face":55.0,"bull":7e0}}""")
        );

    /// <summary>Each message, or its error's code. The input goes in whole and byte by byte, which must agree.</summary>
    private static List<string> Read(string input)
    {
        var whole = Read(input, int.MaxValue);
        Assert.Equal(whole, Read(input, 1));
        return whole;
    }

    private static List<string> Read(string input, int pieceBytes)
    {
        var (framer, found) = (new JsonFramer(), new List<string>());
        foreach (byte[] piece in Encoding.UTF8.GetBytes(input).Chunk(pieceBytes))
        {
            for (var unread = new ReadOnlySequence<byte>(piece); framer.TryRead(ref unread, out var message); )
            {
                var request = message.Ok ? JsonRequestParser.Parse(message.Value) : message.Refusal;
                found.Add(request.Refusal?.Code ?? $"{request.Value}");
            }
        }

        return found;
    }
}
