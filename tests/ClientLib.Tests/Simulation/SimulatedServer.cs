using Fairdice.Engine.Tables;
using Fairdice.Protocol;

namespace Fairdice.ClientLib.Tests.Simulation;

/// <summary>A table behind a slow disk. It runs ahead of what is committed, and a crash may keep any part of the rest.</summary>
internal sealed class SimulatedServer(TableSetup setup, Random random)
{
    // Each entry, with the length of the history once it had been applied.
    private readonly List<(string Entry, int Lines)> _journal = [(JournalEntry.Write(setup), 0)];
    private int _committed;

    public Table Table { get; private set; } = new(setup);

    public DateTimeOffset Now { get; private set; } = DateTimeOffset.UnixEpoch;

    /// <summary>How much of the history anyone may hear.</summary>
    public int Acknowledged => _committed == 0 ? 0 : _journal[_committed - 1].Lines;

    public IEnumerable<string> Journal => _journal.Select(entry => entry.Entry);

    public TableReply Apply(TableInput input)
    {
        int before = Table.History.Count;
        var reply = Table.Apply(input, Now);
        Assert.True(Table.Fault is null, Table.Fault?.ToString());
        Assert.True(reply.Changed || Table.History.Count == before, "An input that is not journaled added lines.");
        if (reply.Changed)
        {
            _journal.Add((JournalEntry.Write(input, Now), Table.History.Count));
        }

        return reply;
    }

    public void LetBotsMove()
    {
        for (int moves = random.Next(4); moves > 0 && Table.NextHouseMove() is { } move; moves--)
        {
            Assert.Null(Apply(move).Refusal);
        }
    }

    public void Commit() => _committed = _journal.Count;

    public void Wait(TimeSpan time)
    {
        Now += time;
        Apply(new TableInput.Tick());
        Assert.True(Table.Deadline is null || Table.Deadline > Now, "A deadline that has passed is still due.");
    }

    public void Crash()
    {
        int kept = random.Next(_committed, _journal.Count + 1);
        _journal.RemoveRange(kept, _journal.Count - kept);
        (_committed, Table) = (kept, Table.Replay(Journal));
        Assert.Equal(Acknowledged, Table.History.Count);
        Now += TimeSpan.FromSeconds(random.Next(100_000));
        Apply(new TableInput.Resume(AfterRestart: true));
    }

    public IReadOnlyList<string?> DigestsFor(string name) =>
        [
            .. Apply(new TableInput.Command(name, new TableCommand.DigestRequest()))
                .Answers!.Cast<TableEvent.DigestOf>()
                .Select(line => line.Digest),
        ];
}
