using Fairdice.Engine.Tray;

namespace Fairdice.Engine.Tests.Tray;

/// <summary>
/// Each ledger here is an honest one with one thing changed, and signed again where the server could do so.
/// </summary>
public sealed class LedgerCheckTests
{
    private const int Roll = 2;
    private const int Hidden = 3;
    private const int Voided = 5;

    private static readonly string Other = new('A', 64);

    private readonly List<Certificate> _ledger = Honest();

    [Fact]
    public void An_honest_ledger_has_no_fault_and_nor_has_any_run_of_it() =>
        Assert.All(Enumerable.Range(0, _ledger.Count), from => Assert.Empty(TestTray.Faults(_ledger.Skip(from))));

    [Fact]
    public void A_gap_is_named_once()
    {
        _ledger.RemoveRange(Roll, 2);

        Assert.Equal(["there is a gap: entries 3 to 4 are missing"], TestTray.Faults(_ledger));
    }

    [Fact]
    public void Any_change_to_a_header_breaks_its_signature()
    {
        var roll = _ledger[Roll];
        for (int index = 0; index < roll.Header.Length; index += 3)
        {
            string changed = roll.Header.Remove(index, 1).Insert(index, roll.Header[index] == '1' ? "2" : "1");
            Assert.NotEmpty(TestTray.Faults([roll with { Header = changed }]));
        }
    }

    [Fact]
    public void What_a_certificate_says_beside_its_header_is_checked()
    {
        var (roll, hidden) = (_ledger[Roll], _ledger[Hidden]);
        var total = roll.Totals![0];

        AssertFault("do not follow", roll with { Totals = [total with { Value = total.Value + 1 }] });
        AssertFault("do not follow", roll with { Totals = [total with { Detail = "[20]" }] });
        AssertFault("do not follow", roll with { Totals = null });
        AssertFault("does not match its pledge", roll with { Usertexts = [Other, .. roll.Usertexts!.Skip(1)] });
        AssertFault("one secret for each", roll with { Usertexts = [.. roll.Usertexts!.SkipLast(1)] });
        AssertFault("lacks the server's secret", roll with { Usertexts = [null, .. roll.Usertexts!.Skip(1)] });
        AssertFault("without the secrets", roll with { Usertexts = null });
        AssertFault("both complete and void", roll with { Void = ["ben"] });
        AssertFault("not those that its header hides", roll with { Hidden = hidden.Hidden });
        AssertFault(
            "not those that its header hides",
            hidden with
            {
                Hidden = hidden.Hidden! with { Text = "roll 1d4" },
            }
        );
        AssertFault("without its salt", hidden with { Hidden = null });
        AssertFault("does not fix these terms", roll with { Terms = roll.Terms.Replace("here", "all") });
        AssertFault("not the pinned one", roll with { Key = Other });
    }

    [Fact]
    public void A_void_that_the_ledger_does_not_record_is_a_fault()
    {
        _ledger[Roll] = _ledger[Roll] with { Usertexts = null, Totals = null, Void = ["ben"] };

        Assert.Contains("neither complete nor recorded", Assert.Single(TestTray.Faults(_ledger)));
    }

    [Fact]
    public void A_void_that_blames_someone_whom_the_roll_did_not_need_is_a_fault()
    {
        _ledger[Voided] = _ledger[Voided] with { Void = ["zed"] };

        Assert.Contains("whom it did not need", TestTray.Faults(_ledger)[0]);
    }

    [Fact]
    public void An_unhidden_roll_that_stays_hidden_is_a_fault()
    {
        var hidden = _ledger[Hidden];
        _ledger[Hidden] = hidden with
        {
            Hidden = null,
            Totals = null,
            Usertexts = [null, .. hidden.Usertexts!.Skip(1)],
        };

        Assert.Contains("not an opened hidden roll", Assert.Single(TestTray.Faults(_ledger)));
    }

    [Fact]
    public void A_signed_header_must_still_fit_the_ledger()
    {
        AssertResigned("does not follow from entry 2", header => header with { Previous = Other });
        AssertResigned("had promised", header =>
            header with
            {
                Pledges = [new("server", Other), .. header.Pledges.Skip(1)],
            }
        );
        AssertResigned("no checking member", header =>
            header with
            {
                Pledges = [.. header.Pledges, new("zed", Other)],
            }
        );
        AssertResigned("two pledges of one name", header =>
            header with
            {
                Pledges = [.. header.Pledges, new("ANN", Other)],
            }
        );
        AssertResigned("lacks the server's own", header => header with { Pledges = [.. header.Pledges.Skip(1)] });
        AssertResigned("for a second roll", header => header with { Next = header.Pledges[0].Digest });
        AssertResigned("is no roll", header => header with { Text = "move on" });
        AssertResigned("another tray", header => header with { Id = new string('a', 32) });
    }

    private static List<Certificate> Honest()
    {
        var tray = new TestTray("", "ann", "ben");
        tray.Must("ann", "roll 3d6");
        tray.Contribute("ann", "ben");
        tray.Must("ann", "roll hidden d20");
        tray.Contribute("ann", "ben");
        tray.Must("ann", "unhide 4", "roll d6");
        tray.Pledge(6, "ann", "ben");
        tray.Reveal(6, "ann");
        tray.Wait(30);
        tray.Must("ann", "close");
        return tray.Certificates;
    }

    private static void AssertFault(string fault, Certificate certificate) =>
        Assert.Contains(fault, Assert.Single(TestTray.Faults([certificate])));

    private void AssertResigned(string fault, Func<Header, Header> change)
    {
        var header = change(TestTray.HeaderOf(_ledger[Roll]));
        var open = _ledger[Roll] with
        {
            Header = header.ToString(),
            Signature = TestTable.Key.Sign(header.ToBytes()),
            Usertexts = null,
            Totals = null,
        };

        Assert.Contains(fault, Assert.Single(TestTray.Faults([.. _ledger.Take(Roll), open])));
    }
}
