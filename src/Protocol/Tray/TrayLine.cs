namespace Fairdice.Protocol.Tray;

/// <summary>What a tray says, beside the lines that every table has. A number is an entry's K.</summary>
internal abstract record TrayLine
{
    public abstract TableEvent.GameLine ToEvent();

    internal sealed record Head(int Number, string Hash, string Next) : TrayLine
    {
        public override TableEvent.GameLine ToEvent() => new("head", $"{Number} {Hash} {Next}");
    }

    internal sealed record Member(string Name, JoinMode Mode, bool IsHere) : TrayLine
    {
        public override TableEvent.GameLine ToEvent() =>
            new("member", $"{Name} {Mode.Word()} {(IsHere ? "here" : "away")}");
    }

    internal sealed record Maker(string Name) : TrayLine
    {
        public override TableEvent.GameLine ToEvent() => new("maker", Name);
    }

    internal sealed record Locked(bool IsLocked) : TrayLine
    {
        public override TableEvent.GameLine ToEvent() => new("locked", IsLocked ? "yes" : "no");
    }

    /// <summary>Comes before the lines of a signed roll that was open when its reader arrived.</summary>
    internal sealed record Open(int Number, string Previous) : TrayLine
    {
        public override TableEvent.GameLine ToEvent() => new("open", $"{Number} {Previous}");
    }

    internal sealed record Presence(string Name, bool IsHere) : TrayLine
    {
        public override TableEvent.GameLine ToEvent() => new(IsHere ? "here" : "away", Name);
    }

    internal sealed record Chat(string Name, string Text) : TrayLine
    {
        public override TableEvent.GameLine ToEvent() => new("chat", $"{Name} {Text}");
    }

    internal sealed record Call(int Number, string Time, string Name, string Text) : TrayLine
    {
        public override TableEvent.GameLine ToEvent() => new("call", $"{Number} {Time} {Name} {Text}");
    }

    internal sealed record Pledged(int Number, string Name, string Digest) : TrayLine
    {
        public override TableEvent.GameLine ToEvent() => new("pledged", $"{Number} {Name} {Digest}");
    }

    internal sealed record Signed(int Number, string Next, string Signature) : TrayLine
    {
        public override TableEvent.GameLine ToEvent() => new("signed", $"{Number} {Next} {Signature}");
    }

    /// <summary>The server's usertext is null for a hidden roll.</summary>
    internal sealed record Revealed(int Number, string Name, string? Usertext) : TrayLine
    {
        public override TableEvent.GameLine ToEvent() => new("revealed", $"{Number} {Name} {Usertext ?? "-"}");
    }

    internal sealed record Total(int Number, long Value, string Detail) : TrayLine
    {
        public override TableEvent.GameLine ToEvent() => new("total", $"{Number} {Decimals.Write(Value)} {Detail}");
    }

    internal sealed record Voided(int Number, IReadOnlyList<string> Names) : TrayLine
    {
        public override TableEvent.GameLine ToEvent() => new("void", $"{Number} {string.Join(' ', Names)}");
    }

    /// <summary>Tells a roller what the call that follows hides.</summary>
    internal sealed record Hidden(int Number, string Salt, string Text) : TrayLine
    {
        public override TableEvent.GameLine ToEvent() => new("hidden", $"{Number} {Salt} {Text}");
    }

    /// <summary>Opens a hidden roll. The usertext is the server's.</summary>
    internal sealed record Secret(int Number, string Salt, string Usertext, string Text) : TrayLine
    {
        public override TableEvent.GameLine ToEvent() => new("secret", $"{Number} {Salt} {Usertext} {Text}");
    }

    /// <summary>Which entry a tagged command became.</summary>
    internal sealed record Once(string Tag, int Number) : TrayLine
    {
        public override TableEvent.GameLine ToEvent() => new("once", $"{Tag} {Number}");
    }

    /// <summary>A tagged command had to wait, and no longer fitted when its turn came.</summary>
    internal sealed record Declined(string Tag, Refusal Refusal) : TrayLine
    {
        public override TableEvent.GameLine ToEvent() => new("declined", $"{Tag} {Refusal.Code} {Refusal.Text}");
    }

    /// <summary>An open deck. The digest is the server's pledge, and it has no MIX until the reveals are in.</summary>
    internal sealed record Deck(int Number, string Dealer, string Digest, string? Mix, string Name, string Cards)
        : TrayLine
    {
        public override TableEvent.GameLine ToEvent() =>
            new("deck", $"{Number} {Dealer} {Digest} {Mix ?? "?"} {Name} {Cards}");
    }

    /// <summary>What everyone knows of a card that has left its deck.</summary>
    internal sealed record Card(
        string DeckName,
        int Position,
        CardPlace Place,
        string? Holder,
        string? Veil,
        string? Face
    ) : TrayLine
    {
        public override TableEvent.GameLine ToEvent() =>
            new(
                "card",
                $"{DeckName} {Position} {Place.ToString().ToLowerInvariant()} {Holder ?? "?"} {Veil ?? "?"} {Face ?? "?"}"
            );
    }

    /// <summary>
    /// One member's part in an open round: no veil until it is sealed, and no text until it is unsealed.
    /// </summary>
    internal sealed record Choice(string Round, string Name, string? Veil, string? Text) : TrayLine
    {
        public override TableEvent.GameLine ToEvent() =>
            new("choice", WireText.Words($"{Round} {Name} {Veil ?? "?"}", Text));
    }

    /// <summary>Tells a card to its holder alone.</summary>
    internal sealed record Hand(string DeckName, int Position, string Face, string Salt) : TrayLine
    {
        public override TableEvent.GameLine ToEvent() => new("hand", $"{DeckName} {Position} {Face} {Salt}");
    }

    internal sealed record HistoryBegin(int From, string Previous) : TrayLine
    {
        public override TableEvent.GameLine ToEvent() => new("history", $"begin {From} {Previous}");
    }

    internal sealed record Past(TrayLine Line) : TrayLine
    {
        public override TableEvent.GameLine ToEvent() => new("past", Line.ToEvent().ToString());
    }

    internal sealed record HistoryEnd(int Last) : TrayLine
    {
        public override TableEvent.GameLine ToEvent() => new("history", $"end {Last}");
    }
}
