using System.Text.Json.Nodes;
using Fairdice.Engine.Blind;
using Fairdice.Engine.Fairness;

namespace Fairdice.Engine.Tests.Blind;

public sealed class BlindKnownAnswerTests
{
    private static readonly JsonNode Known = JsonNode.Parse(Repository.Read("spec/blind-known-answers.json"))!;

    [Fact]
    public void Each_holder_makes_the_known_steps_and_they_give_the_known_faces()
    {
        string[] names = [.. Items("holders").Select(holder => (string)holder["name"]!)];
        var deck = new BlindDeck((string)Known["id"]!, (string)Known["deck"]!, (int)Known["size"]!, names);
        var holders = Items("holders").ToDictionary(known => (string)known["name"]!, known => HolderOf(deck, known));
        Assert.Equal((string?)Known["origin"], deck.Log.Origin);

        var deals = Items("deals").Select(deal => (Position: (int)deal["position"]!, Owner: (string?)deal["owner"]));
        int[] faces = [.. Items("faces").Select(face => (int)face)];
        foreach (var known in Items("steps"))
        {
            string name = (string)known["holder"]!;
            if (deck.Stage == DeckStage.Dealing && deals.All(deal => deck.HasKeys(deal.Position, deal.Owner)))
            {
                Assert.Equal(
                    faces[..3],
                    deals.Select(deal => deck.FaceAt(deal.Position, holders[deal.Owner ?? name].Secret) ?? 0)
                );
                Assert.Null(deck.FaceAt(1, holders["ben"].Secret));
                deck.Close();
            }
            else if (deck.Stage == DeckStage.Dealing)
            {
                deals.ToList().ForEach(deal => deck.Deal(deal.Position, deal.Owner));
            }

            var step = Assert.Single(holders[name].OwedSteps());
            Assert.Equal((string?)known["context"], deck.Log.Context);
            Assert.Equal((string?)known["step"], step.ToString());
            Assert.Null(deck.Judge(name, BlindStep.Read(step.ToString()).Value!));
            deck.Take(name, step);
        }

        Assert.Equal((DeckStage.Closed, null), (deck.Stage, deck.Cheat));
        Assert.Equal(faces, Enumerable.Range(1, deck.Size).Select(position => deck.FaceAt(position) ?? 0));
    }

    [Fact]
    public void The_known_points_are_cards_or_unsound()
    {
        Assert.All(Items("cards").Index(), card =>
            Assert.Equal(
                (string?)card.Item,
                Curve.PointFor($"fairdice card {Known["id"]} {Known["deck"]} {card.Index + 1}")
            )
        );
        Assert.All(Items("cards"), card => Assert.True(Curve.IsSound((string)card!)));
        Assert.All(Items("unsound"), point => Assert.False(Curve.IsSound((string)point!)));
    }

    private static IEnumerable<JsonNode> Items(string name) => Known[name]!.AsArray().OfType<JsonNode>();

    private static BlindHolder HolderOf(BlindDeck deck, JsonNode known)
    {
        var key = new SigningKey(Convert.FromHexString((string)known["privateKey"]!));
        Assert.Equal((string?)known["fingerprint"], StepLog.FingerprintOf(key.PublicKey));
        return new BlindHolder(deck, (string)known["name"]!, new BlindSecret((string)known["secret"]!), key);
    }
}
