using Fairdice.Engine.Tables;

namespace Fairdice.Engine.Tests.Tables;

public sealed class RevisionTests
{
    [Fact]
    public void A_new_journal_replays_under_the_latest_revision()
    {
        var table = TestTable.Started("rules rolls", ["alice"]);

        Assert.Equal(Revision.Latest, Table.Replay(table.Journal).Setup.Revision);
    }

    [Fact]
    public void A_journal_that_names_no_revision_replays_under_the_first()
    {
        var table = Table.Replay(["""{"game":"t1","host":"harry","secret":"AAAA"}"""]);

        Assert.Equal(Revision.First, table.Setup.Revision);
    }

    [Fact]
    public void A_journal_from_a_later_revision_is_refused_rather_than_misread()
    {
        string[] journal = ["""{"game":"t1","host":"harry","secret":"AAAA","revision":99}"""];

        Assert.Contains("revision 99", Assert.Throws<FormatException>(() => Table.Replay(journal)).Message);
    }
}
