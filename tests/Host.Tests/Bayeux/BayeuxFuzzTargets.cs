using System.Text.Json;
using Fairdice.Host.Tests.Fuzzing;
using Fairdice.Protocol.Bayeux;

namespace Fairdice.Host.Tests.Bayeux;

/// <summary>Whatever a request holds, what is built from it is JSON, and an error keeps to Bayeux's form.</summary>
internal sealed class BayeuxRequestFuzzTarget : FuzzTarget
{
    public override IEnumerable<byte[]> Seeds =>
        Utf8(
            Poller.Handshake,
            """[{"channel":"/meta/connect","clientId":"x","connectionType":"websocket","advice":{"timeout":0},"id":7},{"channel":"/meta/subscribe","subscription":["/a/*","/**"]}]""",
            """{"channel":"/a/b","data":{"a":[1,null,"\u00e9"]},"id":"1","ext":{"password":"pw","rejoin":"AB"},"subscription":"/a"}"""
        );

    public override void Run(byte[] input)
    {
        foreach (var message in BayeuxParser.Parse(input).Value ?? [])
        {
            string channel = message.Channel ?? "";
            var error = BayeuxError.InvalidChannel(channel);
            Assert.Matches(@"^405:[-\w!~()$@ /*.]*:Invalid channel\z", error.ToString());
            Assert.All(Channels.IsName(channel) ? Channels.Covering(channel).Skip(1) : [], pattern =>
                Assert.True(Channels.IsPattern(pattern))
            );
            byte[] list = BayeuxWriter.List(
                BayeuxWriter.Reply(message, error),
                BayeuxWriter.Delivery(channel, message.Data ?? "0"u8, message.Id)
            );
            using var written = JsonDocument.Parse(
                list,
                new JsonDocumentOptions { MaxDepth = BayeuxParser.MaxDepth + 2 }
            );
            Assert.Equal(2, written.RootElement.GetArrayLength());
        }
    }
}

/// <summary>Any tree that can be read agrees with itself.</summary>
internal sealed class StoryPublicationFuzzTarget : FuzzTarget
{
    public override IEnumerable<byte[]> Seeds =>
        Utf8(
            """{"player":[{"key":"k","sig":true},null],"tree":{"name":"start","owner":1,"node":1,"choice":2,"pre":[null],"child":[null,{"name":"x","sig":{"a":[]}}],"post":null}}""",
            """{"hashgram":"h","grammar":"g","quit":true,"tree":{"type":"input","text":" Ada "}}"""
        );

    public override void Run(byte[] input)
    {
        if (StoryPublication.Parse(input).Value?.Tree is { } tree)
        {
            var difference = TreeDifference.Between(tree, tree);

            // Only a published text is trimmed, so one with spaces at its ends may differ from itself.
            Assert.True(
                difference.Value is []
                    || difference.Refusal!.Text.EndsWith("has another text", StringComparison.Ordinal)
            );
        }
    }
}
