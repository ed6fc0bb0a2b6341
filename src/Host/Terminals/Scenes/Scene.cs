using Fairdice.Engine.Rules;
using Fairdice.Host.Terminals.Drawing;
using Fairdice.Host.Terminals.Naming;
using Fairdice.Protocol;

namespace Fairdice.Host.Terminals.Scenes;

/// <summary>One game as a person sees and plays it. Until a table has named its game, it has this empty one.</summary>
internal class Scene(TableObserver table)
{
    /// <summary>A word for the prompt while the game wants this player's move.</summary>
    public virtual string? Wanted => table.AwaitsMove ? "your move" : null;

    /// <summary>Whether the game waits for free text, so that a sentence is not taken for a command.</summary>
    public virtual bool WantsWords => false;

    /// <summary>Without seats there is no lobby and no start, and the scene tells of its members itself.</summary>
    public virtual bool HasSeats => true;

    protected TableObserver Table => table;

    public static Scene For(TableObserver table, string me) =>
        table.Terms["rules"] switch
        {
            "dice" => new DiceScene(table),
            "rolls" => new RollsScene(table),
            "story" => new StoryScene(table),
            "take5" => new Take5Scene(table),
            "topple" => new ToppleScene(table),
            "tray" => new TrayScene(table, me),
            _ => new PlainScene(table),
        };

    /// <summary>What to show for a line that the table's observer has just seen.</summary>
    public virtual IEnumerable<Passage> Tell(TableEvent line) => [];

    /// <summary>The game as it stands.</summary>
    public virtual IEnumerable<Passage> Look() => [];

    public virtual IEnumerable<Passage> Who() => [];

    /// <summary>The move that a person meant, or null if the line is none of this game's.</summary>
    public virtual string? Interpret(string typed) => typed;

    /// <summary>A seat's player within a sentence.</summary>
    public string NameOf(int seat) => seat > 0 && seat == table.Seat ? "you" : Nicknames.Show(table.NameOf(seat));

    /// <summary><c>You take</c>, or <c>bob takes</c>.</summary>
    protected string Does(int seat, string verb) => seat == table.Seat ? $"You {verb}" : $"{NameOf(seat)} {verb}s";

    protected bool IsLastSeating(TableEvent line) => line is TableEvent.Seated seated && seated.Seat == table.Size;

    protected static bool StartsWithAny(string typed, params string[] verbs) =>
        verbs.Contains(typed.Split(' ')[0], StringComparer.OrdinalIgnoreCase);
}
