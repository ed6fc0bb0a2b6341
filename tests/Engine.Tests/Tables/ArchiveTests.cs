using Fairdice.Engine.Receipts;
using Fairdice.Engine.Tables;

namespace Fairdice.Engine.Tests.Tables;

/// <summary>A table whose past has gone to an archive behaves as one that kept all of it.</summary>
public sealed class ArchiveTests
{
    private readonly TestTable _whole = TestTable.Started("rules rolls", ["alice", "bob"]);
    private readonly Shelf _shelf = new();

    public ArchiveTests()
    {
        for (int roll = 0; roll < 400; roll++)
        {
            _whole.Must("alice", $"roll d20 \"zoë\" {new string('x', 150)}", $"roll d6 {roll}");
            _whole.Must("bob", $"say 😀 {roll}");
            _whole.ShareAll();
        }
    }

    [Theory]
    [InlineData("announce")]
    [InlineData("roll d6", "closing")]
    public void Replays_and_the_receipt_are_the_same(params string[] ending)
    {
        _whole.Must("alice", ending[..^1]);
        _whole.Must(ending[^1] == "announce" ? "harry" : "alice", ending[^1]);

        foreach (var table in (Table[])[PlayShelving(), Table.Replay(_whole.Journal, archive: _shelf)])
        {
            Assert.All(table.Scrolls, scroll => Assert.InRange(scroll.HeldLength, 0, scroll.Length / 2));
            Assert.All(["alice", "bob", "harry"], name =>
                Assert.Equal(_whole.Seen(name), table.BacklogOf(table.ViewerOf(name)).Select(line => line.ToString()))
            );
            Assert.Equal(
                ReceiptFile.Sign(_whole.Receipt, TestTable.Key),
                ReceiptFile.Sign(table.Receipt!, TestTable.Key)
            );
        }
    }

    [Fact]
    public void An_old_share_is_still_a_harmless_repeat_and_an_old_digest_is_still_refused()
    {
        _whole.Must("alice", "roll d6");
        var table = PlayShelving();
        TableReply Send(string line) => table.Apply(JournalEntry.Read($"0 from alice {line}").Input, _whole.Now);

        Assert.Equal(TableReply.Nothing, Send(_whole.Share("alice", 1)));
        Assert.Equal(
            "not-allowed",
            Send($"share 801 {_whole.Usertext("alice", 801)} {_whole.Digest("bob", 2)}").Refusal?.Code
        );
    }

    [Fact]
    public void An_archive_that_is_out_of_reach_is_not_taken_for_a_fault_of_the_table()
    {
        var table = PlayShelving();
        _shelf.IsDown = true;

        Assert.Throws<ArchiveException>(() =>
            table.Apply(JournalEntry.Read("0 from harry announce").Input, _whole.Now)
        );
        Assert.Null(table.Receipt);
    }

    private Table PlayShelving()
    {
        var table = new Table(_whole.Table.Setup, archive: _shelf);
        foreach (var (input, time) in _whole.Journal.Skip(1).Select(JournalEntry.Read))
        {
            Assert.True(table.Apply(input, time).Changed);
            foreach (var scroll in table.Scrolls)
            {
                while (scroll.TakePage() is { } page)
                {
                    _shelf.Pages.Add(page);
                    scroll.ReleaseBefore(page.End);
                }
            }
        }

        return table;
    }

    private sealed class Shelf : IArchive
    {
        public List<ScrollPage> Pages { get; } = [];

        public bool IsDown { get; set; }

        public int CountOf(ScrollKind kind) => Pages.FindLast(page => page.Kind == kind)?.End ?? 0;

        public ScrollPage Read(ScrollKind kind, int index) =>
            IsDown ? throw new ArchiveException("down") : Pages.Last(page => page.Kind == kind && page.First <= index);
    }
}
