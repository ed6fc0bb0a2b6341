namespace Fairdice.Protocol.Tray;

/// <summary>
/// What a member says to a tray that makes no entry by itself. It may hold a secret, so never log one.
/// </summary>
internal abstract record TrayCommand
{
    public abstract Move ToMove();

    internal sealed record Pledge(int Number, string Digest) : TrayCommand
    {
        public override Move ToMove() => new("pledge", $"{Number} {Digest}");
    }

    internal sealed record Reveal(int Number, string Usertext) : TrayCommand
    {
        public override Move ToMove() => new("reveal", $"{Number} {Usertext}");
    }

    internal sealed record SecretRequest(int Number) : TrayCommand
    {
        public override Move ToMove() => new("secret", $"request {Number}");
    }

    /// <summary>With no <paramref name="To"/>, it asks for as much as one answer holds.</summary>
    internal sealed record HistoryRequest(int From, int To = int.MaxValue) : TrayCommand
    {
        public const string Verb = "history";

        public override Move ToMove() => new(Verb, To == int.MaxValue ? $"request {From}" : $"request {From} {To}");
    }

    /// <summary>A command that makes one entry, however often it is sent.</summary>
    internal sealed record Once(string Tag, Move Command) : TrayCommand
    {
        public const string TagRule = "1 to 64 visible ASCII characters";

        public static bool IsTag(ReadOnlySpan<char> word) =>
            word.Length is >= 1 and <= 64 && !word.ContainsAnyExceptInRange('!', '~');

        public override Move ToMove() => new("once", $"{Tag} {Command}");
    }
}
