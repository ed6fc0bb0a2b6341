using Fairdice.Protocol.Tray;

namespace Fairdice.Engine.Tray.Serving;

/// <summary>Numbers, signs and stores a tray's entries. Nothing else moves the head.</summary>
internal sealed class Scribe(TrayIdentity tray, TrayState state, ITrayTable table)
{
    public int NextNumber => state.Head.Number + 1;

    public TrayLine.Call Call(string name, string text) => new(NextNumber, Header.WriteTime(table.Stamp), name, text);

    /// <summary>Makes a whole entry that needs no chance.</summary>
    public void Enter(string name, Act act)
    {
        var call = Call(name, act.ToString());
        table.Tell(call.ToEvent());
        state.Board.Apply(Sign(call, state.Head.Next, []).Header, act);
    }

    public (Header Header, string Signature) Sign(TrayLine.Call call, string next, IReadOnlyList<Pledge> pledges)
    {
        var header = new Header(tray.Id, call.Number, state.Head.Hash, call.Time, call.Name, call.Text, next, pledges);
        string signature = table.Key.Sign(header.ToBytes());
        state.Head = header.ToHead();
        state.LastEntryAt = table.Now;
        table.Store(header.Number, tray.Certify(header, signature));
        table.TellAll(header.ToSigningLines(signature));
        return (header, signature);
    }
}

/// <summary>Says several of the tray's lines at once.</summary>
internal static class TrayTableExtensions
{
    public static void TellAll(this ITrayTable table, IEnumerable<TrayLine> lines)
    {
        foreach (var line in lines)
        {
            table.Tell(line.ToEvent());
        }
    }
}
