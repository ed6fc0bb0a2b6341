using Fairdice.Engine.Fairness;
using Fairdice.Engine.Tray;
using Fairdice.Engine.Tray.Checking;
using Fairdice.Engine.Tray.Playing;
using Fairdice.Protocol;
using Fairdice.Protocol.Tray;
using static Fairdice.Engine.Tray.Checking.LedgerFaultException;

namespace Fairdice.ClientLib.Tray;

/// <summary>A member's own part at a tray: what it asks for, and when it may pledge and reveal.</summary>
internal sealed class Contributor(TrayIdentity tray, string name, TrayMemory memory, ITrayDriver driver)
{
    private readonly SecretSource _secrets = new(memory.Root);

    public DeckHolder Decks { get; } = new(tray, name, memory);

    public bool IsMine(string? other) => Names.Same(other, name);

    public bool HasMySecret(Header header) =>
        header.PledgeOf(name) is { } pledge && pledge.Digest == DigestFor(header.Number, pledge.Name);

    /// <summary>The command that opens a choice of this member's, if all of its round have sealed.</summary>
    public Wish? FindDueOpening() =>
        memory
            .Chain.Board.Choices.Where(choice =>
                IsMine(choice.Name) && RoundRules.IsDue(memory.Chain.Board, choice.Round, name)
            )
            .Select(choice => memory.Seals.GetValueOrDefault(choice.Veil!))
            .FirstOrDefault(opening => opening is not null);

    /// <summary>Seals a choice, and names cards by position, so that the server is left no say in either.</summary>
    public Refusal? Ask(Wish wish, KnownFaces faces)
    {
        string tag = _secrets.Hex($"tag {memory.Chain.Since} {memory.AsksMade++}", 16);
        var asked = new Asked(tag, wish);
        switch (wish.ToAct())
        {
            case BoardAct.Seal seal:
                string salt = Convert.ToHexString(_secrets.Bytes($"seal {tray.Id} {tag}"));
                var (sealing, opening) = seal.Salted(tray.Id, Spelling() ?? name, salt);
                asked = new Asked(tag, Wish.For(sealing)) { Opening = Wish.For(opening) };
                break;
            case BoardAct.FromHand playing:
                var resolved = DeckRules.Resolve(memory.Chain.Board, name, playing, faces.Of);
                if (!resolved.Ok)
                {
                    return resolved.Refusal;
                }

                asked = new Asked(tag, Wish.For(Decks.Sign(resolved.Value, tag)));
                break;
            case BoardAct.OfDeck onDeck:
                asked = new Asked(tag, Wish.For(Decks.Sign(onDeck, tag)));
                break;
        }

        memory.Asked = asked;
        driver.Save(tray.Id, memory);
        return null;
    }

    /// <summary>The command that was asked for makes no entry.</summary>
    public void Refused(Refusal refusal)
    {
        memory.Asked = null;
        driver.Save(tray.Id, memory);
        driver.Refused(refusal);
    }

    public void Declined(TrayLine.Declined declined)
    {
        if (memory.Asked is { Number: null } asked && asked.Tag == declined.Tag)
        {
            Refused(declined.Refusal);
        }
    }

    /// <summary>
    /// Sends the command that has not been called yet, if there is one. Its tag makes a repeat harmless.
    /// </summary>
    public bool SendAsked()
    {
        if (memory.Asked is not { Number: null } asked)
        {
            return false;
        }

        driver.Send(new TrayCommand.Once(asked.Tag, asked.Wish.ToMove()).ToMove());
        return true;
    }

    /// <summary>Takes a live call, and pledges for it if it is a roll that this member can stand behind.</summary>
    /// <param name="call">It is the entry after the head.</param>
    /// <param name="hidden">What the server says that it hides, if it is this member's hidden roll.</param>
    public void Called(TrayLine.Call call, Unveiling? hidden)
    {
        ThrowIf(memory.Pledged is { } pledged && pledged != call, $"entry {call.Number} is called twice, differently");
        var act = Act.Read(call.Text);
        if (memory.Asked is { Number: null } asked && IsMine(call.Name) && Fulfils(asked.Wish, act, hidden))
        {
            memory.Asked = asked with { Number = call.Number };
        }

        bool isOwn = memory.Asked?.Number == call.Number;
        ThrowIf(
            isOwn && !(IsMine(call.Name) && Fulfils(memory.Asked!.Wish, act, hidden)),
            $"entry {call.Number} is not the `{memory.Asked?.Wish.ToMove()}` that you asked for"
        );
        if (act.NeedsChance && (isOwn || !IsMine(call.Name)) && Spelling() is { } spelling)
        {
            memory.Pledged = call;
            driver.Save(tray.Id, memory);
            driver.Send(new TrayCommand.Pledge(call.Number, DigestFor(call.Number, spelling)).ToMove());
        }
    }

