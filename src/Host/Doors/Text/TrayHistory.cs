using Fairdice.Engine.Fairness;
using Fairdice.Engine.Tray;
using Fairdice.Host.Storage;
using Fairdice.Protocol;
using Fairdice.Protocol.Tray;

namespace Fairdice.Host.Doors.Text;

/// <summary>
/// One connection's way into the ledgers of its trays. Whoever knows a tray's ID may read its ledger, so it is enough
/// to have been sent the seed, and the store can answer on any node without the tray.
/// </summary>
internal sealed class TrayHistory
{
    private const int MostTrays = 1000;

    private readonly OrderedDictionary<string, string> _ids = new(Names.Comparer);

    public static async Task<IReadOnlyList<TableEvent>> AnswerAsync(IStore store, string id, Move move)
    {
        var command = TrayParser.ReadCommand(move)!.Value;
        if (command.Value is not TrayCommand.HistoryRequest request)
        {
            return [new TableEvent.Refused(command.Refusal!)];
        }

        try
        {
            return await Task.Run(() =>
            {
                var entries = store.ReadLedger(id, request.From, LedgerHistory.SizeOf(request));
                return LedgerHistory.Answer(request, entries.Select(entry => entry.Text));
            });
        }
        catch (System.Data.Common.DbException)
        {
            return [new TableEvent.Refused(Journal.Unavailable)];
        }
    }

    /// <summary>Takes the terms and the seed that the connection is sent, in that order.</summary>
    public void See(string game, TableEvent line)
    {
        lock (_ids)
        {
            if (line is TableEvent.Seed seed && _ids.ContainsKey(game))
            {
                _ids[game] = SharedText.IdOf(seed.SharedText);
            }
            else if (line is TableEvent.TermsFixed announced)
            {
                _ids.Remove(game);
                if (TrayTerms.AreIn(announced.Terms))
                {
                    Add(game);
                }
            }
        }
    }

    public string? IdOf(string game)
    {
        lock (_ids)
        {
            return _ids.GetValueOrDefault(game);
        }
    }

    private void Add(string game)
    {
        if (_ids.Count == MostTrays)
        {
            _ids.RemoveAt(0);
        }

        _ids.Add(game, "");
    }
}
