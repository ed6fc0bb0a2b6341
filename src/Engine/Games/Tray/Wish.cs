using System.Text;
using Fairdice.Engine.Notation;
using Fairdice.Protocol;

namespace Fairdice.Engine.Tray;

/// <summary>An entry that someone asks for. The server and our clients both read a typed command into this.</summary>
/// <param name="Text">The command in canonical form. For a hidden roll, it is the TEXT that is to be veiled.</param>
/// <param name="IsHidden">Whether it is a hidden roll.</param>
internal sealed record Wish(string Text, bool IsHidden = false)
{
    public static Wish For(Act act) => new(act.ToString());

    public static Result<Wish> Read(Move command) =>
        (command.Verb, command.Arguments) switch
        {
            ("roll", var dice) => ReadRoll(dice),
            ("unhide", var k) when Decimals.Read(k.TrimStart('#'), 1) is { } number => For(new Act.Unhide(number)),
            ("unhide", _) => Refusal.Syntax("expected `unhide K`, with the number of a hidden roll of yours"),
            ("move", "") => Refusal.Syntax("expected `move TEXT`"),
            ("move", var text) => CheckLength("move", text) is { } tooLong ? tooLong : For(new Act.Move(text)),
            ("remove", var name) when Names.IsValid(name) => For(new Act.Remove(name)),
            ("handover", var name) when Names.IsValid(name) => For(new Act.Handover(name)),
            ("remove" or "handover", _) => Refusal.Syntax($"expected `{command.Verb} NAME`"),
            ("lock" or "unlock" or "close", "") => new Wish(command.Verb),
            ("lock" or "unlock" or "close", _) => Refusal.Syntax($"expected `{command.Verb}` and nothing after it"),
            _ when BoardCommands.Has(command.Verb) => BoardCommands.Read(command),
            _ => RefuseUnknown(command),
        };

    public static Refusal? CheckLength(string verb, string text) =>
        Encoding.UTF8.GetByteCount(text) > TrayLimits.TextBytes
            ? new Refusal(ErrorCodes.TooLong, $"`{verb}` takes at most {TrayLimits.TextBytes} bytes")
            : null;

    public Act ToAct() => BoardAct.TryRead(Text) ?? Act.Read(Text);

    /// <summary>The command, in canonical form.</summary>
    public Move ToMove()
    {
        string[] words = Text.Split(' ', 2);
        string arguments = words.ElementAtOrDefault(1) ?? "";
        return new Move(words[0], IsHidden ? $"hidden {arguments}" : arguments);
    }

    private static Result<Wish> ReadRoll(string typed)
    {
        string[] words = typed.Split(' ', 2, StringSplitOptions.TrimEntries);
        bool isHidden = words[0].Equals("hidden", StringComparison.OrdinalIgnoreCase);
        var dice = DiceRoll.Parse(isHidden ? words.ElementAtOrDefault(1) ?? "" : typed);
        return dice.Ok ? new Wish(new Act.Roll(dice.Value).ToString(), isHidden) : dice.Refusal;
    }

    private static Refusal RefuseUnknown(Move command) =>
        DiceRoll.LooksLikeDice(command.ToString())
            ? Refusal.Syntax($"to roll that, put `roll` before it: `roll {WireText.Excerpt(command.ToString())}`")
            : Refusal.Syntax($"a tray has no command `{WireText.Excerpt(command.Verb)}`; `help tray` lists them");
}
