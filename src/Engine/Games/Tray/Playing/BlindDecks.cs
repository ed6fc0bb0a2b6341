using Fairdice.Engine.Blind;
using Fairdice.Protocol;

namespace Fairdice.Engine.Tray.Playing;

/// <summary>The entries of one open blind deck, from which its <see cref="BlindPlay"/> can be made again.</summary>
/// <param name="Id">The tray's ID.</param>
/// <param name="Hash">The HASH of the deck's entry.</param>
/// <param name="Text">That entry's TEXT.</param>
/// <param name="Commands">For each later entry, its NAME, a space and its command.</param>
internal sealed record BlindRecord(string Id, string Hash, string Text, List<string> Commands)
{
    internal BlindPlay Play => field ??= Replay();

    private BlindPlay Replay()
    {
        var play = new BlindPlay(Id, Hash, (BlindAct)Act.Read(Text));
        foreach (string[] entry in Commands.Select(command => command.Split(' ', 2)))
        {
            play.Play(entry[0], (BlindAct)Act.Read(entry[1]));
        }

        return play;
    }
}

/// <summary>The open blind decks that someone has followed from their first entries. It is stored as JSON.</summary>
internal sealed class BlindDecks
{
    public List<BlindRecord> Records { get; set; } = [];

    internal IEnumerable<BlindPlay> All => Records.Select(record => record.Play);

    public BlindPlay? Find(string deck) => All.FirstOrDefault(play => Names.Same(play.Name, deck));

    /// <summary>Why a deck may not be made with these holders, or null.</summary>
    public Refusal? JudgeNew(string dealer, BlindAct made)
    {
        var holders = made.Named;
        if (!holders.Contains(dealer, Names.Comparer))
        {
            return Refusal.NotAllowed(
                "a blind deck is shuffled by its holders' own software, and you have none here; join with the page, "
                    + "`fairdice play` or `fairdice guard`"
            );
        }

        if (holders.Count > BlindDeck.MostHolders || holders.Distinct(Names.Comparer).Count() < holders.Count)
        {
            return Refusal.Limit($"a blind deck has at most {BlindDeck.MostHolders} holders, and more are here");
        }

        int open = All.Sum(play => play.Deck.Size * play.Deck.Holders.Count);
        return open + (((BoardAct.Shuffle)made.Plain).Pack.Faces.Count * holders.Count) > TrayLimits.BlindCards
            ? Refusal.Limit($"cards times holders may come to {TrayLimits.BlindCards} over all open blind decks")
            : null;
    }

    public void Add(string id, string hash, BlindAct made) => Records.Add(new BlindRecord(id, hash, $"{made}", []));

    /// <summary>Takes an act that its deck has passed, and gives it with its answer.</summary>
    public BlindAct Play(string name, BlindAct act)
    {
        var record = Records.Find(each => Names.Same(each.Play.Name, act.Deck))!;
        var answered = record.Play.Play(name, act);
        record.Commands.Add($"{name} {act.Command}");
        if (answered.EndsDeck)
        {
            Records.RemoveAll(each => each.Hash == record.Hash);
        }

        return answered;
    }
}
