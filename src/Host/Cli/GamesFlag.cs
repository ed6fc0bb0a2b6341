using System.CommandLine;
using Fairdice.Engine.Games;
using Fairdice.Host.Live.Plugins;
using Fairdice.Host.Operations.Settings;
using Fairdice.Protocol;

namespace Fairdice.Host.Cli;

/// <summary>
/// <c>--games FILE.dll</c>. The commands that play many games were released with <c>--games N</c>, and take both.
/// </summary>
internal sealed class GamesFlag
{
    private const string FileHelp = "A plug-in game to load; give it once for each file. [or FAIRDICE_GAMES]";

    private readonly Terminal _terminal;
    private readonly (int Least, int Usual, int Most)? _count;
    private readonly Option<string[]> _option = new("--games") { Arity = ArgumentArity.OneOrMore };

    public GamesFlag(Command command, Terminal terminal, (int Least, int Usual, int Most)? count = null)
    {
        _terminal = terminal;
        _count = count;
        _option.HelpName = count is null ? "FILE.dll" : "N|FILE.dll";
        _option.Description = count is null
            ? FileHelp
            : $"How many games to play [default: {count.Value.Usual}]. Or: {FileHelp}";
        _option.Validators.Add(given =>
        {
            if (given.Tokens.Any(token => IsCount(token.Value) && ReadCount(token.Value) is null))
            {
                given.AddError($"--games must be a whole number from {count?.Least} to {count?.Most}.");
            }
        });
        command.Add(_option);
    }

    public int ReadCount(ParseResult parsed) =>
        Words(parsed).LastOrDefault(IsCount) is { } typed ? ReadCount(typed)!.Value : _count!.Value.Usual;

    public string[] ReadFiles(ParseResult parsed)
    {
        string[] files = [.. Words(parsed).Where(word => !IsCount(word))];
        return files.Length > 0 ? files : Setting.Split(_terminal.Variable(PluginsFeature.Files.Variable));
    }

    public KnownGames Load(ParseResult parsed) => GameFiles.Load(ReadFiles(parsed), TimeProvider.System);

    private string[] Words(ParseResult parsed) => parsed.GetValue(_option) ?? [];

    private bool IsCount(string word) =>
        _count is not null && !word.EndsWith(".dll", StringComparison.OrdinalIgnoreCase);

    private int? ReadCount(string word) => Decimals.Read(word, _count!.Value.Least, _count.Value.Most);
}
