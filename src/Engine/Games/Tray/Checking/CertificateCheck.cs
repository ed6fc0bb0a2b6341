using Fairdice.Engine.Fairness;
using Fairdice.Protocol;
using static Fairdice.Engine.Tray.Checking.LedgerFaultException;

namespace Fairdice.Engine.Tray.Checking;

/// <summary>
/// All that can be checked of one entry by itself. Each method throws <see cref="LedgerFaultException"/>.
/// </summary>
internal static class CertificateCheck
{
    /// <summary>Gives the header, if this tray's key has signed it and it has the shape of its kind.</summary>
    public static Header ReadHeader(TrayIdentity tray, Certificate certificate)
    {
        var header = Header.Read(certificate.Header);
        ThrowIf(header is null, "a header is not in the form that a tray signs");
        string entry = $"entry {header.Number}";
        ThrowIf(
            !SigningKey.Verify(tray.Key, header.ToBytes(), certificate.Signature),
            $"the signature of {entry} does not match its header"
        );
        ThrowIf(header.Id != tray.Id, $"{entry} belongs to another tray");
        ThrowIf(header.Number == 1 && header.Previous != tray.FirstPrevious, "entry 1 does not follow from the seed");

        var act = Act.Read(header.Text);
        if (act.NeedsChance)
        {
            int names = header.Pledges.DistinctBy(pledge => pledge.Name, Names.Comparer).Count();
            ThrowIf(header.Pledges is not [{ Name: Names.Server }, ..], $"{entry} lacks the server's own pledge");
            ThrowIf(names < header.Pledges.Count, $"{entry} holds two pledges of one name");
            ThrowIf(header.Next == header.Pledges[0].Digest, $"{entry} promises the server's secret for a second roll");
        }

        ThrowIf(
            act is not Act.Unknown && !act.NeedsChance && header.Pledges.Count > 0,
            $"{entry} is no roll, but holds pledges"
        );
        return header;
    }

    /// <summary>Checks what a certificate says beside its header, and works out the results.</summary>
    public static TrayEntry ReadEntry(Header header, Certificate certificate)
    {
        var act = Act.Read(header.Text);
        var entry = new TrayEntry(header.Number, Header.ReadTime(header.Time)!.Value, header.Name, header.Text)
        {
            WasHidden = act is Act.HiddenRoll,
            Contributors = [.. header.Pledges.Select(pledge => pledge.Name)],
        };
        if (act is Act.Unknown)
        {
            return entry with { State = TrayEntryState.Unchecked };
        }

        bool showsResult = certificate.Totals is not null || certificate.Hidden is not null;
        if (certificate.Usertexts is { } usertexts)
        {
            ThrowIf(!act.NeedsChance, $"entry {header.Number} is no roll, but has secrets");
            ThrowIf(certificate.Void is not null, $"roll {header.Number} is both complete and void");
            CheckUsertexts(header, usertexts);
            return ReadRoll(header, certificate, entry);
        }

        ThrowIf(showsResult, $"entry {header.Number} has a result without the secrets that gave it");
        if (certificate.Void is { } missing)
        {
            ThrowIf(!act.NeedsChance, $"entry {header.Number} is no roll, and cannot be void");
            bool namesMembers =
                missing.Count > 0 && missing.All(name => Names.IsValid(name) && !Names.IsReserved(name));
            ThrowIf(!namesMembers, $"the void of roll {header.Number} does not name the members who were missing");
            return entry with { State = TrayEntryState.Void, Missing = missing };
        }

        return act.NeedsChance ? entry with { State = TrayEntryState.Open } : entry;
    }

    public static bool Unveils(string id, Unveiling hidden, Act act) =>
        act is Act.HiddenRoll roll
        && Hex.IsHex(hidden.Salt, 64)
        && Formulas.Veil(id, hidden.Salt, hidden.Text) == roll.Veil;

    private static void CheckUsertexts(Header header, IReadOnlyList<string?> usertexts)
    {
        ThrowIf(usertexts.Count != header.Pledges.Count, $"roll {header.Number} lacks one secret for each pledge");
        foreach (var ((name, digest), usertext) in header.Pledges.Zip(usertexts))
        {
            bool isKeptBack = usertext is null && name == Names.Server;
            bool matches = Hex.IsHex(usertext, 64) && Formulas.Digest(header.Id, name, usertext!) == digest;
            ThrowIf(!isKeptBack && !matches, $"the secret of {name} in roll {header.Number} does not match its pledge");
        }
    }

    private static TrayEntry ReadRoll(Header header, Certificate certificate, TrayEntry entry)
    {
        string roll = $"roll {header.Number}";
        if (Act.Read(header.Text) is BoardAct.Shuffle)
        {
            bool showsOrder =
                certificate.Usertexts![0] is not null
                || (certificate.Totals ?? (object?)certificate.Hidden) is not null;
            ThrowIf(showsOrder, $"the shuffle {header.Number} gives away its deck before the audit");
            return entry with { Mix = Formulas.Mix(header, certificate.Usertexts) };
        }

        if (certificate.Usertexts![0] is null)
        {
            bool showsNothing = certificate.Totals is null && certificate.Hidden is null;
            ThrowIf(!entry.WasHidden || !showsNothing, $"{roll} lacks the server's secret");
            return entry with { State = TrayEntryState.Hidden };
        }

        ThrowIf(entry.WasHidden && certificate.Hidden is null, $"{roll} is opened without its salt and its dice");
        ThrowIf(
            certificate.Hidden is { } hidden && !Unveils(header.Id, hidden, Act.Read(header.Text)),
            $"the dice shown for {roll} are not those that its header hides"
        );

        string text = certificate.Hidden?.Text ?? header.Text;
        if (Act.Read(text) is not Act.Roll { Dice: var dice })
        {
            return entry with { State = TrayEntryState.Unchecked };
        }

        var results = dice.Roll(new DrawRandom(Formulas.Key(header.Id, header.Name, text, certificate.Usertexts!)));
        var totals = results.Select(result => new Total(result.Value, result.Detail));
        ThrowIf(
            !totals.SequenceEqual(certificate.Totals ?? []),
            $"the totals of {roll} do not follow from its secrets"
        );
        return entry with { Text = text, Results = [.. results.Select(result => new TrayResult(result))] };
    }
}
