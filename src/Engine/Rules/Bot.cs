using Fairdice.Protocol;

namespace Fairdice.Engine;

/// <summary>A player that is a program. Derive from <see cref="Bot{TView}"/>.</summary>
public abstract class Bot
{
    private protected Bot() { }

    /// <summary>
    /// For the bot's own whims. It is seeded from the seat's secret, so an insecure seed makes the bot repeatable.
    /// </summary>
    protected internal Random Random { get; internal set; } = new(0);

    /// <summary>Sees each of the table's events once, in order, whatever happens to the connection.</summary>
    public virtual void OnEvent(TableEvent tableEvent) { }

    internal abstract bool CanPlay(GameView? view);

    internal abstract string Choose(GameView view);
}

/// <summary>A bot for one game: a class that answers "your move".</summary>
/// <typeparam name="TView">The game's view, such as <see cref="Rolls.RollsView"/>.</typeparam>
public abstract class Bot<TView> : Bot
    where TView : GameView
{
    /// <summary>
    /// Gives the move as a person would type it, such as <c>roll 2d6</c>, or <c>closing</c> to leave.
    /// </summary>
    public abstract string ChooseMove(TView view);

    internal sealed override bool CanPlay(GameView? view) => view is TView;

    internal sealed override string Choose(GameView view) => ChooseMove((TView)view);
}
