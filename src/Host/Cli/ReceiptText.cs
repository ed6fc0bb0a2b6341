using Fairdice.ClientLib;
using Fairdice.Engine;
using Fairdice.Host.Operations;
using Fairdice.Protocol;

namespace Fairdice.Host.Cli;

/// <summary>Explains and saves receipts. Anything from a receipt is a stranger's text, and is cleaned before it reaches the terminal.</summary>
internal static class ReceiptText
{
    private const int NamesShown = 12;

    public static IEnumerable<string> Explain(ReceiptReport report)
    {
        var receipt = report.Receipt;
        var players = receipt.Seats.Skip(1).ToList();
        var (committed, trusting) = (
            players.FindAll(seat => seat.Digest is not null),
            players.FindAll(seat => seat.Digest is null)
        );
        string?[] lines =
        [
            $"Receipt {receipt.Id}: table {receipt.Game}, hosted by {receipt.Host}.",
            .. report.Checks.Select(check => $"  {(check.Passed ? "ok  " : "FAIL")} {check.Name, -10} {check.Text}"),
            committed.Count == 0
                ? "No player committed a secret, so the server alone made this game's chance."
                : $"Committed: {NameAll(committed)}.",
            trusting.Count == 0 ? null : $"Trusting, with no secret of their own: {NameAll(trusting)}.",
            report.Checks.Any(check => check.Name == "key")
                ? null
                : "The key was not pinned, so anyone could have made this receipt; pass --key to name the signer.",
            receipt.Previous is null ? null : $"An earlier table had this name; its receipt is {receipt.Previous}.",
            !report.IsSound ? "NOT SOUND: do not rely on this receipt."
            : receipt.Verdict != Verdict.Fair
                ? $"The receipt is sound, and the game ended in {(receipt.Verdict == Verdict.Fraud ? "fraud" : "failure")}: {receipt.Reason}."
            : report.IsInsecure ? "NOT FAIR: the server ran with an insecure seed, so its secrets could be foreseen."
            : "The receipt is sound, and the game was fair.",
        ];
        return lines.OfType<string>().Select(line => WireText.Excerpt(line, 2000));
    }

    /// <summary>Saves a finished table's receipt, says so, and gives the exit code.</summary>
    public static int Conclude(TableResult result, string? path, TextWriter output)
    {
        if (result.Receipt is not { } receipt)
        {
            output.WriteLine("You left before the table ended, so there is no receipt yet.");
            return 0;
        }

        if (path is not null)
        {
            path = Directory.Exists(path) ? Path.Combine(path, $"{receipt.Id}.json") : path;
            try
            {
                File.WriteAllBytes(path, result.ReceiptFile.Span);
            }
            catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
            {
                throw new PlainException(
                    $"Cannot save the receipt ({problem.Message.TrimEnd('.')}); the server still has it as {receipt.Id}."
                );
            }
        }

        output.WriteLine(
            path is null ? $"Receipt {receipt.Id} checks out." : $"The receipt checks out, and is saved as {path}."
        );
        return result.Verdict == Verdict.Fair ? 0 : 1;
    }

    private static string NameAll(List<ReceiptSeat> seats) =>
        string.Join(", ", seats.Take(NamesShown).Select(seat => $"{seat.Name} (seat {seat.Seat})"))
        + (seats.Count > NamesShown ? $" and {seats.Count - NamesShown} more" : "");
}
