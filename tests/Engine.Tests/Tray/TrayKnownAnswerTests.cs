using System.Text.Json.Nodes;
using Fairdice.Engine.Fairness;
using Fairdice.Engine.Tray;

namespace Fairdice.Engine.Tests.Tray;

public sealed class TrayKnownAnswerTests
{
    [Fact]
    public void The_known_answers_are_reproduced()
    {
        var known = JsonNode.Parse(Repository.Read("spec/tray-known-answers.json"))!;
        var key = new SigningKey(Sha256Text.Hash("tray known answers"));
        string seed = (string)known["seed"]!;
        Assert.Equal((string?)known["publicKey"], key.PublicKey);
        Assert.Equal((string?)known["id"], SharedText.IdOf(seed));

        string previous = Formulas.Hash(seed);
        var totals = new List<long>();
        foreach (var entry in known["entries"]!.AsArray())
        {
            var header = Header.Read((string)entry!["header"]!)!;
            Assert.Equal(previous, header.Previous);
            Assert.Equal((string?)entry["signature"], key.Sign(header.ToBytes()));
            Assert.Equal((string?)entry["hash"], previous = header.ToHead().Hash);
            if (entry["usertexts"]?.AsArray().Select(text => (string)text!).ToList() is { } usertexts)
            {
                var digests = header.Pledges.Zip(usertexts, (pledge, text) =>
                    Formulas.Digest(header.Id, pledge.Name, text)
                );
                byte[] rollKey = Formulas.Key(header.Id, header.Name, header.Text, usertexts);
                Assert.Equal(header.Pledges.Select(pledge => pledge.Digest), digests);
                Assert.Equal((string?)entry["key"], Convert.ToHexString(rollKey));
                totals.Add(((Act.Roll)Act.Read(header.Text)).Dice.Roll(new DrawRandom(rollKey)).Single().Value);
                Assert.Equal((long)entry["total"]!, totals[^1]);
            }
        }

        Assert.Equal([21, 16], totals);
    }
}
