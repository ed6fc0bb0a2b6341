namespace Fairdice.Protocol;

/// <summary>What a table says to a host, a player or a spectator.</summary>
public abstract record TableEvent
{
    private protected TableEvent() { }

    private protected abstract string Wire { get; }

    /// <summary>The message as the wire has it, without its envelope.</summary>
    public sealed override string ToString() => Wire;

    /// <summary>The table is open for players.</summary>
    public sealed record Opened : TableEvent
    {
        private protected override string Wire => "opened";
    }

    /// <summary>To the host: a player wants a seat.</summary>
    public sealed record JoinAsked(string Name) : TableEvent
    {
        private protected override string Wire => $"join request {Name}";
    }

    /// <summary>To a player: whether the host admits them.</summary>
    public sealed record JoinAnswered(bool Admitted) : TableEvent
    {
        private protected override string Wire => Admitted ? "join respond yes" : "join respond no";
    }

    /// <summary>The number of sides of a dice table's die, in hex.</summary>
    public sealed record Modulo(string Hex) : TableEvent
    {
        private protected override string Wire => $"modulo {Hex}";
    }

    /// <summary>The terms that fix the game.</summary>
    public sealed record TermsFixed(Terms Terms) : TableEvent
    {
        private protected override string Wire => $"terms {Terms}";
    }

    /// <summary>The text that every digest starts with. It ends in a space.</summary>
    public sealed record Seed(string SharedText) : TableEvent
    {
        private protected override string Wire => $"seed {SharedText}";
    }

    /// <summary>This player's seat. It can move until the table starts.</summary>
    public sealed record Id(int Seat) : TableEvent
    {
        private protected override string Wire => $"id {Seat}";
    }

    /// <summary>The table has started with this many players.</summary>
    public sealed record Size(int Players) : TableEvent
    {
        private protected override string Wire => $"size {Players}";
    }

    /// <summary>A seat's first digest; null for a trusting seat.</summary>
    public sealed record DigestOf(int Seat, string? Digest) : TableEvent
    {
        private protected override string Wire => $"digest respond {Seat} {Digest ?? "-"}";
    }

    /// <summary>A dice table's outcome, in hex, counting from 0.</summary>
    public sealed record Outcome(string Hex) : TableEvent
    {
        private protected override string Wire => $"outcome {Hex}";
    }

    /// <summary>A seat's secret at a dice table; null for a trusting seat.</summary>
    public sealed record UsertextOf(int Seat, string? Usertext) : TableEvent
    {
        private protected override string Wire => $"usertext respond {Seat} {Usertext ?? "-"}";
    }

    /// <summary>Who holds a seat at a rules table.</summary>
    public sealed record Seated(int Seat, string Name) : TableEvent
    {
        private protected override string Wire => $"seat {Seat} {Name}";
    }

    /// <summary>A draw has begun, and every committed seat owes a share.</summary>
    public sealed record Draw(int Number, string Purpose) : TableEvent
    {
        private protected override string Wire => $"draw {Number} {Purpose}";
    }

    /// <summary>One seat's part in a draw. Seat 0's usertext is null while the draw is sealed.</summary>
    public sealed record Share(int Number, int Seat, string? Usertext, string Next) : TableEvent
    {
        private protected override string Wire => $"share {Number} {Seat} {Usertext ?? "-"} {Next}";
    }

    /// <summary>The server's secret for a sealed draw.</summary>
    public sealed record Unseal(int Number, string Usertext) : TableEvent
    {
        private protected override string Wire => $"unseal {Number} {Usertext}";
    }

    /// <summary>This player's move is taken, and shows its effect later.</summary>
    public sealed record Accepted(string Message) : TableEvent
    {
        private protected override string Wire => $"accepted {Message}";
    }

    /// <summary>Chat from a seat; seat 0 is the host.</summary>
    public sealed record Said(int Seat, string Text) : TableEvent
    {
        private protected override string Wire => $"said {Seat} {Text}";
    }

    /// <summary>The house makes this seat's next move.</summary>
    public sealed record StandIn(int Seat) : TableEvent
    {
        private protected override string Wire => $"standin {Seat}";
    }

    /// <summary>A player has left a game that goes on.</summary>
    public sealed record Left(int Seat) : TableEvent
    {
        private protected override string Wire => $"left {Seat}";
    }

    /// <summary>How a rules table's game came out, in that game's form.</summary>
    public sealed record Result(string Text) : TableEvent
    {
        private protected override string Wire => WireText.Words("result", Text);
    }

    /// <summary>The verdict, and unless it is fair, who and why.</summary>
    public sealed record Finish(Verdict Verdict, string? Reason) : TableEvent
    {
        private protected override string Wire => WireText.Words($"finish {Verdict.Word()}", Reason);
    }

    /// <summary>The ID under which the receipt can be fetched.</summary>
    public sealed record ReceiptId(string Value) : TableEvent
    {
        private protected override string Wire => $"receipt id {Value}";
    }

    /// <summary>The server has closed the table, or has let this player go.</summary>
    public sealed record Closing : TableEvent
    {
        private protected override string Wire => "closing";
    }

    /// <summary>The answer to this member's own <c>closing</c>.</summary>
    public sealed record Closed : TableEvent
    {
        private protected override string Wire => "closed";
    }

    /// <summary>The table refused a message.</summary>
    public sealed record Refused(Refusal Refusal) : TableEvent
    {
        private protected override string Wire => Refusal.ToString();
    }

    /// <summary>
    /// A line whose verb belongs to the game, such as <c>rolled</c>, or that this version does not know.
    /// </summary>
    public sealed record GameLine(string Verb, string Arguments = "") : TableEvent
    {
        private protected override string Wire => WireText.Words(Verb, Arguments);
    }

    internal sealed record ReceiptPart(string Base64) : TableEvent
    {
        private protected override string Wire => $"receipt part {Base64}";
    }

    internal sealed record ReceiptEnd : TableEvent
    {
        private protected override string Wire => "receipt end";
    }

    internal sealed record ReplayBegin : TableEvent
    {
        private protected override string Wire => "replay begin";
    }

    internal sealed record ReplayEnd : TableEvent
    {
        private protected override string Wire => "replay end";
    }
}
