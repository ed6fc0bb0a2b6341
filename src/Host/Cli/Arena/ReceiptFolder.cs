using Fairdice.Host.Operations;
using Fairdice.Protocol;

namespace Fairdice.Host.Cli.Arena;

/// <summary>
/// Where a run keeps its receipts. The names sort by game, and hold the receipt's ID so that a second run overwrites
/// nothing.
/// </summary>
internal sealed class ReceiptFolder
{
    private readonly string _path;
    private readonly int _digits;

    /// <exception cref="PlainException">The folder cannot be made.</exception>
    public ReceiptFolder(string path, int games)
    {
        _path = path;
        _digits = Decimals.Write(games).Length;
        Try(() => Directory.CreateDirectory(path));
    }

    public void Save(GameOutcome game, byte[] receipt)
    {
        string number = Decimals.Write(game.Number).PadLeft(_digits, '0');
        Try(() => File.WriteAllBytes(Path.Combine(_path, $"{number}-{game.ReceiptId}.json"), receipt));
    }

    private void Try(Action write)
    {
        try
        {
            write();
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new PlainException($"Cannot save receipts in '{_path}': {problem.Message}");
        }
    }
}
