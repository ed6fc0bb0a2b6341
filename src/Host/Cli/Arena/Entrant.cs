using Fairdice.Engine;
using Fairdice.Engine.Games;
using Fairdice.Engine.Rules;
using Fairdice.Host.Operations;
using Fairdice.Protocol;

namespace Fairdice.Host.Cli.Arena;

/// <summary>One of the bots in a run.</summary>
/// <param name="Label">What the report calls it.</param>
/// <param name="Word">As it was typed: a house bot's name, or a shell command.</param>
/// <param name="HouseBot">Null for a command.</param>
internal sealed record Entrant(string Label, string Word, Func<Bot>? HouseBot)
{
    /// <exception cref="PlainException">A word is neither a house bot nor anything that could be run.</exception>
    public static Entrant[] ReadAll(IReadOnlyList<string> words, GameKind kind, string? searchPath)
    {
        var entrants = new List<Entrant>();
        foreach (string word in words)
        {
            var houseBot = kind.FindHouseBot(word);
            if (houseBot is null && !CouldRun(word, searchPath))
            {
                throw Unknown(word, kind);
            }

            int copy = entrants.Count(other => other.Word == word) + 1;
            string label = copy == 1 ? word : $"{word} #{copy}";
            entrants.Add(new Entrant(WireText.Clean(label), word, houseBot));
        }

        return [.. entrants];
    }

    public IContestant Start(Invitation invitation, KnownGames games) =>
        HouseBot is null ? new OutsideProgram(Word, invitation) : new HouseContestant(HouseBot(), invitation, games);

    private static PlainException Unknown(string word, GameKind kind)
    {
        string houseBots = string.Join(", ", kind.HouseBots.Select(bot => bot.Name));
        string hint = File.Exists(word) ? $" To run that file, write ./{word}." : "";
        return new PlainException(
            $"'{word}' is neither a program on the PATH nor one of {kind.Name}'s house bots: {houseBots}.{hint}",
            CommandLine.UsageExitCode
        );
    }

    // Anything more than a plain word is the shell's to judge.
    private static bool CouldRun(string word, string? searchPath) =>
        word.Length > 0 && (!Names.IsValid(word) || IsProgram(word, searchPath));

    // Windows has its own rules for finding a program, and its shell will apply them.
    private static bool IsProgram(string name, string? searchPath) =>
        OperatingSystem.IsWindows()
        || (searchPath ?? "").Split(Path.PathSeparator).Any(folder => File.Exists(Path.Combine(folder, name)));
}
