using Fairdice.Protocol;

namespace Fairdice.Engine.Tray;

/// <summary>What the server's answer says of one card.</summary>
/// <param name="Position">In the shuffled deck, from 1 at the top.</param>
/// <param name="Face">Null while it is not public.</param>
/// <param name="Proof">The VEIL of a card that is dealt, or the SALT of one that is shown.</param>
internal sealed record CardNote(int Position, string? Face, string? Proof = null)
{
    public static CardNote? Read(string word)
    {
        if (
            word.Split(':') is not [var p, var face, .. { Length: < 2 } proof]
            || Decimals.Read(p, 1) is not { } position
        )
        {
            return null;
        }

        bool isWellFormed = (face == "?" || Pack.IsFace(face)) && proof.All(Header.IsHash);
        return isWellFormed ? new CardNote(position, face == "?" ? null : face, proof.FirstOrDefault()) : null;
    }

    public override string ToString() => $"{Position}:{Face ?? "?"}{(Proof is null ? "" : $":{Proof}")}";
}

/// <summary>An act about a deck or a round of sealed choices, as in spec/tray-games.md.</summary>
internal abstract record BoardAct : Act
{
    private const string Divider = " = ";

    /// <summary>Whether it is only ever asked for, and becomes another act before it is entered.</summary>
    public virtual bool IsRequest => false;

    /// <summary>Null unless the text is an entry's TEXT, or a command, exactly as this version writes it.</summary>
    public static BoardAct? TryRead(string text) =>
        BlindAct.ReadLoosely(text, ReadPlain) is { } blind && blind.ToString() == text ? blind : ReadPlain(text);

    private static BoardAct? ReadPlain(string text)
    {
        BoardAct? act = text.Split(' ', 2) switch
        {
            ["deck", _] => ReadShuffle(text),
            ["deal" or "turn" or "show" or "discard" or "audit", _] => ReadAnswered(text.Split(Divider, 2)),
            ["seal" or "sealed" or "unseal" or "drop", _] => ReadOfRound(text),
            _ => null,
        };
        return act?.ToString() == text ? act : null;
    }

    /// <summary>Null for a card that is named by its face.</summary>
    public static int? PositionOf(string pick) =>
        pick is ['#', not '0', ..] ? Decimals.Read(pick.AsSpan(1), 1, TrayLimits.Cards) : null;

    private static Shuffle? ReadShuffle(string text) =>
        text.Split(' ', 3) is [_, var deck, var cards] && Names.IsValid(deck) && Pack.Parse(cards).Value is { } pack
            ? new Shuffle(deck, pack)
            : null;

    private static OfDeck? ReadAnswered(string[] parts)
    {
        string? answer = parts.ElementAtOrDefault(1);
        OfDeck? asked = parts[0].Split(' ') switch
        {
            [_, var deck, ..] when !Names.IsValid(deck) => null,
            ["deal", var deck, var to, var n] when Names.IsValid(to) && CountOf(n) is { } count => new Deal(
                deck,
                to,
                count
            ),
            ["turn", var deck, var n] when CountOf(n) is { } count => new Turn(deck, count),
            ["show", var deck, .. var picks] when ArePicks(picks) => new Show(deck, picks),
            ["discard", var deck, .. var picks] when ArePicks(picks) => new Discard(deck, picks),
            ["audit", var deck] when answer is null || Header.IsHash(answer) => new Audit(deck, answer),
            _ => null,
        };
        return asked is OfCards ofCards && answer is not null
            ? ofCards with
            {
                Notes = [.. answer.Split(' ').Select(CardNote.Read).OfType<CardNote>()],
            }
            : asked;
    }

    private static OfRound? ReadOfRound(string text)
    {
        string[] halves = text.Split(Divider, 2);
        return text.Split(' ') switch
        {
            [_, var round, ..] when !Names.IsValid(round) => null,
            ["seal", var round, ..]
                when halves is [var head, var choice] && head.Split(' ')[2..] is var names && AreNames(names) =>
                new Seal(round, names, choice),
            ["sealed", var round, var veil, .. var names] when Header.IsHash(veil) && AreNames(names) => new Sealed(
                round,
                veil,
                names
            ),
            ["unseal", var round, var salt, _, ..] when Hex.IsHex(salt, 64) => new Unseal(
                round,
                salt,
                text.Split(' ', 4)[3]
            ),
            ["drop", var round] => new Drop(round),
            _ => null,
        };
    }

