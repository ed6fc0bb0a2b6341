using Fairdice.ClientLib.Checking;
using Fairdice.ClientLib.Session;
using Fairdice.Engine;
using Fairdice.Engine.Fairness;
using Fairdice.Engine.Games;
using Fairdice.Engine.Rolls;
using Fairdice.Engine.Rules;
using Fairdice.Protocol;
using Fairdice.Protocol.Parsing;

namespace Fairdice.ClientLib.Tables;

/// <summary>A committed seat: it joins, commits, reveals when that is safe, and makes each move count once.</summary>
internal sealed class PlayerChannel : TableChannel
{
    private readonly JoinOptions _options;
    private readonly TableObserver _table;
    private readonly SecretSource _secrets;
    private readonly SeatAuditor _auditor;
    private readonly TaskCompletionSource<int> _seated = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource<int> _started = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly List<string?> _incomingDigests = [];

    // Lines after `size` wait here until the digests that they are checked against have come.
    private readonly Queue<TableEvent> _held = new();
    private readonly List<TableEvent> _unpublished = [];
    private SeatRecord _record;
    private int _handled;
    private int _sharedOnThisWire;
    private int _botAskedAt = -1;
    private bool _hasAsked;
    private bool _mayAskTwice;
    private bool _digestsConfirmed;
    private bool _needsNoDigests;

    public PlayerChannel(string game, JoinOptions options, SeatRecord record, ClientContext client)
        : base(game, client)
    {
        (_options, _record, _table, _secrets) = (
            options,
            record,
            new TableObserver(game, GameCatalog.Find) { IsAudited = true },
            new SecretSource(record.Secret)
        );
        _auditor = new SeatAuditor(_table, _secrets);
        options.Bot?.Random = _secrets.Whims(game);
        if (record.Pending is { } pending)
        {
            Commands.Add(new Command(TableCommandParser.Parse(pending).Value!));
            Commands.Promote();
        }
    }

    public Task<int> Seated => _seated.Task;

    public Task<int> Started => _started.Task;

    public int Seat => _table.Seat;

    public Terms Terms => _table.Terms;

    public OwnRolls Rolls { get; } = new();

    private bool LacksDigests => _table.Size > 0 && _auditor.Draws is null && !_needsNoDigests;

    protected override void Resume(List<TableEvent>? replay)
    {
        (_digestsConfirmed, _sharedOnThisWire) = (false, 0);
        _incomingDigests.Clear();
        _held.Clear();
        _hasAsked = _record.Seen > 0 || (replay is [TableEvent.JoinAnswered, ..] && !IsOfClosedTable(replay));

        // An empty replay is a request that the host has yet to answer, or only that this name made the table.
        _mayAskTwice = replay is [];
        if (_record.Seen > 0 && replay is null)
        {
            Forget();
            throw new FairdiceException($"The server no longer replays {Game}; it closed more than ten minutes ago.");
        }

        if (_hasAsked)
        {
            ServerFraudException.ThrowIf(
                RunningHash.Of(replay!.Take(_record.Seen).Select(line => line.ToString())) != _record.SeenHash,
                "its replay differs from what it sent before, so a digest, a purpose or a result has changed"
            );
            replay!.Skip(_handled).ToList().ForEach(Receive);
        }
    }

    protected override void Receive(TableEvent line)
    {
        if (_handled == 0 && line is not TableEvent.JoinAnswered)
        {
            // This is for the table's maker or its former player: the request for a seat came too late, and its refusal follows.
            _mayAskTwice = false;
        }
        else if (line is TableEvent.DigestOf digest)
        {
            TakeDigest(digest);
        }
        else if (line is TableEvent.GameLine answer && _table.Kind?.AnswerVerbs.Contains(answer.Verb) == true)
        {
            _table.See(line);
            Tell(line);
        }
        else
        {
            _held.Enqueue(line);
        }

        HandleHeld();
    }

    protected override void React()
    {
        if (!_hasAsked)
        {
            _hasAsked = true;
            Save();
            Send(new TableCommand.JoinRequest());
        }
        else if (_table.Seed is not null && !Seated.IsCompleted && IsFirstTime("commit"))
        {
            Save();
            _table.View?.JoiningMoves(_secrets).ToList().ForEach(Send);
            Send(new TableCommand.Commit(_auditor.DigestFor(1)));
        }
        else if (_table.Size > 0 && IsFirstTime("digests"))
        {
            Send(new TableCommand.DigestRequest());
        }
        else if (_digestsConfirmed)
        {
            Reveal();
            AskBot();
        }

        if (IsIdle && _options.Bot is not null)
        {
            Save();
        }
    }

    protected override bool ShowsInHistory(TableCommand message) =>
        message is TableCommand.Closing || _record.Pending is not null;

    // Leaving while a share is owed would fail the table, and a move must be checked against the digests.
    protected override bool IsReadyForCommands =>
        _table.Size == 0
        || (
            _digestsConfirmed
            && (Commands.Next is not TableCommand.Closing || !Rolls.AreOwed)
            && (Commands.Next is not Move || _table.View?.IsReadyForMoves != false)
        );

    protected override void Prepare(Command command)
    {
        // Before the start, a move is for the game's lobby, and no receipt records it.
        if (command.Message is TableCommand.Say || (command.Message is Move { IsRequest: false } && _table.Size > 0))
        {
            command.Message =
                command.Message is Move move && _table.View is { } view
                    ? view.Prepare(move, _secrets)
                    : command.Message;
            _record = _record with { Pending = command.Message.ToString() };
            Save();
        }
    }

