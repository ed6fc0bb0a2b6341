namespace Fairdice.Protocol;

/// <summary>A line from the server. <c>ToString</c> gives its wire form.</summary>
internal abstract record ServerLine
{
    public const int ProtocolVersion = 1;

    protected abstract string Wire { get; }

    public sealed override string ToString() => Wire;

    internal sealed record Hello(int Version, string ServerKey) : ServerLine
    {
        protected override string Wire => $"hello fairdice {Version} {ServerKey}";
    }

    internal sealed record Welcome(string Name, string Key) : ServerLine
    {
        protected override string Wire => $"welcome {Name} {Key}";
    }

    internal sealed record Listed(TableListing Table) : ServerLine
    {
        protected override string Wire => Table.ToString();
    }

    /// <summary>The list goes on after this game.</summary>
    internal sealed record More(string After) : ServerLine
    {
        protected override string Wire => $"more {After}";
    }

    internal sealed record Created(string Game) : ServerLine
    {
        protected override string Wire => $"created {Game}";
    }

    internal sealed record Error(Refusal Refusal) : ServerLine
    {
        protected override string Wire => Refusal.ToString();
    }

    internal sealed record Comment(string Text) : ServerLine
    {
        protected override string Wire => $"# {Text}";
    }

    internal sealed record AtTable(string Game, TableEvent Event) : ServerLine
    {
        protected override string Wire => $"G {Game} | P {Event}";
    }

    /// <summary>
    /// A line with no structure here: <c>ok</c>, <c>end</c>, <c>pong</c>, <c>bye</c>, <c>rejoined</c>, or another
    /// feature's.
    /// </summary>
    internal sealed record Plain(string Verb, string Arguments = "") : ServerLine
    {
        public static Plain Ok { get; } = new("ok");

        public static Plain End { get; } = new("end");

        public static Plain Pong { get; } = new("pong");

        public static Plain Bye { get; } = new("bye");

        public static Plain Rejoined { get; } = new("rejoined");

        protected override string Wire => WireText.Words(Verb, Arguments);
    }
}
