using Fairdice.Engine;
using Fairdice.Engine.Tray;
using Fairdice.Engine.Tray.Checking;

namespace Fairdice.Host.Cli.Trays;

/// <summary>
/// <c>fairdice verify A B</c>: holds two records of one tray against each other. One may be its receipt.
/// </summary>
internal sealed class LedgerComparison
{
    private readonly Witness _witness = new();
    private readonly HashSet<(string Key, string Id)> _trays = [];

    /// <summary>False if they are not both of one tray and one key, and so cannot contradict each other.</summary>
    public bool AreOfOneTray => _trays.Count <= 1;

    public void Add(TrayIdentity? tray, CheckedLine line)
    {
        if (tray is not null && line.Header is { } header)
        {
            _trays.Add((tray.Key.ToUpperInvariant(), tray.Id));
            _witness.Add(header, line.Entry);
        }
    }

    public void Add(ReceiptReport report)
    {
        _trays.Add((report.Receipt.Key.ToUpperInvariant(), report.Receipt.Id));
        if (report.IsSound && TrayReceipt.IsOfTray(report.Receipt) && TrayReceipt.ReadEnd(report.Receipt) is { } end)
        {
            _witness.Add(end.Number, end.Hash, counts: true);
        }
    }

    /// <summary>False if they prove fraud.</summary>
    public bool Conclude(TextWriter output)
    {
        var proofs = _witness.Proofs.ToList();
        proofs.ForEach(proof => output.WriteLine($"FRAUD: {proof}."));
        if (proofs.Count > 0)
        {
            output.WriteLine("These two files prove that to anyone who knows the server's key. Keep both.");
            return false;
        }

        output.WriteLine($"The two do not contradict each other. Entries that both speak of: {_witness.Agreed}.");
        return true;
    }
}
