using Fairdice.Engine.Tray.Playing;
using Fairdice.Protocol;
using Fairdice.Protocol.Tray;
using static Fairdice.Engine.Tray.Checking.LedgerFaultException;

namespace Fairdice.Engine.Tray.Checking;

/// <summary>
/// What ties a tray's entries together, for a member and a verifier alike: the head, who has to pledge, and which rolls
/// have yet to end. A member's state file holds one. Each method throws <see cref="LedgerFaultException"/>.
/// </summary>
internal sealed class Chain
{
    public required TrayLine.Head Head { get; set; }

    /// <summary>The last entry that was taken on trust.</summary>
    public required int Since { get; init; }

    /// <summary>The checking members. Null for a part of a ledger, which does not show who joined before it.</summary>
    public required List<string>? Checking { get; init; }

    /// <summary>
    /// Each open roll, with the needed members whom its header lacks, or null where that is not known.
    /// </summary>
    public required Dictionary<int, string[]?> Open { get; init; }

    /// <summary>The void rolls that no entry has recorded yet.</summary>
    public required Dictionary<int, string[]> Voids { get; init; }

    /// <summary>The rolls from before <see cref="Since"/> that were seen while they were open.</summary>
    public required HashSet<int> Adopted { get; init; }

    /// <summary>
    /// The latest entries that hold pledges and that this version cannot follow. They may end in any way.
    /// </summary>
    public required List<int> Unchecked { get; init; }

    public required Board Board { get; init; }

    public BlindDecks Blinds { get; set; } = new();

    public bool IsClosed { get; set; }

    public static Chain From(TrayLine.Head head, IEnumerable<string>? checking, Board? board = null) =>
        new()
        {
            Head = head,
            Since = head.Number,
            Checking = checking?.ToList(),
            Open = [],
            Voids = [],
            Adopted = [],
            Unchecked = [],
            Board = board ?? Board.Empty(),
        };

    /// <summary>A chain that begins with this entry.</summary>
    public static Chain Before(Header first)
    {
        string next = first.Pledges is [var server, ..] ? server.Digest : first.Next;
        return From(new TrayLine.Head(first.Number - 1, first.Previous, next), first.Number == 1 ? [] : null);
    }

    public bool IsChecking(string name) => Checking?.Contains(name) == true;

    /// <summary>Takes the next entry, whose header has passed <see cref="CertificateCheck.ReadHeader"/>.</summary>
    /// <returns>Null if it is about a deck or a round that a part of a ledger does not show from its start.</returns>
    public BoardChange? Extend(Header header, TrayTerms terms)
    {
        string entry = $"entry {header.Number}";
        ThrowIf(IsClosed, $"{entry} comes after the tray has closed");
        ThrowIf(header.Number != Head.Number + 1, $"{entry} comes after entry {Head.Number}");
        ThrowIf(header.Previous != Head.Hash, $"{entry} does not follow from entry {Head.Number}");
        string promised = header.Pledges is [var server, ..] ? server.Digest : header.Next;
        ThrowIf(promised != Head.Next, $"{entry} changes the secret that the server had promised for the next roll");

        var act = Act.Read(header.Text);
        Enact(header, act, terms);
        var change = Play(header, act);
        Head = header.ToHead();
        return change;
    }

    /// <summary>Takes a roll that was signed before <see cref="Since"/>, and is still open.</summary>
    public void Adopt(int number)
    {
        ThrowIf(number > Since || !Adopted.Add(number), $"roll {number} is open again after it has ended");
        Open[number] = null;
    }

    /// <summary>Takes the end of an open roll.</summary>
    public void End(TrayEntry roll)
    {
        ThrowIf(!Open.Remove(roll.Number, out string[]? lacking), $"roll {roll.Number} ends twice");
        Board.EndShuffle(roll.Number, roll.Mix);
        if (roll.State != TrayEntryState.Void)
        {
            ThrowIf(
                lacking is [_, ..],
                $"roll {roll.Number} is complete without the secret of {lacking?.FirstOrDefault()}"
            );
            return;
        }

        // Someone who was not needed would never know of the blame, and so could not deny it.
        var blamable = lacking is [] ? roll.Contributors : lacking;
        string? outsider = blamable is null ? null : roll.Missing.Except(blamable).FirstOrDefault();
        ThrowIf(outsider is not null, $"roll {roll.Number} is void for want of {outsider}, whom it did not need");
        Voids[roll.Number] = [.. roll.Missing];
    }

