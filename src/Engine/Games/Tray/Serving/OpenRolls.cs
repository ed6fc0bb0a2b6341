using Fairdice.Protocol;
using Fairdice.Protocol.Tray;

namespace Fairdice.Engine.Tray.Serving;

/// <summary>
/// The second half of a roll: the reveals, and then its totals or its void. Hidden rolls are opened here too.
/// </summary>
internal sealed class OpenRolls(TrayIdentity tray, TrayState state, ITrayTable table, Presence presence)
{
    public DateTimeOffset? Deadline => state.Open.Min(roll => (DateTimeOffset?)roll.Since) + tray.Rules.Deadline;

    public void Add(SignedRoll roll, string[] lacking)
    {
        if (lacking.Length > 0)
        {
            Void(roll, lacking);
            return;
        }

        state.Open.Add(roll);
        CompleteIfAllAreIn(roll);
    }

    /// <summary>A reveal that comes late or again changes nothing.</summary>
    public TrayReply Take(string sender, TrayCommand.Reveal reveal)
    {
        if (reveal.Number > state.Head.Number)
        {
            return Refusal.OutOfOrder($"entry {reveal.Number} is not signed yet; reveal only after `signed`");
        }

        if (state.Open.Find(open => open.Header.Number == reveal.Number) is not { } roll)
        {
            return TrayReply.Nothing;
        }

        int place = roll.Header.Pledges.ToList().FindIndex(pledge => Names.Same(pledge.Name, sender));
        if (place < 1)
        {
            return Refusal.NotAllowed($"roll {reveal.Number} holds no pledge of yours");
        }

        var (name, digest) = roll.Header.Pledges[place];
        if (Formulas.Digest(tray.Id, name, reveal.Usertext) != digest)
        {
            return Refusal.NotAllowed(
                $"that usertext does not match your pledge for roll {reveal.Number}; a digest is SHA-256 of `ID {name} USERTEXT`"
            );
        }

        if (roll.Usertexts[place] is not null)
        {
            return TrayReply.Nothing;
        }

        roll.Usertexts[place] = reveal.Usertext;
        CompleteIfAllAreIn(roll);
        return TrayReply.Done;
    }

    public void VoidOverdue()
    {
        foreach (var roll in state.Open.FindAll(open => open.Since + tray.Rules.Deadline <= table.Now))
        {
            string[] missing =
            [
                .. roll.Header.Pledges.Where((_, place) => roll.Usertexts[place] is null).Select(pledge => pledge.Name),
            ];
            state.Open.Remove(roll);
            Array.ForEach(missing, name => presence.MarkAway(name));
            Void(roll, missing);
        }
    }

    public Result<SignedRoll> FindHidden(string roller, int number)
    {
        if (state.Hidden.Find(hidden => hidden.Header.Number == number) is not { } roll)
        {
            return new Refusal(
                ErrorCodes.NotFound,
                $"entry {number} is not among the latest {TrayLimits.HiddenRolls} complete rolls that are still hidden"
            );
        }

        return Names.Same(roll.Header.Name, roller)
            ? roll
            : Refusal.NotAllowed($"only {roll.Header.Name}, who made roll {number}, may see or unhide it");
    }

    /// <summary>What only its roller is told of a hidden roll.</summary>
    public IEnumerable<TableEvent> SecretLinesOf(SignedRoll roll) =>
        CertifyInFull(roll).ToResultLines(roll.Header.Number).Select(line => line.ToEvent());

    public void Unhide(SignedRoll roll)
    {
        var certificate = CertifyInFull(roll);
        state.Hidden.Remove(roll);
        table.Store(roll.Header.Number, certificate);
        table.TellAll(certificate.ToResultLines(roll.Header.Number));
    }

    private void CompleteIfAllAreIn(SignedRoll roll)
    {
        if (roll.Usertexts.Contains(null))
        {
            return;
        }

        state.Open.Remove(roll);
        if (state.Board.Decks.Exists(deck => deck.Number == roll.Header.Number))
        {
            state.DeckSecrets[roll.Header.Number] = roll.Usertexts[0]!;
            state.Board.EndShuffle(roll.Header.Number, Formulas.Mix(roll.Header, roll.Usertexts));
            End(roll, CertifyInPart(roll));
            return;
        }

        if (roll.Hidden is null)
        {
            End(roll, CertifyInFull(roll));
            return;
        }

        End(roll, CertifyInPart(roll));
        if (roll.IsOrphan)
        {
            return;
        }

        foreach (var line in SecretLinesOf(roll))
        {
            table.Tell(roll.Header.Name, line);
        }

        state.Hidden.Add(roll);
        if (state.Hidden.Count > TrayLimits.HiddenRolls)
        {
            state.Hidden.RemoveAt(0);
        }
    }

    private void Void(SignedRoll roll, string[] missing)
    {
        state.Board.EndShuffle(roll.Header.Number, mix: null);
        End(roll, tray.Certify(roll.Header, roll.Signature) with { Void = missing });
        int afterOtherVoids = state.Queue.TakeWhile(errand => errand.Act is Act.Voiding).Count();
        var record = Wish.For(new Act.Voiding(roll.Header.Number, missing));
        state.Queue.Insert(afterOtherVoids, new Errand(Names.Server, record));
    }

    private void End(SignedRoll roll, Certificate certificate)
    {
        table.Store(roll.Header.Number, certificate);
        table.TellAll(certificate.ToEndingLines(roll.Header));
    }

    private Certificate CertifyInPart(SignedRoll roll) =>
        tray.Certify(roll.Header, roll.Signature) with
        {
            Usertexts = [null, .. roll.Usertexts[1..]],
        };

    private Certificate CertifyInFull(SignedRoll roll) =>
        tray.Certify(roll.Header, roll.Signature).Complete(roll.Usertexts!, roll.Hidden);
}
