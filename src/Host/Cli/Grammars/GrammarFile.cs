using System.Text;
using Fairdice.Engine.Story;
using Fairdice.Engine.Story.Language;
using Fairdice.Host.Operations;
using Fairdice.Protocol;

namespace Fairdice.Host.Cli.Grammars;

/// <summary>
/// Reads the FILE of a <c>fairdice grammar</c> command: a path, a bundled name, or <c>-</c> for standard input.
/// </summary>
internal static class GrammarFile
{
    /// <exception cref="PlainException">It is unreadable, does not parse or runs away.</exception>
    public static Grammar Load(string path, Terminal terminal)
    {
        byte[] saved = Read(path, terminal);
        var vetted = GrammarShelf.Vet(saved);
        if (vetted.Ok && SavedText.IsGuess(saved))
        {
            terminal.Error.WriteLine(
                $"note: {path} is not Unicode, so it is read as Windows-1252; if its letters look wrong, save it as UTF-8"
            );
        }

        return vetted.Value ?? throw new PlainException($"{path}: {vetted.Refusal!.Text}");
    }

    private static byte[] Read(string path, Terminal terminal)
    {
        if (!File.Exists(path) && GrammarShelf.FindBundled(path) is { } bundled)
        {
            return Encoding.UTF8.GetBytes(bundled.Text);
        }

        try
        {
            // One byte over the limit is enough to refuse a file of any size.
            using var file = path == "-" ? terminal.OpenInput() : File.OpenRead(path);
            byte[] saved = new byte[StoryLimits.SavedGrammarBytes + 1];
            return saved[..file.ReadAtLeast(saved, saved.Length, throwOnEndOfStream: false)];
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause = Directory.Exists(path) ? "it is a folder." : problem.Message;
            throw new PlainException($"Cannot read {path}: {cause}", CommandLine.UsageExitCode);
        }
    }
}
