namespace Fairdice.Protocol;

/// <summary>A line from a client. <c>ToString</c> gives its wire form, secrets included, so never log one.</summary>
internal abstract record Request
{
    protected abstract string Wire { get; }

    public sealed override string ToString() => Wire;

    internal sealed record Login(string Name, string? Secret) : Request
    {
        protected override string Wire => WireText.Words($"login {Name}", Secret);
    }

    internal sealed record Password(string Text) : Request
    {
        protected override string Wire => $"password {Text}";
    }

    internal sealed record Rejoin(string? Name, string Key) : Request
    {
        protected override string Wire => $"{WireText.Words("rejoin", Name)} {Key}";
    }

    internal sealed record List(string? Rules, string? After) : Request
    {
        protected override string Wire =>
            WireText.Words(WireText.Words("list", Rules), After is null ? null : $"after={After}");
    }

    internal sealed record New(string Rules, Terms Options) : Request
    {
        protected override string Wire => WireText.Words($"new {Rules}", Options.ToString());
    }

    internal sealed record Play(string Rules, Terms Options) : Request
    {
        protected override string Wire => WireText.Words($"play {Rules}", Options.ToString());
    }

    internal sealed record Join(string Game) : Request
    {
        protected override string Wire => $"join {Game}";
    }

    internal sealed record Watch(string Game) : Request
    {
        protected override string Wire => $"watch {Game}";
    }

    internal sealed record Help(string? Topic) : Request
    {
        protected override string Wire => WireText.Words("help", Topic);
    }

    internal sealed record Ping : Request
    {
        protected override string Wire => "ping";
    }

    internal sealed record Quit : Request
    {
        protected override string Wire => "quit";
    }

    /// <summary>A table message. Without a game it is for the table that the connection used last.</summary>
    internal sealed record AtTable(string? Game, TableCommand Command) : Request
    {
        protected override string Wire => Game is null ? Command.ToString() : $"G {Game} | P {Command}";
    }
}
