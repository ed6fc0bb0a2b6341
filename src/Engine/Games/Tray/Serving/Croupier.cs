using Fairdice.Engine.Tray.Playing;
using Fairdice.Protocol;
using Fairdice.Protocol.Tray;

namespace Fairdice.Engine.Tray.Serving;

/// <summary>
/// The server's part in decks and rounds: it alone knows each deck's order, and it seals choices for members who have
/// no software to do that.
/// </summary>
internal sealed class Croupier(TrayIdentity tray, TrayState state, ITrayTable table, Scribe scribe)
{
    private Board Board => state.Board;

    public bool MustWait(Act act) =>
        act is BoardAct.OfDeck ofDeck and not BoardAct.Shuffle && Board.FindDeck(ofDeck.Deck) is { Mix: null };

    public Refusal? Judge(string name, BoardAct asked)
    {
        if (AsBlind(name, asked) is { } blind)
        {
            return JudgeBlind(name, blind);
        }

        var act = Resolve(name, asked);
        return act.Refusal ?? Board.Judge(tray.Id, name, act.Value!) ?? JudgeMembers(name, act.Value!);
    }

    /// <summary>Makes the entry for a command that has just passed <see cref="Judge"/>.</summary>
    public void Enter(string name, BoardAct asked)
    {
        if (AsBlind(name, asked) is { } blind)
        {
            EnterBlind(name, blind);
            return;
        }

        if (asked is BoardAct.Seal seal)
        {
            state.Kept.Add(new KeptChoice(name, seal.Round, Wish.For(Salted(name, seal).Opening)));
        }

        scribe.Enter(name, Answer(Resolve(name, asked).Value!));
    }

    public void AuditAll()
    {
        while (Board.Decks is [var deck, ..])
        {
            Enter(Names.Server, new BoardAct.Audit(deck.Name));
        }
    }

    /// <summary>
    /// After each entry: forgets the choices of rounds that have ended, and opens those that are due.
    /// </summary>
    public void UnsealWhatIsDue()
    {
        state.Kept.RemoveAll(kept => RoundRules.Own(Board.ChoicesOf(kept.Round), kept.Name) is not { Text: null });
        while (state.Kept.Find(kept => RoundRules.IsDue(Board, kept.Round, kept.Name)) is { } due)
        {
            state.Kept.Remove(due);
            scribe.Enter(due.Name, due.Opening.ToAct());
        }
    }

    public IEnumerable<TrayLine> HandOf(string? reader) =>
        Board
            .HandOf(reader)
            .Where(card => card.Veil is not null)
            .GroupBy(card => card.DeckName)
            .SelectMany(hand => hand.Select(card => card.Position).Select(ShuffleOf(hand.Key).HandAt));

    /// <summary>Null unless it is about a blind deck. A new one is held by the checking members who are here.</summary>
    private BlindAct? AsBlind(string name, BoardAct asked)
    {
        var holders = state.Members.Where(member => member.IsChecking && (member.IsHere || member.Name == name));
        return asked switch
        {
            BlindAct blind => blind,
            BoardAct.Shuffle { Pack.IsBlind: true } made => new BlindAct(made, null)
            {
                Outcome = "holders",
                Named = [.. holders.Select(member => member.Name)],
            },
            BoardAct.OfDeck plain when Board.IsOnBlindDeck(plain) => new BlindAct(plain, null),
            _ => null,
        };
    }

    private Refusal? JudgeBlind(string name, BlindAct act)
    {
        if ((Board.Judge(tray.Id, name, act) ?? JudgeMembers(name, act.Plain)) is { } refusal)
        {
            return refusal;
        }

        return act.Plain is BoardAct.Shuffle
            ? state.Blinds.JudgeNew(name, act)
            : state.Blinds.Find(act.Deck)!.Judge(name, act);
    }

    private void EnterBlind(string name, BlindAct act)
    {
        if (act.Plain is not BoardAct.Shuffle)
        {
            scribe.Enter(name, state.Blinds.Play(name, act));
            return;
        }

        scribe.Enter(name, act);
        state.Blinds.Add(tray.Id, state.Head.Hash, act);
    }

    private ServerShuffle ShuffleOf(string name)
    {
        var deck = Board.FindDeck(name)!;
        return new ServerShuffle(tray.Id, deck, state.DeckSecrets[deck.Number]);
    }

    private (BoardAct.Sealed Sealing, BoardAct.Unseal Opening) Salted(string name, BoardAct.Seal seal) =>
        seal.Salted(tray.Id, name, Convert.ToHexString(table.Secrets.Bytes($"tray salt {scribe.NextNumber}")));

    private Result<BoardAct> Resolve(string name, BoardAct asked)
    {
        if (asked is BoardAct.Seal seal)
        {
            return Salted(name, seal).Sealing;
        }

        if (asked is not BoardAct.FromHand playing)
        {
            return asked;
        }

        var shuffle = new Lazy<ServerShuffle>(() => ShuffleOf(playing.Deck));
        var resolved = DeckRules.Resolve(Board, name, playing, card => shuffle.Value.FaceAt(card.Position));
        return resolved.Ok ? resolved.Value : resolved.Refusal;
    }

    /// <summary>What the board cannot judge, since it knows neither the members nor the maker.</summary>
    private Refusal? JudgeMembers(string name, BoardAct act) =>
        act switch
        {
            BoardAct.Deal deal => CheckMembers([deal.To]),
            BoardAct.Sealed seal => CheckMembers(seal.With),
            _ when state.IsMaker(name) => null,
            BoardAct.Audit audit when Board.FindDeck(audit.Deck)!.Dealer is var dealer && IsAnother(dealer, name) =>
                Refusal.NotAllowed($"only {dealer}, who shuffled {audit.Deck}, or the tray's maker may audit it"),
            BoardAct.Drop drop when RoundRules.Own(Board.ChoicesOf(drop.Round), name) is null => Refusal.NotAllowed(
                $"only one of the round {drop.Round}, or the tray's maker, may drop it"
            ),
            _ => null,
        };

    private bool IsAnother(string member, string name) => !Names.Same(member, name) && state.Find(member) is not null;

    private Refusal? CheckMembers(IEnumerable<string> names) =>
        names.FirstOrDefault(name => state.Find(name)?.Mode is null) is { } stranger
            ? new Refusal(ErrorCodes.NotFound, $"{stranger} is not a member of this tray")
            : null;

    private BoardAct Answer(BoardAct act)
    {
        if (act is BoardAct.Audit audit)
        {
            state.DeckSecrets.Remove(Board.FindDeck(audit.Deck)!.Number, out string? usertext);
            return audit with { Usertext = usertext };
        }

        if (act is not BoardAct.OfCards asked || act is BoardAct.Discard)
        {
            return act;
        }

        var shuffle = ShuffleOf(asked.Deck);
        var positions = DeckRules.PositionsOf(Board, asked).ToList();
        if (asked is BoardAct.Deal deal)
        {
            positions.ForEach(position => table.Tell(deal.To, shuffle.HandAt(position).ToEvent()));
        }

        return asked with
        {
            Notes = positions.ConvertAll(position => shuffle.NoteAt(asked, position)),
        };
    }
}
