using Fairdice.ClientLib;
using Fairdice.Engine;
using Fairdice.Engine.Tray;
using Fairdice.Host.Operations;
using Fairdice.Protocol;

namespace Fairdice.Host.Cli;

/// <summary>
/// Explains and saves receipts. What a receipt says is a stranger's text, and is cleaned for the terminal.
/// </summary>
internal static class ReceiptText
{
    private const int NamesShown = 12;
    private const int LongestLine = 4000;

    /// <summary>The checks, then the account of the game, and then what can be concluded.</summary>
    public static IEnumerable<string> Explain(ReceiptReport report, IEnumerable<string> account)
    {
        var receipt = report.Receipt;
        string[] lines =
        [
            $"Receipt {receipt.Id}: table {receipt.Game}, hosted by {receipt.Host}.",
            .. report.Checks.Select(check => $"  {MarkOf(check)} {check.Name, -10} {check.Text}"),
            .. account,
            .. Caveats(report),
            Conclusion(report),
        ];
        return lines.Select(line => WireText.Excerpt(line, LongestLine));
    }

    /// <summary>Saves a finished table's receipt, says what was checked, and gives the exit code.</summary>
    public static int Conclude(TableResult result, string? path, TextWriter output, bool isHost = false)
    {
        if (result.Receipt is not { } receipt)
        {
            output.WriteLine(
                "You left before the table ended, so there is no receipt yet, and nothing is shown to be fair."
            );
            return 1;
        }

        output.WriteLine(
            path is null
                ? $"Receipt {receipt.Id} checks out."
                : $"The receipt checks out, and is saved as {Save(result.ReceiptFile.Span, receipt.Id, path)}."
        );
        if (result.Verdict != Verdict.Fair)
        {
            return 1;
        }

        if (result.Report!.IsInsecure)
        {
            output.WriteLine("This is a test server, whose secrets anyone can work out, so that proves nothing.");
        }
        else if (!result.IsProved)
        {
            output.WriteLine(
                "You had no seat, so no secret of yours was in it: only those who had one know that it was fair."
            );
        }

        return result.IsProved || isHost ? 0 : 1;
    }

    public static string Save(ReadOnlySpan<byte> file, string id, string path)
    {
        string target = Directory.Exists(path) ? Path.Combine(path, $"{id}.json") : path;
        try
        {
            File.WriteAllBytes(target, file);
            return target;
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            throw new PlainException(
                $"Cannot save the receipt ({problem.Message.TrimEnd('.')}); the server still has it as {id}."
            );
        }
    }

    private static string MarkOf(ReceiptCheck check) =>
        check switch
        {
            { Passed: true } => "ok  ",
            { IsSkipped: true } => "??  ",
            _ => "FAIL",
        };

    private static IEnumerable<string> Caveats(ReceiptReport report)
    {
        var receipt = report.Receipt;
        var committed = receipt.Seats.Skip(1).Where(seat => seat.Digest is not null).ToList();
        var trusting = receipt.Seats.Skip(1).Where(seat => seat.Digest is null).ToList();
        bool isTray = TrayReceipt.IsOfTray(receipt);
        if (!isTray)
        {
            yield return committed.Count == 0
                ? "No player committed a secret, so the server alone made this game's chance."
                : $"Committed: {NameAll(committed)}.";
        }

        if (trusting.Count > 0)
        {
            yield return $"Trusting, with no secret of their own: {NameAll(trusting)}.";
        }

        if (!report.Checks.Any(check => check.Name == "key"))
        {
            yield return "The key was not pinned, so anyone could have made this receipt; pass --key to name the signer.";
        }

        if (receipt.Previous is not null)
        {
            yield return $"An earlier table had this name; its receipt is {receipt.Previous}.";
        }

        if (report.IsSound && Accusation.AccusedIn(receipt) is { } accused)
        {
            yield return $"A server can make up a wrong secret. Only {accused.Name} knows whether this one was really sent.";
        }

        if (report.IsFair && !isTray)
        {
            yield return "A server can make up a consistent game. Hold this one against what you saw.";
        }
    }

    private static string Conclusion(ReceiptReport report) =>
        report switch
        {
            { IsPartial: true } =>
                "NOT CHECKED IN FULL: nothing was found wrong, but the game is missing. Load it with --games.",
            { IsSound: false } => "NOT SOUND: do not rely on this receipt.",
            { Receipt.Verdict: Verdict.Fraud } =>
                $"The receipt is sound, and the game ended in fraud: {report.Receipt.Reason}.",
            { Receipt.Verdict: Verdict.Fail } =>
                $"The receipt is sound, and the game ended in failure: {report.Receipt.Reason}.",
            { IsInsecure: true } => "NOT FAIR: the server ran with an insecure seed, so its secrets could be foreseen.",
            _ when TrayReceipt.IsOfTray(report.Receipt) =>
                "The receipt is sound. It says only where the tray ended: its ledger has the rolls.",
            _ => "The receipt is sound, and the game was fair.",
        };

    private static string NameAll(List<ReceiptSeat> seats) =>
        string.Join(", ", seats.Take(NamesShown).Select(seat => $"{seat.Name} (seat {seat.Seat})"))
        + (seats.Count > NamesShown ? $" and {seats.Count - NamesShown} more" : "");
}
