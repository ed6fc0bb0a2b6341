using Fairdice.Protocol;

namespace Fairdice.Engine.Rules;

/// <summary>
/// A refereed game of your own. <c>--games FILE.dll</c> loads each public class that derives from this and has a
/// constructor without parameters. One instance serves all tables, so keep a table's state in its <see cref="IRules"/>.
/// </summary>
public abstract class Game
{
    /// <summary>The word after <c>play</c>: 1 to 24 lower-case letters, digits and dashes.</summary>
    public abstract string Name { get; }

    /// <summary>
    /// One word, which every receipt names. Change it whenever the same moves and draws would give other lines.
    /// </summary>
    public abstract string Version { get; }

    /// <summary>What <c>help</c> says: a summary of one line, and then how to play.</summary>
    public abstract IReadOnlyList<string> Help { get; }

    /// <summary>The fewest players that can start.</summary>
    public virtual int MinPlayers => 2;

    /// <summary>The most players that a table seats.</summary>
    public virtual int MaxPlayers => MinPlayers;

    /// <summary>The terms that a table may set, each with its default.</summary>
    public virtual Terms DefaultTerms => Terms.Empty;

    /// <summary>
    /// Sets up one table's game. It is called more than once for a table, and must not change this object.
    /// </summary>
    /// <param name="players">How many seats there are.</param>
    /// <param name="terms">Has every key of <see cref="DefaultTerms"/>.</param>
    /// <exception cref="FormatException">
    /// A term has a bad value. Whoever asked for the table sees the message.
    /// </exception>
    public abstract IRules CreateRules(int players, Terms terms);

    /// <summary>
    /// A house bot, for <c>play</c>, <c>fairdice bot</c> and the arena. Without one, people fill every seat.
    /// </summary>
    public virtual Bot<PlainView>? CreateBot() => null;
}
