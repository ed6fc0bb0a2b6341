using Fairdice.Protocol;

namespace Fairdice.Engine.Story;

/// <summary>
/// Takes any option. Many stories never end, so it closes one that has gone on for long without a person.
/// </summary>
internal sealed class StoryBot : Bot<StoryView>
{
    private const int MovesAmongHouseBots = 200;

    // Run as a client, it may face other programs that never close either, and it cannot tell them from people.
    private const int MovesAsClient = 500;

    private static readonly string[] Words =
    [
        "Biscuit",
        "Marmalade",
        "Thunder",
        "Walrus",
        "Gertrude",
        "Pickle",
        "Barnacle",
        "Trombone",
    ];

    public override string ChooseMove(StoryView view)
    {
        bool isClient = !Names.IsHouseBot(view.Players[view.Seat - 1]);
        bool isAmongBots = view.MovesSinceAnotherPlayer >= MovesAmongHouseBots;
        bool hasPlayedEnough = isClient && view.Moves >= MovesAsClient;
        return isAmongBots || hasPlayedEnough ? "closing" : AnyMove(view.Choices[0], Random);
    }

    public static string AnyMove(StoryChoice choice, Random random) =>
        choice.IsInput
            ? choice.Answer(Words[random.Next(Words.Length)])
            : choice.Expand(choice.Options[random.Next(choice.Options.Count)]);
}
