using System.Text;
using Fairdice.Protocol;

namespace Fairdice.Engine.Tray;

/// <summary>Reads the commands for decks and rounds as people type them. No error quotes a card or a choice.</summary>
internal static class BoardCommands
{
    private static readonly string CountRule = $"COUNT is 1 to {TrayLimits.CardsPerEntry}";
    private static readonly string CardRule = $"1 to {TrayLimits.CardsPerEntry} of your cards, such as `QH` or `#3`";

    private static readonly Dictionary<string, string> Usages = new()
    {
        ["deck"] = "`deck NAME CARDS`, such as `deck main standard`, `deck main 104` or `deck roles wolf*2 seer`",
        ["deal"] = $"`deal DECK NAME [COUNT]`, such as `deal main ben 5`; {CountRule}",
        ["turn"] = $"`turn DECK [COUNT]`; {CountRule}",
        ["show"] = $"`show DECK CARD ...`, with {CardRule}",
        ["discard"] = $"`discard DECK CARD ...`, with {CardRule}",
        ["audit"] = "`audit DECK`",
        ["blind"] =
            "`blind DECK / STEP SIGNATURE`, which your client sends; `deck NAME CARDS blind` makes a blind deck",
        ["seal"] = "`seal ROUND NAME ... = CHOICE`, such as `seal bid ben cat = 40`",
        ["sealed"] = "`sealed ROUND VEIL NAME ...`, with 64 hex digits in upper case",
        ["unseal"] = "`unseal ROUND SALT CHOICE`, with 64 hex digits",
        ["drop"] = "`drop ROUND`",
    };

    public static bool Has(string verb) => Usages.ContainsKey(verb);

    public static Result<Wish> Read(Move command)
    {
        if (command.Verb == "deck" && command.Arguments.Split(' ', 2) is [var deck, var cards] && Names.IsValid(deck))
        {
            if (WordsOf(cards.ToLowerInvariant()) is [var count, "cards"] && Decimals.Read(count) is not null)
            {
                return Refusal.Syntax($"for that many cards, write just the number: `deck {deck} {count}`");
            }

            var pack = Pack.Parse(cards);
            return pack.Ok ? Wish.For(new BoardAct.Shuffle(deck, pack.Value)) : pack.Refusal;
        }

        var act = BoardAct.TryRead($"{command.Verb} {Tidy(command)}");
        if (act is null || act.Command != act.ToString())
        {
            return Refusal.Syntax($"expected {Usages[command.Verb]}");
        }

        string choice = (act as BoardAct.Seal)?.Choice ?? (act as BoardAct.Unseal)?.Choice ?? "";
        return Encoding.UTF8.GetByteCount(choice) > TrayLimits.ChoiceBytes
            ? new Refusal(ErrorCodes.TooLong, $"a choice takes at most {TrayLimits.ChoiceBytes} bytes")
            : Wish.For(act);
    }

    private static string Tidy(Move command)
    {
        string[] words = WordsOf(command.Arguments);
        return (command.Verb, words.Length) switch
        {
            ("unseal", _) => command.Arguments,
            ("seal", _) when command.Arguments.Split('=', 2) is [var head, var choice] =>
                $"{string.Join(' ', WordsOf(head))} = {choice.Trim(' ')}".TrimEnd(' '),
            ("deal", 2) or ("turn", 1) => string.Join(' ', words.Append("1")),
            _ => string.Join(' ', words),
        };
    }

    private static string[] WordsOf(string text) => text.Split([' ', ','], StringSplitOptions.RemoveEmptyEntries);
}