    private static int? CountOf(string word) => Decimals.Read(word, 1, TrayLimits.CardsPerEntry);

    private static bool ArePicks(string[] picks) =>
        picks.Length is >= 1 and <= TrayLimits.CardsPerEntry
        && picks.All(pick => PositionOf(pick) is not null || Pack.IsFace(pick));

    private static bool AreNames(string[] names) =>
        names.Length is >= 1 and <= TrayLimits.RoundMembers && names.All(name => Names.IsValid(name));

    internal abstract record OfDeck(string Deck) : BoardAct;

    internal sealed record Shuffle(string Deck, Pack Pack) : OfDeck(Deck)
    {
        protected override string Wire => $"deck {Deck} {Pack.Canonical}";
    }

    internal sealed record Audit(string Deck, string? Usertext = null) : OfDeck(Deck)
    {
        public override string Command => $"audit {Deck}";

        protected override string Wire => Usertext is null ? Command : $"{Command}{Divider}{Usertext}";
    }

    internal abstract record OfCards(string Deck) : OfDeck(Deck)
    {
        /// <summary>The server's answer. A command has none yet.</summary>
        public IReadOnlyList<CardNote> Notes { get; init; } = [];

        public abstract override string Command { get; }

        protected override string Wire => Notes.Count == 0 ? Command : $"{Command}{Divider}{string.Join(' ', Notes)}";
    }

    internal abstract record FromTop(string Deck, int Count) : OfCards(Deck);

    internal sealed record Deal(string Deck, string To, int Count) : FromTop(Deck, Count)
    {
        public override string Command => $"deal {Deck} {To} {Count}";
    }

    internal sealed record Turn(string Deck, int Count) : FromTop(Deck, Count)
    {
        public override string Command => $"turn {Deck} {Count}";
    }

    /// <summary>Each pick is <c>#P</c>, or in a request also a face.</summary>
    internal abstract record FromHand(string Deck, IReadOnlyList<string> Picks) : OfCards(Deck)
    {
        public override bool IsRequest => Picks.Any(pick => PositionOf(pick) is null);

        public IEnumerable<int> Positions => Picks.Select(PositionOf).OfType<int>();
    }

    internal sealed record Show(string Deck, IReadOnlyList<string> Picks) : FromHand(Deck, Picks)
    {
        public override string Command => $"show {Deck} {string.Join(' ', Picks)}";
    }

    internal sealed record Discard(string Deck, IReadOnlyList<string> Picks) : FromHand(Deck, Picks)
    {
        public override string Command => $"discard {Deck} {string.Join(' ', Picks)}";
    }

    internal abstract record OfRound(string Round) : BoardAct;

    /// <summary>
    /// A choice in the clear, for whoever gets it to seal: the member's own client, or else the server.
    /// </summary>
    internal sealed record Seal(string Round, IReadOnlyList<string> With, string Choice) : OfRound(Round)
    {
        public override bool IsRequest => true;

        protected override string Wire => $"seal {Round} {string.Join(' ', With)}{Divider}{Choice}";

        public (Sealed Sealing, Unseal Opening) Salted(string id, string name, string salt) =>
            (new Sealed(Round, Formulas.Seal(id, salt, name, Round, Choice), With), new Unseal(Round, salt, Choice));
    }

    internal sealed record Sealed(string Round, string Veil, IReadOnlyList<string> With) : OfRound(Round)
    {
        protected override string Wire => $"sealed {Round} {Veil} {string.Join(' ', With)}";
    }

    internal sealed record Unseal(string Round, string Salt, string Choice) : OfRound(Round)
    {
        protected override string Wire => $"unseal {Round} {Salt} {Choice}";
    }

    internal sealed record Drop(string Round) : OfRound(Round)
    {
        protected override string Wire => $"drop {Round}";
    }
}
