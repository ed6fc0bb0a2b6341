using Fairdice.Engine.Fairness;
using Fairdice.Engine.Rules;
using Fairdice.Protocol;

namespace Fairdice.Engine.Tables;

/// <summary>What the stages of one table share.</summary>
internal sealed class TableState
{
    private readonly SigningKey? _key;
    private Ruleset? _ruleset;

    public TableState(TableSetup setup, SigningKey? key, IArchive? archive)
    {
        Setup = setup;
        _key = key;
        History = new History(archive);
        Draws = new Scroll<ReceiptDraw>(ScrollFormats.Draws, archive);
        Moves = new Scroll<ReceiptMove>(ScrollFormats.Moves, archive);
        Secrets = new SecretSource(setup.Secret);
        Roster = new Roster(History);
        Attendance = new Attendance(this);
        Phase = new InitPhase(this);
    }

    public TableSetup Setup { get; }

    public SecretSource Secrets { get; }

    public TableSettings Settings { get; } = new();

    public SigningKey Key => _key ?? throw new InvalidOperationException("The table was given no signing key.");

    public History History { get; }

    /// <summary>The draws that have closed, for the receipt.</summary>
    public Scroll<ReceiptDraw> Draws { get; }

    public Scroll<ReceiptMove> Moves { get; }

    public LedgerWrites Ledger { get; } = new();

    public Roster Roster { get; }

    public Attendance Attendance { get; }

    /// <summary>The phase in charge. It stays after the table closes, to answer requests.</summary>
    public Phase Phase { get; set; }

    public Stage Stage { get; set; } = Stage.Init;

    /// <summary>The time of the input being handled.</summary>
    public DateTimeOffset Now { get; set; }

    public DateTimeOffset Stamp => Setup.InsecureStamp ?? Now;

    public bool IsOpened => _ruleset is not null;

    public Ruleset Ruleset =>
        _ruleset ?? throw new InvalidOperationException("The table has no terms before it opens.");

    public string Seed { get; private set; } = "";

    public string ServerDigest { get; private set; } = "";

    /// <summary>Every digest that any seat holds or has held. None may come twice.</summary>
    public DigestSet Digests { get; } = new();

    public TableLobby? Lobby { get; private set; }

    public TimeSpan Deadline =>
        TimeSpan.FromSeconds(Settings.DeadlineSeconds ?? _ruleset?.Kind?.DefaultDeadlineSeconds ?? 120);

    public int Size => Math.Min(Settings.SizeLimit ?? int.MaxValue, Ruleset.Definition.MaxPlayers);

    public int SeatsTaken => Phase is TrayPhase tray ? tray.Members : Roster.Seated.Count + SeatsKeptForBots;

    /// <summary>House bots sit down only at the start.</summary>
    private int SeatsKeptForBots => Stage == Stage.Rand ? Settings.HouseBots : 0;

    public bool IsOutOfLines => History.Count >= TableLimits.Lines;

    public Receipt? Receipt { get; private set; }

    public DateTimeOffset? ClosedAt { get; private set; }

    public void Open(Ruleset ruleset)
    {
        _ruleset = ruleset;
        Seed = SharedText.Compose(Setup.Host, Setup.Game, Stamp, ruleset.Terms, Secrets);
        string firstUsertext = ruleset.Kind is null ? Secrets.DiceUsertext() : Secrets.DrawUsertext(1);
        ServerDigest = ruleset.Hash.Digest(Seed, firstUsertext);
        Digests.Add(ServerDigest);
        Lobby = new TableLobby(this, ruleset.Definition.CreateLobby());
    }

    /// <summary>What each newcomer is told of the game.</summary>
    public IEnumerable<TableEvent> Introduction()
    {
        if (Ruleset.Modulo is { } modulo)
        {
            yield return new TableEvent.Modulo(modulo);
        }

        yield return new TableEvent.TermsFixed(Ruleset.Terms);
        yield return new TableEvent.Seed(Seed);
    }

    public Refusal? CheckNewDigest(string digest)
    {
        if (digest.Length != Ruleset.Hash.Digits)
        {
            return Refusal.Syntax(
                $"this table hashes with {Ruleset.Hash.Name}, whose digests have {Ruleset.Hash.Digits} hex digits"
            );
        }

        return Digests.Contains(digest)
            ? Refusal.NotAllowed("that digest is already in use at this table; commit to a fresh secret of your own")
            : null;
    }

    /// <summary>Ends the table over a secret that does not match its digest.</summary>
    public void AccuseOfFraud(Member member, string usertext, string digest)
    {
        string hint = Ruleset.Hash.Opens(Seed.TrimEnd(' '), usertext, digest)
            ? "; it would match without the seed's final space, which must be hashed too"
            : "";
        Finish(Verdict.Fraud, $"{member} revealed a usertext that does not match its digest{hint}");
    }

    /// <summary>The receipt as it would be if the table ended now.</summary>
    public Receipt Draft(Verdict verdict, string? reason)
    {
        var players = Roster.Seated.Select(ReceiptSeatOf);
        return Phase.Record(
            new Receipt
            {
                Id = SharedText.IdOf(Seed),
                Game = Setup.Game,
                Host = Setup.Host,
                Terms = Ruleset.Terms.ToString(),
                Seed = Seed,
                Seats = [new ReceiptSeat(0, Names.Server, ServerDigest), .. players],
                Previous = Setup.Previous,
                Attachments = Ruleset.Attachments.Count > 0 ? Ruleset.Attachments : null,
                Verdict = verdict,
                Reason = reason,
                Closed = Timestamps.Write(Stamp),
            }
        );
    }

    /// <summary>
    /// Ends the table. Whoever ended it with <c>closing</c> hears <c>closed</c> where the others hear <c>closing</c>.
    /// </summary>
    public void Finish(Verdict verdict, string? reason, string? closer = null)
    {
        Stage = Stage.Closed;
        ClosedAt = Now;
        Phase.BeforeFinish();
        History.Tell(Audience.Everyone, new TableEvent.Finish(verdict, reason));
        if (IsOpened)
        {
            Receipt = Draft(verdict, reason);
            History.Tell(Audience.Public, new TableEvent.ReceiptId(Receipt.Id));
        }

        var leaver = closer is null ? null : Roster.Find(closer);
        if (leaver is not null)
        {
            Roster.Dismiss(leaver, new TableEvent.Closed());
        }

        bool hostCloses = closer is not null && leaver is null;
        History.Tell(hostCloses ? Audience.Public : Audience.Everyone, new TableEvent.Closing());
        if (hostCloses)
        {
            History.Tell(Audience.Host, new TableEvent.Closed());
        }
    }

    /// <summary>Ends the stay of a member whom the table can do without.</summary>
    public void LetGo(Member member, TableEvent farewell)
    {
        bool wasAdmitted = member.Standing != Standing.Asking;
        Roster.Dismiss(member, farewell);
        if (Stage == Stage.Rand && member.Seat > 0)
        {
            Roster.FreeSeat(member);
        }

        if (wasAdmitted)
        {
            Lobby!.Left(member);
        }
    }

    private ReceiptSeat ReceiptSeatOf(Member member)
    {
        var options = Lobby!.OptionsOf(member);
        return new ReceiptSeat(member.Seat, member.Name, member.Digest)
        {
            Options = options.Any() ? options.ToString() : null,
        };
    }
}
