using Fairdice.Protocol;
using Fairdice.Protocol.Tray;

namespace Fairdice.Engine.Tray;

/// <summary>Answers <c>history request</c> from stored certificates. A tray itself has forgotten them.</summary>
internal static class LedgerHistory
{
    /// <summary>How many entries to read for a request.</summary>
    public static int SizeOf(TrayCommand.HistoryRequest request) =>
        Math.Min(request.To - request.From, TrayLimits.HistoryPage - 1) + 1;

    public static List<TableEvent> Answer(TrayCommand.HistoryRequest request, IEnumerable<string> certificates)
    {
        var lines = new List<TrayLine>();
        int last = 0;
        foreach (var certificate in certificates.Select(Certificate.Read))
        {
            var header = Header.Read(certificate.Header) ?? throw new FormatException("A stored header is damaged.");
            if (last == 0)
            {
                lines.Add(new TrayLine.HistoryBegin(header.Number, header.Previous));
            }

            TrayLine[] own =
            [
                header.ToCall(),
                .. header.ToSigningLines(certificate.Signature),
                .. certificate.ToEndingLines(header),
            ];
            lines.AddRange(own.Select(line => new TrayLine.Past(line)));
            last = header.Number;
        }

        if (last == 0)
        {
            return [new TableEvent.Refused(new Refusal(ErrorCodes.NotFound, $"there is no entry {request.From} yet"))];
        }

        return [.. lines.Append(new TrayLine.HistoryEnd(last)).Select(line => line.ToEvent())];
    }
}
