using Fairdice.Host.Terminals.Drawing;
using Fairdice.Protocol;

namespace Fairdice.Host.Terminals;

/// <summary>
/// Speaks up when the table has waited a while for others, and when the reader's own time runs short.
/// </summary>
internal sealed class Reminders(Company company, TimeProvider time)
{
    // Programs answer well within this, so only a wait that a person would notice is told.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan Warning = TimeSpan.FromSeconds(20);

    private Debt? _awaited;
    private DateTimeOffset _speakAt = DateTimeOffset.MaxValue;
    private bool _isOwn;

    /// <summary>The reader's own deadline, or else the next one of anyone's.</summary>
    public Debt? Awaited => _awaited;

    /// <summary>When <see cref="Take"/> will have something to say.</summary>
    public DateTimeOffset Next => _speakAt;

    private IEnumerable<PresenceLine.Player> Debtors =>
        company.Players.Where(player => player.Debt is { What: not Owed.Return } && !Names.IsHouseBot(player.Name));

    /// <summary>Called when the presence has changed.</summary>
    public void Update()
    {
        var own = Debtors.FirstOrDefault(player => company.IsMe(player.Name))?.Debt;
        var awaited = own ?? Debtors.Select(player => player.Debt!).MinBy(debt => debt.Due);
        bool isOwn = own is not null;
        if (isOwn == _isOwn && awaited == _awaited)
        {
            return;
        }

        _awaited = awaited;
        _isOwn = isOwn;
        var soonest = time.GetUtcNow() + Patience;
        _speakAt = awaited switch
        {
            null => DateTimeOffset.MaxValue,
            _ when isOwn && awaited.Due - Warning > soonest => awaited.Due - Warning,
            _ => soonest,
        };
    }

    public IEnumerable<Passage> Take()
    {
        var now = time.GetUtcNow();
        if (now < _speakAt)
        {
            return [];
        }

        _speakAt = DateTimeOffset.MaxValue;
        if (now >= _awaited!.Due)
        {
            return [];
        }

        string left = Wording.Time(_awaited.SecondsLeft(now));
        return _isOwn
            ? [Passage.Say($"The table is waiting for you: {left} left.", Ink.Bad)]
            : [Passage.Say($"Waiting for {Wording.List(Debtors.Select(company.NameOf))} ({left} left).", Ink.Faint)];
    }
}
