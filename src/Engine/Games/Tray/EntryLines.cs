using Fairdice.Engine.Notation;
using Fairdice.Protocol.Tray;

namespace Fairdice.Engine.Tray;

/// <summary>The lines of one entry as they come in, from its call on. It judges none of them.</summary>
internal sealed class EntryLines(TrayLine.Call call)
{
    private readonly List<TrayLine> _all = [call];

    public TrayLine.Call Call => call;

    /// <summary>The call, and each line that has been added.</summary>
    public IReadOnlyList<TrayLine> All => _all;

    public Act Act { get; } = Act.Read(call.Text);

    public List<Pledge> Pledges { get; } = [];

    public TrayLine.Signed? Signed { get; private set; }

    public List<TrayLine.Revealed> Reveals { get; } = [];

    public TrayLine.Secret? Secret { get; private set; }

    public List<Total> Totals { get; } = [];

    public IReadOnlyList<string>? Void { get; private set; }

    /// <summary>Null unless this is a roll whose dice are known.</summary>
    public DiceRoll? Dice => ((Secret is null ? Act : Act.Read(Secret.Text)) as Act.Roll)?.Dice;

    public bool HasAllReveals => Signed is not null && Reveals.Count == Pledges.Count;

    public bool HasAllTotals => Totals.Count > 0 && Totals.Count >= Dice?.Parts.Sum(part => part.Times);

    /// <summary>Whether all that everyone is told of it has come.</summary>
    public bool HasEnded =>
        Void is not null
        || Act switch
        {
            Act.Roll => HasAllTotals,
            { NeedsChance: true } => HasAllReveals,
            _ => Signed is not null,
        };

    /// <summary>The entry that a line adds to, or null if it is of another kind.</summary>
    public static int? NumberOf(TrayLine line) =>
        line switch
        {
            TrayLine.Pledged pledged => pledged.Number,
            TrayLine.Signed signed => signed.Number,
            TrayLine.Revealed revealed => revealed.Number,
            TrayLine.Secret secret => secret.Number,
            TrayLine.Total total => total.Number,
            TrayLine.Voided voided => voided.Number,
            _ => null,
        };

    /// <summary>False, and nothing changes, if the line cannot come next.</summary>
    public bool TryAdd(TrayLine line)
    {
        if (!TryTake(line))
        {
            return false;
        }

        _all.Add(line);
        return true;
    }

    private bool TryTake(TrayLine line)
    {
        if (NumberOf(line) != call.Number || Void is not null)
        {
            return false;
        }

        switch (line)
        {
            case TrayLine.Pledged pledged when Signed is null && Pledges.Count <= TrayLimits.Members:
                Pledges.Add(new Pledge(pledged.Name, pledged.Digest));
                return true;
            case TrayLine.Signed signed when Signed is null:
                Signed = signed;
                return true;
            case TrayLine.Revealed revealed when Signed is not null && IsNextToReveal(revealed.Name):
                Reveals.Add(revealed);
                return true;
            case TrayLine.Secret secret when HasAllReveals && Act is Act.HiddenRoll && Secret is null:
                Secret = secret;
                return true;
            case TrayLine.Total total when HasAllReveals && Dice is not null && !HasAllTotals:
                Totals.Add(new Total(total.Value, total.Detail));
                return true;
            case TrayLine.Voided voided when Signed is not null && Reveals.Count == 0:
                Void = voided.Names;
                return true;
            default:
                return false;
        }
    }

    /// <summary>What the lines claim, once the entry is signed.</summary>
    public Certificate ToCertificate(TrayIdentity tray, string previous)
    {
        var header = new Header(tray.Id, call.Number, previous, call.Time, call.Name, call.Text, Signed!.Next, Pledges);
        string?[] usertexts = [.. Reveals.Select(revealed => revealed.Usertext)];
        if (Secret is not null && usertexts is [null, ..])
        {
            usertexts[0] = Secret.Usertext;
        }

        return tray.Certify(header, Signed.Signature) with
        {
            Usertexts = usertexts.Length > 0 ? usertexts : null,
            Hidden = Secret is null ? null : new Unveiling(Secret.Salt, Secret.Text),
            Totals = Totals.Count > 0 ? [.. Totals] : null,
            Void = Void,
        };
    }

    private bool IsNextToReveal(string name) => Pledges.ElementAtOrDefault(Reveals.Count)?.Name == name;
}
