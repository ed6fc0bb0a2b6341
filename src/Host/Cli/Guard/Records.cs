using Fairdice.ClientLib;
using Fairdice.Host.Operations;

namespace Fairdice.Host.Cli.Guard;

/// <summary>Keeps the receipts, and tells the guard's own terminal of each, and of each lie.</summary>
internal sealed class Records
{
    private readonly string _folder;
    private readonly TextWriter _output;
    private readonly TextWriter _errors;
    private volatile bool _hasCaughtLie;

    public Records(string folder, Terminal terminal)
    {
        _folder = folder;
        _output = TextWriter.Synchronized(terminal.Out);
        _errors = TextWriter.Synchronized(terminal.Error);
        try
        {
            Directory.CreateDirectory(folder);
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new PlainException($"Cannot keep receipts in {folder}: {problem.Message}");
        }
    }

    public bool HasCaughtLie => _hasCaughtLie;

    /// <summary>Saves a checked receipt, and gives a sentence that says where, or why not.</summary>
    public string Keep(string game, string id, ReadOnlySpan<byte> file)
    {
        try
        {
            string path = ReceiptText.Save(file, id, Path.GetFullPath(Path.Combine(_folder, $"{id}.json")));
            string saved = $"The receipt checks out, and is saved as {path}.";
            _output.WriteLine($"{game}: {saved}");
            return saved;
        }
        catch (PlainException problem)
        {
            _errors.WriteLine($"{game}: {problem.Message}");
            return problem.Message;
        }
    }

    /// <param name="where">A table's name, or a player's.</param>
    /// <param name="failure">A lie, or another reason to stop.</param>
    public void Report(string where, Exception failure)
    {
        if (failure is ServerFraudException)
        {
            _hasCaughtLie = true;
        }

        _errors.WriteLine($"{where}: {failure.Message}");
    }
}
