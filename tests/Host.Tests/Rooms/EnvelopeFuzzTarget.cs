using System.Text;
using System.Text.Json;
using Fairdice.Host.Tests.Fuzzing;
using Fairdice.Protocol;
using Fairdice.Protocol.Rooms;

namespace Fairdice.Host.Tests.Rooms;

/// <summary>Whatever a member sends, each form of its envelope is JSON with exactly that dialect's fields.</summary>
internal sealed class EnvelopeFuzzTarget : FuzzTarget
{
    public override IEnumerable<byte[]> Seeds =>
        Utf8("{\"a\": [1, -2.5e3, true, null],\r\n\t\"b\": \"\\u00e9\\n\u2028é\"}", "\"x\"", "12", "plain words", "");

    public override void Run(byte[] input)
    {
        var envelope = new RoomEnvelope(Intent.Peer, ["a"], ["b"], 1, 1000, input);
        string line = new UTF8Encoding(false, true).GetString(EnvelopeWriter.Line("r", envelope))["room r ".Length..^2];
        Assert.DoesNotContain(line, WireText.IsUnsafe);
        foreach (byte[] json in new[] { Encoding.UTF8.GetBytes(line), EnvelopeWriter.Plain(envelope).ToArray() })
        {
            using var plain = JsonDocument.Parse(json, new JsonDocumentOptions { MaxDepth = JsonText.MaxDepth + 1 });
            Assert.Equal(
                ["From", "To", "Time", "Intent", "Body"],
                plain.RootElement.EnumerateObject().Select(field => field.Name)
            );
        }

        using var numbered = JsonDocument.Parse(EnvelopeWriter.Numbered(envelope, isReceipt: false).ToArray());
        Assert.Equal(input, numbered.RootElement.GetProperty("Body").GetBytesFromBase64());
    }
}
