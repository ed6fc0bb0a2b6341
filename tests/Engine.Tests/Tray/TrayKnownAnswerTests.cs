using System.Text.Json.Nodes;
using Fairdice.Engine.Fairness;
using Fairdice.Engine.Tray;
using Fairdice.Engine.Tray.Playing;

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

    [Fact]
    public void The_known_deck_and_seal_are_reproduced()
    {
        var known = JsonNode.Parse(Repository.Read("spec/tray-known-answers.json"))!;
        string Of(string part, string member) => (string)known[part]![member]!;
        string id = (string)known["id"]!;
        var usertexts = known["deck"]!["usertexts"]!.AsArray().Select(text => (string)text!).ToList();
        var act = (BoardAct.Shuffle)Act.Read(Of("deck", "text"));

        string mix = Formulas.Mix(new Header(id, 1, "", "", Of("deck", "name"), $"{act}", "", []), usertexts);
        var deck = new ServerShuffle(id, new(1, "ann", "", mix, act.Deck, act.Pack.Canonical), usertexts[0]);

        Assert.Equal(Of("deck", "mix"), mix);
        Assert.Equal(Of("deck", "order"), string.Join(' ', Enumerable.Range(1, 54).Select(deck.FaceAt)));
        Assert.Equal(Of("deck", "topSalt"), deck.HandAt(1).Salt);
        Assert.Equal(Of("deck", "topVeil"), deck.NoteAt(new BoardAct.Deal(act.Deck, "ann", 1), 1).Proof);
        Assert.Equal(
            Of("seal", "veil"),
            Formulas.Seal(id, Of("seal", "salt"), Of("seal", "name"), Of("seal", "round"), Of("seal", "choice"))
        );
    }
}
