using Fairdice.Protocol;
using Fairdice.Protocol.Tray;

namespace Fairdice.Engine.Tray.Serving;

/// <summary>
/// How a tray stands, for whoever joins, rejoins or watches. It is as short after a million entries as after one.
/// </summary>
internal sealed class Recap(TrayIdentity tray, TrayState state, Croupier croupier)
{
    /// <summary><paramref name="reader"/> is null for a spectator.</summary>
    public List<TableEvent> For(string? reader)
    {
        List<TableEvent> lines = [new TableEvent.TermsFixed(tray.Terms), new TableEvent.Seed(tray.Seed)];
        lines.AddRange(Standing(reader).Concat(Rolls(reader)).Select(line => line.ToEvent()));
        if (reader is not null && state.IsMaker(reader))
        {
            lines.AddRange(Knocks());
        }

        return lines;
    }

    public IEnumerable<TableEvent> Knocks() => state.Knocks.Select(knock => new TableEvent.JoinAsked(knock.Name));

    private IEnumerable<TrayLine> Standing(string? reader)
    {
        yield return state.Head;
        foreach (var member in state.Members)
        {
            if (member.Mode is { } mode)
            {
                yield return new TrayLine.Member(member.Name, mode, member.IsHere);
            }
        }

        foreach (var line in state.Board.ToLines().Concat(croupier.HandOf(reader)))
        {
            yield return line;
        }

        yield return new TrayLine.Maker(state.Maker ?? Names.House);
        yield return new TrayLine.Locked(state.IsLocked);
    }

    private List<TrayLine> Rolls(string? reader)
    {
        var lines = new List<TrayLine>();
        foreach (var roll in state.Open)
        {
            lines.Add(new TrayLine.Open(roll.Header.Number, roll.Header.Previous));
            AddCall(roll.Header.ToCall(), roll.IsOrphan ? null : roll.Hidden);
            lines.AddRange(roll.Header.ToSigningLines(roll.Signature));
        }

        if (state.Gathering is { } gathering)
        {
            AddCall(gathering.Call, gathering.Hidden);
        }

        return lines;

        void AddCall(TrayLine.Call call, Unveiling? hidden)
        {
            if (hidden is not null && Names.Same(call.Name, reader))
            {
                lines.Add(new TrayLine.Hidden(call.Number, hidden.Salt, hidden.Text));
            }

            lines.Add(call);
        }
    }
}