    private BoardChange? Play(Header header, Act act)
    {
        bool mayRestOnEarlier = act switch
        {
            BoardAct.Shuffle or BlindAct { Plain: BoardAct.Shuffle } => false,
            BoardAct.OfDeck ofDeck => Board.FindDeck(ofDeck.Deck) is null,
            _ => act is BoardAct.OfRound,
        };
        if (Checking is null && mayRestOnEarlier)
        {
            return null;
        }

        string? fault = Board.FindFault(header, act);
        ThrowIf(fault is not null, $"entry {header.Number} cannot be: {fault}");
        return act is BlindAct blind ? PlayBlind(header, blind) : Board.Apply(header, act);
    }

    private BoardChange PlayBlind(Header header, BlindAct act)
    {
        string entry = $"entry {header.Number}";
        if (act.Plain is BoardAct.Shuffle)
        {
            bool areChecking = Checking is null || act.Named.All(IsChecking);
            ThrowIf(
                !areChecking || Blinds.JudgeNew(header.Name, act) is not null,
                $"{entry} has holders who cannot be"
            );
            Blinds.Add(header.Id, header.ToHead().Hash, act);
            return Board.Apply(header, act);
        }

        if (Blinds.Find(act.Deck) is not { } play)
        {
            return Board.Apply(header, act) with { IsUnproved = true };
        }

        var refusal = play.Judge(header.Name, act);
        ThrowIf(refusal is not null, $"{entry} cannot be: {refusal?.Text}");
        ThrowIf(
            $"{Blinds.Play(header.Name, act)}" != header.Text,
            $"the answer in {entry} is not what the holders' steps give"
        );
        var change = Board.Apply(header, act);
        return act.Outcome == "audited"
            ? change with
            {
                Cards = [.. change.Cards.Select(card => card with { Face = play.FaceAt(card.Position) })],
            }
            : change;
    }

    private void Enact(Header header, Act act, TrayTerms terms)
    {
        switch (act)
        {
            case { NeedsChance: true }:
                Open[header.Number] = Lacking(header, terms);
                break;
            case Act.Unknown when header.Pledges.Count > 0:
                Unchecked.Add(header.Number);
                Unchecked.RemoveRange(0, Math.Max(0, Unchecked.Count - TrayLimits.Waiting));
                break;
            case Act.Join join:
                Checking?.Remove(header.Name);
                if (join.Mode == JoinMode.Checking)
                {
                    Checking?.Add(header.Name);
                }

                break;
            case Act.Leave:
                Checking?.Remove(header.Name);
                break;
            case Act.Remove remove:
                Checking?.RemoveAll(name => Names.Same(name, remove.Name));
                break;
            case Act.Voiding record:
                Record(header, record);
                break;
            case Act.Close:
                int unsettled = Open.Keys.Concat(Voids.Keys).FirstOrDefault();
                ThrowIf(unsettled > 0, $"the tray closes with roll {unsettled} neither complete nor recorded as void");
                IsClosed = true;
                break;
        }
    }

    private string[]? Lacking(Header header, TrayTerms terms)
    {
        if (Checking is null)
        {
            return null;
        }

        string[] pledgers = [.. header.Pledges.Skip(1).Select(pledge => pledge.Name)];
        string? stranger = pledgers.Except(Checking).FirstOrDefault();
        ThrowIf(stranger is not null, $"roll {header.Number} holds a pledge of {stranger}, who is no checking member");
        return [.. Checking.Where(name => terms.NeedsAll || Names.Same(name, header.Name)).Except(pledgers)];
    }

    private void Record(Header header, Act.Voiding record)
    {
        ThrowIf(header.Name != Names.Server, $"entry {header.Number} records a void in a member's name");
        bool wasNeverSeen = record.Number <= Since && !Adopted.Contains(record.Number);
        if (wasNeverSeen || Unchecked.Contains(record.Number))
        {
            return;
        }

        ThrowIf(
            !Voids.Remove(record.Number, out string[]? missing) || !missing.SequenceEqual(record.Missing),
            $"entry {header.Number} records a void that roll {record.Number} did not have"
        );
    }
}
