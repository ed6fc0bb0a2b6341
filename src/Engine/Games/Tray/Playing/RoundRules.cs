using Fairdice.Protocol;
using Fairdice.Protocol.Tray;

namespace Fairdice.Engine.Tray.Playing;

/// <summary>How a round of sealed choices opens, is unsealed, and ends.</summary>
internal static class RoundRules
{
    public static Refusal? Judge(Board board, string id, string name, BoardAct.OfRound act)
    {
        var choices = board.ChoicesOf(act.Round);
        if (act is BoardAct.Sealed seal)
        {
            return choices.Count == 0 ? JudgeOpening(board, name, seal) : JudgeSealing(choices, name, seal);
        }

        if (choices.Count == 0)
        {
            return new Refusal(ErrorCodes.NotFound, $"there is no open round called {act.Round}");
        }

        return act is BoardAct.Unseal unseal ? JudgeUnsealing(choices, id, name, unseal) : null;
    }

    /// <summary>Whether all of a round are bound to their choices, and this member has yet to open its own.</summary>
    public static bool IsDue(Board board, string round, string name) =>
        board.ChoicesOf(round) is var choices
        && choices.TrueForAll(choice => choice.Veil is not null)
        && Own(choices, name) is { Text: null };

    public static TrayLine.Choice? Own(List<TrayLine.Choice> choices, string name) =>
        choices.Find(choice => Names.Same(choice.Name, name));

    /// <summary>Gives the round if this ends it.</summary>
    public static List<TrayRound> Apply(Board board, string name, BoardAct.OfRound act)
    {
        if (act is BoardAct.Sealed opening && board.ChoicesOf(act.Round).Count == 0)
        {
            board.Choices.AddRange(
                MembersOf(name, opening).Select(each => new TrayLine.Choice(act.Round, each, null, null))
            );
        }

        int own = board.Choices.FindIndex(choice =>
            Names.Same(choice.Round, act.Round) && Names.Same(choice.Name, name)
        );
        if (act is BoardAct.Sealed seal)
        {
            board.Choices[own] = board.Choices[own] with { Name = name, Veil = seal.Veil };
        }
        else if (act is BoardAct.Unseal unseal)
        {
            board.Choices[own] = board.Choices[own] with { Text = unseal.Choice };
        }

        bool isOver = act is BoardAct.Drop || board.ChoicesOf(act.Round).TrueForAll(choice => choice.Text is not null);
        return isOver ? EndWhere(board, choice => Names.Same(choice.Round, act.Round)) : [];
    }

    /// <summary>Ends each round that has such a choice.</summary>
    public static List<TrayRound> EndWhere(Board board, Func<TrayLine.Choice, bool> ends)
    {
        var names = board.Choices.Where(ends).Select(choice => choice.Round).Distinct(Names.Comparer).ToList();
        var rounds = names.ConvertAll(name => new TrayRound(board.ChoicesOf(name)));
        board.Choices.RemoveAll(choice => names.Contains(choice.Round, Names.Comparer));
        return rounds;
    }

    public static bool CanList(Board board, TrayLine.Choice choice) =>
        board.Choices.Count < TrayLimits.Rounds * TrayLimits.RoundMembers
        && Own(board.ChoicesOf(choice.Round), choice.Name) is null;

    private static List<string> MembersOf(string sender, BoardAct.Sealed seal) =>
        [.. seal.With.Prepend(sender).Distinct(Names.Comparer)];

    private static Refusal? JudgeOpening(Board board, string name, BoardAct.Sealed seal)
    {
        if (MembersOf(name, seal).Count is < 2 or > TrayLimits.RoundMembers)
        {
            return Refusal.IllegalMove($"a round is among 2 to {TrayLimits.RoundMembers} members; name the others");
        }

        return board.Choices.DistinctBy(choice => choice.Round, Names.Comparer).Count() >= TrayLimits.Rounds
            ? Refusal.Limit($"a tray holds {TrayLimits.Rounds} open rounds; `drop ROUND` ends one")
            : null;
    }

    private static Refusal? JudgeSealing(List<TrayLine.Choice> choices, string name, BoardAct.Sealed seal)
    {
        var members = choices.ConvertAll(choice => choice.Name);
        if (!members.ToHashSet(Names.Comparer).SetEquals(MembersOf(name, seal)))
        {
            return Refusal.IllegalMove(
                $"the round {seal.Round} is open among {TrayWords.List(members)}, and no others"
            );
        }

        return Own(choices, name)!.Veil is null
            ? null
            : Refusal.OutOfOrder($"{name} has sealed in {seal.Round} already");
    }

    private static Refusal? JudgeUnsealing(
        List<TrayLine.Choice> choices,
        string id,
        string name,
        BoardAct.Unseal unseal
    )
    {
        if (Own(choices, name) is not { Text: null } own)
        {
            return Refusal.IllegalMove($"{name} has nothing to unseal in {unseal.Round}");
        }

        if (choices.Find(choice => choice.Veil is null) is { } late)
        {
            return Refusal.OutOfOrder($"{late.Name} has not sealed in {unseal.Round} yet");
        }

        return Formulas.Seal(id, unseal.Salt, name, unseal.Round, unseal.Choice) == own.Veil
            ? null
            : Refusal.IllegalMove($"that is not the choice that {name} sealed in {unseal.Round}");
    }
}
