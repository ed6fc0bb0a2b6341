namespace Fairdice.Engine.Story;

/// <summary>
/// What a grammar and a story may hold. A receipt's replay depends on these, so they are constants rather than flags.
/// </summary>
internal static class StoryLimits
{
    public const int GrammarBytes = 1024 * 1024;

    // The largest grammar, saved as UTF-16 with CR LF.
    public const int SavedGrammarBytes = 3 * GrammarBytes;
    public const int Nesting = 100;
    public const int Roles = 100;
    public const int Sliders = 32;
    public const int NameLength = 100;
    public const int TitleLength = 200;
    public const int LabelLength = 500;
    public const int StringLength = 10_000;
    public const int OpenChoices = 1000;

    // Labels, their names and their expressions share one stack.
    public const int EvaluationDepth = 3 * Nesting;
    public const int WaitingAssignments = 200_000;
    public const int StartCharacters = 8_000_000;

    public static (int Move, int Story) Nodes => (50_000, 1_000_000);

    public static (int Move, int Story) Steps => (1_000_000, 50_000_000);

    public static (int Move, int Story) Characters => (2_000_000, 16_000_000);
}
