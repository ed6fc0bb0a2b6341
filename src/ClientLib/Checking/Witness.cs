using Fairdice.ClientLib.Checking.Games;
using Fairdice.Engine;
using Fairdice.Engine.Games;
using Fairdice.Engine.Rules;
using Fairdice.Protocol;
using static Fairdice.ClientLib.ServerFraudException;

namespace Fairdice.ClientLib.Checking;

/// <summary>
/// Remembers what a player or a spectator was shown. A receipt alone proves only that some game was consistent, so this
/// demands that replaying it gives those very lines, in that order.
/// </summary>
internal sealed class Witness(KnownGames games)
{
    private readonly List<TableEvent> _play = [];
    private Terms _terms = Terms.Empty;
    private string? _seed;
    private int? _size;
    private TableEvent.Finish? _finish;

    public void See(TableEvent line)
    {
        switch (line)
        {
            case TableEvent.TermsFixed terms:
                _terms = terms.Terms;
                break;
            case TableEvent.Seed seed:
                _seed = seed.SharedText;
                break;
            case TableEvent.Size size:
                _size = size.Players;
                break;
            case TableEvent.Finish finish:
                _finish = finish;
                break;
            case var _ when IsReplayed(line):
                _play.Add(line);
                break;
        }
    }

    /// <summary>
    /// Verifies the receipt, and holds it against the lines for one seat, or for a spectator in seat 0.
    /// </summary>
    public ReceiptReport CheckReceipt(byte[] file, string? serverKey, int seat)
    {
        var replayed = new List<TableEvent>();
        var report = ReceiptVerifier.Verify(file, serverKey, myDigest: null, games, (hearer, line) =>
        {
            if ((hearer == Match.Everyone || hearer == seat) && IsReplayed(line))
            {
                replayed.Add(line);
            }
        });
        ThrowIfUnsound(report);

        var receipt = report.Receipt;
        ThrowIf(receipt.Seed != _seed || receipt.Terms != _terms.ToString(), "its receipt is for another table");
        ThrowIf(new TableEvent.Finish(receipt.Verdict, receipt.Reason) != _finish, "its receipt gives another verdict");
        ThrowIf(_size is { } size && receipt.Seats.Count != size + 1, "its receipt has another number of players");
        if (receipt.Verdict == Verdict.Fair)
        {
            Compare(_play, replayed);
        }
        else
        {
            CompareUpToStop(replayed);
        }

        return report;
    }

    private static void Compare(List<TableEvent> seen, List<TableEvent> replayed)
    {
        for (int index = 0; index < Math.Max(seen.Count, replayed.Count); index++)
        {
            string? shown = seen.ElementAtOrDefault(index)?.ToString().TrimEnd(' ');
            string? due = replayed.ElementAtOrDefault(index)?.ToString().TrimEnd(' ');
            if (shown != due)
            {
                throw new ServerFraudException($"it showed {Quote(shown)} where its receipt gives {Quote(due)}");
            }
        }
    }

    // A table can fail in the middle of a move. It then tells no more of it, and unseals what it has.
    private void CompareUpToStop(List<TableEvent> replayed)
    {
        var seen = _play.FindAll(line => line is not TableEvent.Unseal);
        if (seen is [.., TableEvent.StandIn])
        {
            seen.RemoveAt(seen.Count - 1);
        }

        Compare(seen, [.. replayed.Where(line => line is not TableEvent.Unseal).Take(seen.Count)]);
    }

    private bool IsReplayed(TableEvent line) =>
        line
            is TableEvent.Seated
                or TableEvent.Outcome
                or TableEvent.UsertextOf
                or TableEvent.Draw
                or TableEvent.Share
                or TableEvent.Unseal
                or TableEvent.StandIn
                or TableEvent.Result
        || GameProof.IsPlay(_terms["rules"], line);
}
