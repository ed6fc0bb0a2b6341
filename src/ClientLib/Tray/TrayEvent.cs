using Fairdice.Engine.Tray;
using Fairdice.Protocol;
using Fairdice.Protocol.Tray;

namespace Fairdice.ClientLib;

/// <summary>
/// What a checking member is warned of. None proves fraud, since a slow or shared connection can cause each.
/// </summary>
public enum TrayWarning
{
    /// <summary>This member pledged for a roll that was then made without its secret.</summary>
    LeftOut,

    /// <summary>A void names this member, which had sent its reveal.</summary>
    Blamed,

    /// <summary>An entry or a pledge stands in this member's name, and this client did not send it.</summary>
    Impersonated,

    /// <summary>The server has let a roll's deadline pass with neither a result nor a void.</summary>
    Overdue,
}

/// <summary>Something that happened at a tray. <c>ToString</c> tells it in words.</summary>
public abstract class TrayEvent
{
    private protected TrayEvent() { }

    /// <summary>The same in the protocol's lines, which hold only what has been checked.</summary>
    internal abstract IEnumerable<TableEvent> Lines { get; }

    private protected abstract IEnumerable<string> Words { get; }

    /// <inheritdoc/>
    public sealed override string ToString() => string.Join('\n', Words);

    /// <summary>An entry has ended and is checked. A hidden roll comes a second time when it is unhidden.</summary>
    public sealed class Entered : TrayEvent
    {
        internal Entered(TrayEntry entry, IEnumerable<TrayLine> lines)
        {
            Entry = entry;
            Lines = lines.Select(line => line.ToEvent());
        }

        /// <summary>The entry.</summary>
        public TrayEntry Entry { get; }

        internal override IEnumerable<TableEvent> Lines { get; }

        private protected override IEnumerable<string> Words => TrayWords.Describe(Entry);
    }

    /// <summary>Something that an honest server may do by accident, and a dishonest one would do often.</summary>
    public sealed class Warned : TrayEvent
    {
        internal Warned(TrayWarning kind, int number)
        {
            Kind = kind;
            Number = number;
        }

        /// <summary>What it is.</summary>
        public TrayWarning Kind { get; }

        /// <summary>The entry that it concerns.</summary>
        public int Number { get; }

        internal override IEnumerable<TableEvent> Lines =>
            [new TableEvent.GameLine("warning", $"{Kind.ToString().ToLowerInvariant()} {Number} {this}")];

        private protected override IEnumerable<string> Words =>
            [
                Kind switch
                {
                    TrayWarning.LeftOut => $"Warning: you pledged for roll {Number}, and the server left you out.",
                    TrayWarning.Blamed =>
                        $"Warning: the server blames you for void roll {Number}, though you revealed.",
                    TrayWarning.Impersonated =>
                        $"Warning: entry {Number} uses your name for something that you did not send.",
                    _ => $"Warning: entry {Number} is overdue. The server may know its result, and be holding it back.",
                },
            ];
    }

    /// <summary>Chat. Nothing signs it.</summary>
    public sealed class Said : TrayEvent
    {
        internal Said(string name, string text)
        {
            Name = name;
            Text = text;
        }

        /// <summary>Who.</summary>
        public string Name { get; }

        /// <summary>What.</summary>
        public string Text { get; }

        internal override IEnumerable<TableEvent> Lines => [new TrayLine.Chat(Name, Text).ToEvent()];

        private protected override IEnumerable<string> Words => TrayWords.Chat(Name, Text);
    }

    /// <summary>A member is away, or back.</summary>
    public sealed class PresenceChanged : TrayEvent
    {
        internal PresenceChanged(string name, bool isHere)
        {
            Name = name;
            IsHere = isHere;
        }

        /// <summary>Who.</summary>
        public string Name { get; }

        /// <summary>Which.</summary>
        public bool IsHere { get; }

        internal override IEnumerable<TableEvent> Lines => [new TrayLine.Presence(Name, IsHere).ToEvent()];

        private protected override IEnumerable<string> Words => [TrayWords.Presence(Name, IsHere)];
    }

    /// <summary>To the maker: someone asks to join, and waits for <c>join respond yes|no NAME</c>.</summary>
    public sealed class Knocked : TrayEvent
    {
        internal Knocked(string name) => Name = name;

        /// <summary>Who.</summary>
        public string Name { get; }

        internal override IEnumerable<TableEvent> Lines => [new TableEvent.JoinAsked(Name)];

        private protected override IEnumerable<string> Words => [TrayWords.Knock(Name)];
    }
}
