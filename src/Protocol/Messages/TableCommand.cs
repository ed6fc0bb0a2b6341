namespace Fairdice.Protocol;

/// <summary>
/// What a host or player says to a table. <c>ToString</c> gives its wire form, secrets included, so never log one.
/// </summary>
public abstract record TableCommand
{
    private protected TableCommand() { }

    /// <summary>The line, without its envelope.</summary>
    protected abstract string Wire { get; }

    /// <summary>The line, without its envelope.</summary>
    public sealed override string ToString() => Wire;

    internal sealed record Opening : TableCommand
    {
        protected override string Wire => "opening";
    }

    internal sealed record LimitSize(int Size) : TableCommand
    {
        protected override string Wire => $"limit size {Size}";
    }

    internal sealed record LimitTime(DateTimeOffset Time) : TableCommand
    {
        protected override string Wire => $"limit time {Timestamps.Write(Time)}";
    }

    internal sealed record LimitHost : TableCommand
    {
        protected override string Wire => "limit host";
    }

    internal sealed record Set(string Key, string Value) : TableCommand
    {
        protected override string Wire => $"set {Key} {Value}";
    }

    internal sealed record Modulo(string Hex) : TableCommand
    {
        protected override string Wire => $"modulo {Hex}";
    }

    internal sealed record Rules(string Name, Terms Terms) : TableCommand
    {
        protected override string Wire => WireText.Words($"rules {Name}", Terms.ToString());
    }

    internal sealed record JoinRequest(JoinMode Mode = JoinMode.Plain) : TableCommand
    {
        protected override string Wire =>
            Mode switch
            {
                JoinMode.Trusting => "join request trust",
                JoinMode.Person => "join request person",
                JoinMode.Checking => "join request check",
                _ => "join request",
            };
    }

    internal sealed record JoinRespond(bool Admit, string Name) : TableCommand
    {
        protected override string Wire => $"join respond {(Admit ? "yes" : "no")} {Name}";
    }

    /// <summary>Takes a seat: with a digest, or with none as a trusting seat.</summary>
    internal sealed record Commit(string? Digest) : TableCommand
    {
        protected override string Wire => Digest is null ? "digest trust" : $"digest reveal {Digest}";
    }

    /// <summary>Asks for the digests of seats First to Last. No Last means all of them.</summary>
    internal sealed record DigestRequest(int First = 0, int? Last = null) : TableCommand
    {
        protected override string Wire =>
            Last switch
            {
                null => "digest request all",
                _ when Last == First => $"digest request {First}",
                _ => $"digest request {First}-{Last}",
            };
    }

    internal sealed record Start : TableCommand
    {
        protected override string Wire => "start";
    }

    internal sealed record Reveal(string Usertext) : TableCommand
    {
        protected override string Wire => $"usertext reveal {Usertext}";
    }

    internal sealed record Share(int Draw, string Usertext, string Next) : TableCommand
    {
        protected override string Wire => $"share {Draw} {Usertext} {Next}";
    }

    internal sealed record Say(string Text) : TableCommand
    {
        protected override string Wire => $"say {Text}";
    }

    internal sealed record Announce : TableCommand
    {
        protected override string Wire => "announce";
    }

    internal sealed record Closing : TableCommand
    {
        protected override string Wire => "closing";
    }

    internal sealed record Closed : TableCommand
    {
        protected override string Wire => "closed";
    }

    internal sealed record ReceiptRequest(string? Id) : TableCommand
    {
        protected override string Wire => WireText.Words("receipt request", Id);
    }
}
