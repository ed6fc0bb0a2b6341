using Fairdice.Engine;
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
    public static Entrant[] ReadAll(IReadOnlyList<string> words, GameKind kind, string? searchPath) =>
        [
            .. words.Select(
                (word, index) =>
                {
                    var houseBot = kind.FindHouseBot(word);
                    if (houseBot is null && (word.Length == 0 || (Names.IsValid(word) && !IsProgram(word, searchPath))))
                    {
                        throw new PlainException(
                            $"'{word}' is neither a program on the PATH nor one of {kind.Name}'s house bots: {string.Join(", ", kind.HouseBots.Select(bot => bot.Name))}."
                                + (File.Exists(word) ? $" To run that file, write ./{word}." : ""),
                            CommandLine.UsageExitCode
                        );
                    }

                    int copy = words.Take(index + 1).Count(other => other == word);
                    return new Entrant(WireText.Clean(copy == 1 ? word : $"{word} #{copy}"), word, houseBot);
                }
            ),
        ];

    public IContestant Start(Invitation invitation) =>
        HouseBot is null ? new OutsideProgram(Word, invitation) : new HouseContestant(HouseBot(), invitation);

    // Windows has its own rules for finding a program, and its shell will apply them.
    private static bool IsProgram(string name, string? searchPath) =>
        OperatingSystem.IsWindows()
        || (searchPath ?? "").Split(Path.PathSeparator).Any(folder => File.Exists(Path.Combine(folder, name)));
}
