using System.Text;
using Fairdice.Engine.Tray;
using Fairdice.Engine.Tray.Checking;
using Fairdice.Protocol;

namespace Fairdice.Engine.Tests.Tray;

public sealed class TrayBoardTests
{
    private readonly TestTray _tray = new();

    public TrayBoardTests() => Array.ForEach(["ann", "ben", "cat"], name => _tray.Must(name, "join request trust"));

    [Theory]
    [InlineData("DECK main Standard, joker*2", "deck main standard joker*2")]
    [InlineData("deck main 052", "deck main 52")]
    [InlineData("deck main  König*1 ♠ 竜", "deck main König ♠ 竜")]
    [InlineData("deal main  ben", "deal main ben 1")]
    [InlineData("show main qh, #3", "show main qh #3")]
    [InlineData("seal bid ben, cat=a = b", "seal bid ben cat = a = b")]
    public void A_typed_command_has_one_canonical_form(string typed, string canonical) =>
        Assert.Equal(canonical, Wish.Read((Move)Protocol.Parsing.TableCommandParser.Parse(typed).Value!).Value?.Text);

    [Theory]
    [InlineData("ben", "deck main 9", "is open")]
    [InlineData("ben", "deck two 1", "two cards or more")]
    [InlineData("ben", "deck two 52 cards", "just the number")]
    [InlineData("ben", "deck two standard*2000000000", "at most 1000")]
    [InlineData("ben", "deck two 997", "1000 cards in all")]
    [InlineData("ben", "deck two a:b c", "is no card")]
    [InlineData("ben", "deal main 2 ben", "deal DECK NAME")]
    [InlineData("ben", "deal main zed", "zed is not a member")]
    [InlineData("ben", "deal mian ben", "only main")]
    [InlineData("ben", "turn main 3", "2 cards left")]
    [InlineData("ben", "turn main 1 = 3:ace", "turn DECK")]
    [InlineData("ben", "show main #1 #1", "not in ben's hand")]
    [InlineData("cat", "show main ace", "not in cat's hand")]
    [InlineData("cat", "audit main", "only ben")]
    [InlineData("zed", "turn main", "only a member")]
    [InlineData("ben", "seal r cat 40", "= CHOICE")]
    [InlineData("ben", "seal r ben = 40", "name the others")]
    [InlineData("ben", "seal r zed = 40", "zed is not a member")]
    [InlineData("ben", "seal bid ann = 41", "has sealed")]
    [InlineData("ann", "seal bid cat = 41", "among ben and ann")]
    [InlineData("cat", "drop bid", "only one of the round")]
    public void A_command_that_does_not_fit_is_told_why_and_uses_no_entry(string name, string command, string why)
    {
        _tray.Must("ben", "deck main ace*4", "deal main ben 2", "seal bid ann = 40");
        int entries = _tray.Ledger.Count;

        Assert.Contains(why, _tray.Send(name, command)?.Text);
        Assert.Equal(entries, _tray.Ledger.Count);
    }

    [Fact]
    public void A_card_or_a_choice_is_in_no_line_or_certificate_but_its_holders_until_it_is_opened()
    {
        _tray.Must("ann", "deck main 0ne tw0 thr33", "deal main ben 3");
        _tray.Must("ben", "discard main TW0", "seal bid cat = s3cret");
        var others = _tray
            .Heard("ann")
            .Concat(_tray.Heard("cat"))
            .Concat(_tray.Recap("cat"))
            .Concat(_tray.Ledger.Values);

        Assert.DoesNotMatch("0ne|tw0|thr33|s3cret", string.Concat(others).Replace("0ne tw0 thr33", ""));
        Assert.Equal(["0ne", "thr33"], HandIn(_tray.Recap("ben")).Order());
    }

    [Fact]
    public void Whoever_takes_the_name_of_one_who_left_gets_neither_the_cards_nor_the_round()
    {
        _tray.Must("ann", "deck main 9", "deal main ben 3", "seal bid ben = 40");
        _tray.Must("ben", "closing", "join request trust");

        Assert.Empty(HandIn(_tray.Recap("ben")));
        Assert.NotNull(_tray.Send("ben", "show main #1"));
        _tray.Must("ben", "seal bid ann = 41");
        Assert.DoesNotContain(_tray.Texts, text => text.Contains("unseal", StringComparison.Ordinal));
    }

    [Fact]
    public void A_deal_waits_for_its_shuffle_holds_up_nobody_else_and_is_declined_if_that_is_void()
    {
        _tray.Must("dan", "join request check");
        _tray.Must("ann", "deck main 9", "once t deal main ben", "move after");
        _tray.Pledge(5, "dan");
        _tray.Must("ben", "move meanwhile");
        _tray.Wait(30);

        Assert.Equal(["ben: move meanwhile", "server: void 5 dan", "ann: move after"], _tray.Texts.Skip(5));
        Assert.Contains("declined t not-found there is no open deck called main", _tray.Heard("ann"));

        _tray.Must("dan", "closing");
        _tray.Must("ann", "deck main 9", "once t deal main ben");
        Assert.StartsWith("declined t ", _tray.Heard("ann")[^1]);
        Assert.Empty(TestTray.Faults(_tray.Certificates));
    }

    [Fact]
    public void The_close_audits_each_deck_and_only_a_ledger_from_the_shuffle_on_proves_a_card()
    {
        _tray.Must("ann", "deck main 9", "deal main ben 2", "close");
        List<TrayEntry> Read(int from)
        {
            var check = new LedgerCheck();
            return [.. _tray.Certificates.Skip(from - 1).Select(certificate => check.Add(certificate).Entry!)];
        }

        Assert.Empty(TestTray.Faults(_tray.Certificates));
        Assert.Equal(HandIn(_tray.Heard("ben")), Read(4)[^2].Cards.Select(card => card.Face));
        Assert.Equal(
            [TrayEntryState.Unchecked, TrayEntryState.Unchecked, TrayEntryState.Complete],
            Read(5).Select(entry => entry.State)
        );
    }

    [Fact]
    public void The_longest_entries_fit_on_a_line()
    {
        string name = new('n', Names.MaxLength);
        string face = new('f', 32);
        _tray.Must(name, "join request trust", $"deck {name} {face}*1000");
        _tray.Must(name, [.. Enumerable.Repeat($"deal {name} {name} 30", 4)]);
        _tray.Must(
            name,
            $"show {name} {string.Join(' ', Enumerable.Range(91, 30).Select(position => $"#{position}"))}"
        );

        int longest = _tray.Heard(name).Max(line => Encoding.UTF8.GetByteCount($"G {name} | P past {line}"));
        Assert.InRange(longest, 3000, WireText.MaxLineBytes);
    }

    private static IEnumerable<string> HandIn(List<string> lines) =>
        lines.Select(line => line.Split(' ')).Where(words => words[0] == "hand").Select(words => words[3]);
}