    /// <summary>The server says which entry a tagged command is. Its call has to bear that out.</summary>
    public void Tagged(TrayLine.Once once)
    {
        if (memory.Asked is not { } asked || asked.Tag != once.Tag)
        {
            return;
        }

        ThrowIf(
            once.Number != (asked.Number ?? memory.Chain.Head.Number + 1),
            $"entry {once.Number} is not the `{asked.Wish.ToMove()}` that you asked for"
        );
        memory.Asked = asked with { Number = once.Number };
    }

    /// <summary>Holds a header that has just joined the chain against what this member sent.</summary>
    public void Signed(Header header)
    {
        var act = Act.Read(header.Text);
        bool hasPledged = memory.Pledged is not null;
        ThrowIf(
            hasPledged && memory.Pledged != header.ToCall(),
            $"entry {header.Number} is signed otherwise than it was called"
        );
        memory.Pledged = null;
        if (hasPledged && !HasMySecret(header))
        {
            Warn(TrayWarning.LeftOut, header.Number);
        }

        // A join needs no record of its own: any pledge that a forged one made possible would show.
        bool isExpected = act is Act.Join { Mode: JoinMode.Checking } || (act is Act.Leave && memory.IsLeaving);
        bool isOwn = TakeAsked(header, act, hasPledged) || isExpected;
        bool isForged = IsMine(header.Name) && !isOwn;
        if (isForged || (header.PledgeOf(name) is not null && !HasMySecret(header)))
        {
            Warn(TrayWarning.Impersonated, header.Number);
        }

        var unopened = memory.Chain.Board.Choices.Where(choice => choice.Text is null).Select(choice => choice.Veil);
        memory.Seals.Keys.Except(unopened).ToList().ForEach(veil => memory.Seals.Remove(veil!));
        if (IsMine(header.Name) && act is Act.Leave)
        {
            memory.IsLeaving = false;
        }
    }

    /// <summary>Reveals for an open roll of the chain, unless it lacks a needed pledge.</summary>
    public void Reveal(Header header)
    {
        if (HasMySecret(header) && memory.Chain.Open.GetValueOrDefault(header.Number) is [])
        {
            memory.Revealed.Add(header.Number);
            driver.Save(tray.Id, memory);
            driver.Send(new TrayCommand.Reveal(header.Number, UsertextFor(header.Number)).ToMove());
        }
    }

    public void Ended(TrayEntry roll)
    {
        if (memory.Revealed.Remove(roll.Number) && roll.Missing.Any(IsMine))
        {
            Warn(TrayWarning.Blamed, roll.Number);
        }
    }

    public void Warn(TrayWarning kind, int number) => driver.Tell(new TrayEvent.Warned(kind, number));

    private bool TakeAsked(Header header, Act act, bool hasPledged)
    {
        if (memory.Asked is not { } asked)
        {
            return false;
        }

        // A hidden roll that was called and signed behind this member's back lacks its pledge, whatever it hid.
        bool fits = asked.Wish.IsHidden ? act is Act.HiddenRoll : Fulfils(asked.Wish, act, hidden: null);
        bool isOwn = IsMine(header.Name) && fits;
        ThrowIf(
            asked.Number == header.Number && !isOwn,
            $"entry {header.Number} is not the `{asked.Wish.ToMove()}` that you asked for"
        );
        if (!isOwn)
        {
            return false;
        }

        bool canComplete = memory.Chain.Open.GetValueOrDefault(header.Number) is [];
        ThrowIf(
            canComplete && !(hasPledged && HasMySecret(header)),
            $"your own roll {header.Number} is set to go ahead without your secret"
        );

        // Only now, so that the same VEIL in an entry that names other members can never get it opened.
        if (act is BoardAct.Sealed seal && asked.Opening is { } opening)
        {
            memory.Seals[seal.Veil] = opening;
        }

        memory.Asked = null;
        driver.Entered(header.Number);
        return true;
    }

    private bool Fulfils(Wish wish, Act act, Unveiling? hidden)
    {
        if (wish.IsHidden)
        {
            return hidden?.Text == wish.Text && CertificateCheck.Unveils(tray.Id, hidden, act);
        }

        // The server keeps the spelling of a name that it is given, so that this holds for `remove` too.
        return act.Command == wish.Text;
    }

    /// <summary>This member's name as it was spelled at joining. Null while it is no checking member.</summary>
    private string? Spelling() => memory.Chain.Checking!.Find(IsMine);

    private string UsertextFor(int number) => Convert.ToHexString(_secrets.Bytes($"tray {tray.Id} {number}"));

    private string DigestFor(int number, string spelling) => Formulas.Digest(tray.Id, spelling, UsertextFor(number));
}
