using Fairdice.Engine.Notation;
using Fairdice.Protocol;
using Fairdice.Protocol.Tray;

namespace Fairdice.Engine.Tray;

/// <summary>What an entry's TEXT says. <c>ToString</c> gives that TEXT.</summary>
internal abstract record Act
{
    public bool NeedsChance => this is Roll or HiddenRoll or BoardAct.Shuffle { Pack.IsBlind: false };

    /// <summary>Whether the server keeps its own secret back when the others are revealed.</summary>
    public bool KeepsServerSecret => this is HiddenRoll or BoardAct.Shuffle;

    /// <summary>The TEXT without the server's answer, if it has one.</summary>
    public virtual string Command => Wire;

    protected abstract string Wire { get; }

    /// <summary>Never fails: a TEXT that this version would not have written is <see cref="Unknown"/>.</summary>
    public static Act Read(string text)
    {
        var act = ReadLoosely(text);
        return act?.Wire == text ? act : new Unknown(text);
    }

    public sealed override string ToString() => Wire;

    private static Act? ReadLoosely(string text) =>
        text.Split(' ') switch
        {
            ["join", var word] when TrayModes.Read(word) is { } mode => new Join(mode),
            ["leave"] => new Leave(),
            ["roll", "hidden", var veil] when Hex.IsHex(veil, 64) => new HiddenRoll(veil),
            ["roll", _, ..] when DiceRoll.ReadCanonical(text["roll ".Length..]) is { } dice => new Roll(dice),
            ["unhide", var k] when Decimals.Read(k, 1) is { } number => new Unhide(number),
            ["move", _, ..] => new Move(text["move ".Length..]),
            ["remove", var name] when Names.IsValid(name) => new Remove(name),
            ["lock"] => new Lock(IsLocked: true),
            ["unlock"] => new Lock(IsLocked: false),
            ["handover", var name] when Names.IsValid(name) => new Handover(name),
            ["close"] => new Close(),
            ["void", var k, .. { Length: > 0 } names] when Decimals.Read(k, 1) is { } number => new Voiding(
                number,
                names
            ),
            _ => BoardAct.TryRead(text) is { IsRequest: false } act ? act : null,
        };

    internal sealed record Join(JoinMode Mode) : Act
    {
        protected override string Wire => $"join {Mode.Word()}";
    }

    internal sealed record Leave : Act
    {
        protected override string Wire => "leave";
    }

    internal sealed record Roll(DiceRoll Dice) : Act
    {
        protected override string Wire => $"roll {Dice.Canonical}";
    }

    internal sealed record HiddenRoll(string Veil) : Act
    {
        protected override string Wire => $"roll hidden {Veil}";
    }

    internal sealed record Unhide(int Number) : Act
    {
        protected override string Wire => $"unhide {Number}";
    }

    internal sealed record Move(string Text) : Act
    {
        protected override string Wire => $"move {Text}";
    }

    internal sealed record Remove(string Name) : Act
    {
        protected override string Wire => $"remove {Name}";
    }

    internal sealed record Lock(bool IsLocked) : Act
    {
        protected override string Wire => IsLocked ? "lock" : "unlock";
    }

    internal sealed record Handover(string Name) : Act
    {
        protected override string Wire => $"handover {Name}";
    }

    internal sealed record Close : Act
    {
        protected override string Wire => "close";
    }

    /// <summary>The record of an earlier roll that became void, and of who was missing from it.</summary>
    internal sealed record Voiding(int Number, IReadOnlyList<string> Missing) : Act
    {
        protected override string Wire => $"void {Number} {string.Join(' ', Missing)}";
    }

    internal sealed record Unknown(string Text) : Act
    {
        protected override string Wire => Text;
    }
}
