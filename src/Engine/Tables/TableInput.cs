using Fairdice.Engine.Games;
using Fairdice.Engine.Rules;
using Fairdice.Protocol;

namespace Fairdice.Engine.Tables;

/// <summary>Everything that can happen to a table.</summary>
internal abstract record TableInput
{
    /// <summary>A message from a person or a house bot. Attachments go with <c>rules</c> only.</summary>
    internal sealed record Command(
        string Sender,
        TableCommand Message,
        IReadOnlyDictionary<string, string>? Attachments = null
    ) : TableInput
    {
        /// <summary>Looks up whatever a <c>rules</c> message refers to.</summary>
        public static Result<Command> Resolve(
            string sender,
            TableCommand message,
            KnownGames games,
            IDocuments documents
        )
        {
            if (message is not TableCommand.Rules rules)
            {
                return new Command(sender, message);
            }

            var resolved = games.Resolve(rules.Name, rules.Terms, documents);
            return resolved.Ok
                ? new Command(sender, rules with { Terms = resolved.Value.Terms }, resolved.Value.Attachments)
                : resolved.Refusal;
        }
    }

    /// <summary>
    /// A house table's whole INIT stage: the words of <c>new</c>, or of <c>play</c>, which adds bots.
    /// </summary>
    internal sealed record OpenHouse(
        string Rules,
        Terms Options,
        bool FillWithBots,
        IReadOnlyDictionary<string, string>? Attachments = null
    ) : TableInput;

    /// <summary>A member's connection has gone, or has come back.</summary>
    internal sealed record Presence(string Name, bool IsAway) : TableInput;

    /// <summary>The table's deadline has come.</summary>
    internal sealed record Tick : TableInput;

    /// <summary>
    /// The server could not be reached for a while, so every wait starts afresh. After a restart, everyone is also
    /// away.
    /// </summary>
    internal sealed record Resume(bool AfterRestart) : TableInput;

    /// <summary>The server ends the table from outside, and nobody at it is to blame.</summary>
    internal sealed record End(string Reason) : TableInput
    {
        public static End ByOperator { get; } = new("the operator ended this table; no player is at fault");

        public static End OfRestoredCopy { get; } =
            new("the server was restored from a backup, so this table cannot go on; no player is at fault");
    }

    /// <summary>Stands in a journal for all inputs since the table opened. See <see cref="ICheckpointed"/>.</summary>
    /// <param name="Lines">How many lines the table had sent.</param>
    /// <param name="State">Its phase's state.</param>
    internal sealed record Checkpoint(int Lines, string State) : TableInput;
}