    protected override void Refused(Refusal refusal)
    {
        _record = _record with { Pending = null };
        base.Refused(refusal);

        // If the table has moved on since the bot chose, the bot is simply asked again.
        if (_botAskedAt == _handled && _held.Count == 0)
        {
            throw new RefusedException(refusal);
        }
    }

    protected override void Unexpected(Refusal refusal)
    {
        if (_mayAskTwice && refusal.Code == ErrorCodes.OutOfOrder)
        {
            _mayAskTwice = false;
            return;
        }

        if (!Seated.IsCompleted)
        {
            Forget();
            throw new RefusedException(refusal);
        }

        // A table that failed at once may have given up its name before it was asked for its digests.
        _needsNoDigests = _held.Any(line => line is TableEvent.Finish);
        HandleHeld();
        if (!HasFinished && !_table.IsOver)
        {
            throw new RefusedException(refusal);
        }
    }

    protected override ReceiptReport CheckReceipt(byte[] file) =>
        _auditor.CheckReceipt(file, Client.State.ServerKey!, _record.MovesHash);

    protected override void Forget() => Client.State.SaveSeat(Game, null);

    private void Save() => Client.State.SaveSeat(Game, _record);

    private void TakeDigest(TableEvent.DigestOf digest)
    {
        ServerFraudException.ThrowIf(
            _table.Size == 0 || digest.Seat != _incomingDigests.Count,
            "it left out or reordered a seat's digest"
        );
        _incomingDigests.Add(digest.Digest);
        if (_incomingDigests.Count > _table.Size)
        {
            _auditor.SeeDigests([.. _incomingDigests]);
            (_record, _digestsConfirmed) = (_record with { Digests = [.. _incomingDigests] }, true);
            _incomingDigests.Clear();
        }
    }

    private void HandleHeld()
    {
        // A `closing` that crosses the table's own is answered with a `closed` that no replay holds.
        while (!LacksDigests && !IsClosed && _held.TryDequeue(out var line))
        {
            Handle(line);
            if (LacksDigests && _record.Digests is { } recorded)
            {
                _auditor.SeeDigests(recorded);
            }
        }
    }

    private void Handle(TableEvent line)
    {
        _auditor.See(line);
        TrackEnd(line);
        Follow(line);
        if (++_handled <= _record.Seen)
        {
            return;
        }

        _record = _record with { Seen = _handled, SeenHash = RunningHash.Add(_record.SeenHash, line.ToString()) };
        if (_table.OwnCommandsTaken > _record.Commands)
        {
            ConfirmPending();
        }

        _unpublished.Add(line);
        if (!_auditor.HasUncheckedOutcome)
        {
            _unpublished.ForEach(Tell);
            _unpublished.Clear();
        }
    }

    private void Follow(TableEvent line)
    {
        switch (line)
        {
            case TableEvent.JoinAnswered { Admitted: false }:
                Forget();
                throw new RefusedException(Refusal.NotAllowed("the host did not give this player a seat"));
            case TableEvent.Seed when _options.FindObjection(_table, Client.Options) is { } objection:
                Send(new TableCommand.Closing());
                Forget();
                throw new FairdiceException(objection);
            case TableEvent.Id id:
                _seated.TrySetResult(id.Seat);
                break;
            case TableEvent.Size size:
                _started.TrySetResult(size.Players);
                break;
            case TableEvent.GameLine { Verb: "rolled" }
                when _handled >= _record.Seen
                    && _table.View is RollsView { Rolls: [.., var roll] }
                    && roll.Seat == Seat:
                Rolls.Arrived(roll);
                break;
        }
    }

    private void ConfirmPending()
    {
        ServerFraudException.ThrowIf(_record.Pending is null, "it made a move in this player's name");
        if (Commands.Current is { Message: Move } command)
        {
            _record = _record with { MovesHash = RunningHash.Add(_record.MovesHash, _record.Pending!) };
            Rolls.Taken(command.Message);
        }

        _record = _record with { Commands = _record.Commands + 1, Pending = null };
        Commands.Settle(null);
    }

    private void Tell(TableEvent line)
    {
        _options.Bot?.OnEvent(line);
        Publish(line);
    }

    private void Reveal()
    {
        int draw =
            _auditor.IsDice ? 1
            : _auditor.Draws is { WantsShare: true, Open: { } open } ? open.Number
            : 0;
        if (draw <= _sharedOnThisWire || Seat == 0)
        {
            return;
        }

        // The digests and the purpose are on disk before the secret leaves, so a server that has seen it cannot choose again.
        _sharedOnThisWire = draw;
        Save();
        Send(
            _auditor.IsDice
                ? new TableCommand.Reveal(_auditor.UsertextFor(1))
                : new TableCommand.Share(draw, _auditor.UsertextFor(draw), _auditor.DigestFor(draw + 1))
        );
    }

    private void AskBot()
    {
        if (_options.Bot is { } bot && Commands.IsEmpty && _table.AwaitsMove && _botAskedAt != _handled)
        {
            _botAskedAt = _handled;
            Commands.Add(new Command(MoveText.Parse(bot.Choose(_table.View!))));
        }
    }
}
