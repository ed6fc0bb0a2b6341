using Fairdice.ClientLib.Checking;
using Fairdice.ClientLib.Session;
using Fairdice.Engine;
using Fairdice.Engine.Fairness;
using Fairdice.Engine.Rolls;
using Fairdice.Engine.Rules;
using Fairdice.Engine.Take5;
using Fairdice.Protocol;
using Fairdice.Protocol.Parsing;

namespace Fairdice.ClientLib.Tables;

/// <summary>
/// A committed seat: it joins, commits, reveals when its checker allows, and makes each move count once.
/// </summary>
internal sealed class PlayerChannel : TableChannel
{
    private readonly JoinOptions _options;
    private readonly TableObserver _table;
    private readonly SeatSecrets _secrets;
    private readonly Intent _intent;
    private readonly SeatChecker _checker;
    private readonly DigestGate _gate;
    private readonly TaskCompletionSource<int> _seated = NewMilestone<int>();
    private readonly TaskCompletionSource<int> _started = NewMilestone<int>();
    private SeatRecord _record;
    private int _handled;
    private int _sharedOnThisWire;
    private int _botAskedAt = -1;
    private bool _hasAsked;
    private bool _mayAskTwice;

    // A move sent in the lobby may cross `size`, and then it counts in the game.
    private Move? _lastLobbyMove;

    public PlayerChannel(string game, JoinOptions options, SeatRecord record, ClientContext client)
        : base(game, client)
    {
        _options = options;
        _record = record;
        _table = new TableObserver(game, client.Games.Find);
        _secrets = new SeatSecrets(new SecretSource(record.Secret), _table);
        _intent = new Intent(client.State.Name!)
        {
            Terms = record.Asked is null ? null : Terms.Parse(record.Asked),
            WantsToLeave = record.WantsToLeave,
            WantsToSpectate = record.WantsToSpectate,
        };
        _checker = new SeatChecker(_table, _secrets, _intent, client.Games);
        _gate = new DigestGate(_table, _checker);
        Feed.Listener = options.Listener;
        if (options.Bot is { } bot)
        {
            bot.Random = _secrets.Source.Whims(game);
            Feed.Listener = bot.OnEvent;
        }

        if (record.Pending is { } pending)
        {
            _intent.Sent(pending);
            Commands.Add(new Command(TableCommandParser.Parse(pending).Value!));
            Commands.Promote();
        }
    }

    public Task<int> Seated => _seated.Task;

    public Task<int> Started => _started.Task;

    public int Seat => _table.Seat;

    public Terms Terms => _table.Terms;

    public OwnRolls Rolls { get; } = new();

    protected override bool HasSeat => Seat > 0;

    protected override bool IsReadyForCommands
    {
        get
        {
            if (_table.Size == 0)
            {
                return true;
            }

            // Leaving while a share is owed, or with a secret that the others need, would fail the table.
            bool mustStay = IsLeaving && (Rolls.AreOwed || HoldsSecret);
            bool isTooEarly = Commands.Next is Move && _table.View is { IsReadyForMoves: false };
            return _gate.IsConfirmed && !mustStay && !isTooEarly;
        }
    }

    private bool IsLeaving => Commands.Next is TableCommand.Closing;

    private bool HoldsSecret => Take5Terms.AreBlind(Terms) && _checker.BlindPlayer?.HasLeft != true;

    protected override void Resume(List<TableEvent>? replay)
    {
        _gate.Reconnected();
        _sharedOnThisWire = 0;
        _hasAsked = _record.Seen > 0 || (replay is [TableEvent.JoinAnswered, ..] && !IsOfClosedTable(replay));

        // An empty replay is a request that the host has yet to answer, or only that this name made the table.
        _mayAskTwice = replay is [];
        if (!_hasAsked)
        {
            return;
        }

        if (replay is null)
        {
            Forget();
            throw NoLongerReplayed();
        }

        ServerFraudException.ThrowIf(
            RunningHash.Of(replay.Take(_record.Seen).Select(line => line.ToString())) != _record.SeenHash,
            "its replay differs from what it sent before, so a digest, a purpose or a result has changed"
        );
        replay.Skip(_handled).ToList().ForEach(Receive);
    }

    protected override void Receive(TableEvent line)
    {
        bool answersRequest = line is TableEvent.JoinAnswered || (line is TableEvent.Closed && _intent.WantsToLeave);
        if (_handled == 0 && !answersRequest)
        {
            // This is for the table's maker or its former player: the request came too late, and its refusal follows.
            _mayAskTwice = false;
        }
        else if (line is TableEvent.DigestOf digest)
        {
            _record = _record with { Digests = _gate.Take(digest) ?? _record.Digests };
        }
        else if (IsAnswer(line))
        {
            Feed.Offer(line);
        }
        else
        {
            _gate.Add(line);
        }

        HandleWaiting();
    }

    protected override void React()
    {
        if (!_hasAsked)
        {
            _hasAsked = true;
            Save();
            Send(new TableCommand.JoinRequest());
        }
        else if (_table.Seed is not null && !Seated.IsCompleted && _options.MayCommit() && IsFirstTime("commit"))
        {
            Save();
            _table.View?.JoiningMoves(_secrets.Source).ToList().ForEach(Send);
            Send(new TableCommand.Commit(_secrets.DigestFor(1)));
        }
        else if (_table.Size > 0 && IsFirstTime("digests"))
        {
            Send(new TableCommand.DigestRequest());
        }
        else if (_gate.IsConfirmed)
        {
            Reveal();
            HoldDeck();
            AskBot();
        }

        // A bot goes on from the saved place, so that must not lie past an event that it has yet to see.
        if (IsIdle && _options.Bot is not null && !Feed.IsHolding)
        {
            Save();
        }
    }

    protected override bool ShowsInHistory(TableCommand message) =>
        message is TableCommand.Closing || _record.Pending is not null;

    protected override void Prepare(Command command)
    {
        switch (command.Message)
        {
            case TableCommand.Closing:
                _intent.WantsToLeave = true;
                Save(_record with { WantsToLeave = true });
                break;
            case TableCommand.Say say:
                Save(_record with { Pending = say.ToString() });
                break;
            case Move { IsRequest: false } move when _table.Size == 0:
                PrepareLobbyMove(move);
                break;
            case Move { IsRequest: false } move:
                PrepareMove(command, move);
                break;
        }
    }

    protected override void Refused(Refusal refusal)
    {
        _intent.Refused(Commands.Current!.Message.ToString());
        _record = _record with { Pending = null };
        _lastLobbyMove = null;
        base.Refused(refusal);

        // If the table has moved on since the bot chose, the bot is simply asked again.
        if (_botAskedAt == _handled && _gate.IsEmpty)
        {
            throw new RefusedException(refusal);
        }
    }

    protected override void Unexpected(Refusal refusal)
    {
        if (refusal.Code == ErrorCodes.NeedsCheck && IsFirstTime("check"))
        {
            Send(new TableCommand.JoinRequest(JoinMode.Checking));
            return;
        }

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

        _gate.WaiveIfFinished();
        HandleWaiting();
        if (!_table.IsOver)
        {
            throw new RefusedException(refusal);
        }
    }

    protected override ReceiptReport CheckReceipt(byte[] file) =>
        _checker.CheckReceipt(file, Client.State.ServerKey!, _record.MovesHash);

    protected override void Forget() => Client.State.SaveSeat(Game, null);

    private void Save(SeatRecord? changed = null)
    {
        _record = changed ?? _record;
        Client.State.SaveSeat(Game, _record);
    }

    /// <summary>An answer to a request is no part of the table's history, and nothing proves it.</summary>
    private bool IsAnswer(TableEvent line) =>
        line is TableEvent.GameLine { Verb: var verb }
        && (verb == "presence" || _table.Kind?.AnswerVerbs.Contains(verb) == true);

    private void PrepareMove(Command command, Move move)
    {
        var prepared = _checker.BlindPlayer?.Prepare(move) ?? _table.View?.Prepare(move, _secrets.Source) ?? move;
        if (!prepared.Ok)
        {
            Refused(prepared.Refusal);
            return;
        }

        command.Message = prepared.Value;
        _intent.Sent(command.Message.ToString());
        Save(_record with { Pending = command.Message.ToString() });
    }

    private void PrepareLobbyMove(Move move)
    {
        _lastLobbyMove = move;
        _intent.Sent(move.ToString());
        if (move.Verb == "spectate")
        {
            _intent.WantsToSpectate = true;
            Save(_record with { WantsToSpectate = true });
        }
    }

    private void HandleWaiting()
    {
        // A `closing` that crosses the table's own is answered with a `closed` that no replay holds.
        while (!Ending.IsClosed && _gate.Next() is { } line)
        {
            Handle(line);
            if (_gate.IsShut && _record.Digests is { } recorded)
            {
                _checker.SeeDigests(recorded);
            }
        }
    }

    private void Handle(TableEvent line)
    {
        bool isNew = _handled >= _record.Seen;
        _intent.IsRereading = !isNew;
        var shown = _checker.See(line);
        Ending.See(line);
        Follow(line, isNew);
        _handled++;
        if (isNew)
        {
            Record(line);
        }

        if (isNew || _options.Retells)
        {
            shown.ForEach(Feed.Offer);
        }
    }

    private void Record(TableEvent line)
    {
        _record = _record with { Seen = _handled, SeenHash = RunningHash.Add(_record.SeenHash, line.ToString()) };
        if (_table.OwnCommandsTaken > _record.Commands)
        {
            ConfirmPending();
        }
    }

    private void Follow(TableEvent line, bool isNew)
    {
        switch (line)
        {
            case TableEvent.JoinAnswered { Admitted: false }:
                _options.Listener?.Invoke(line);
                Forget();
                throw new RefusedException(Refusal.NotAllowed("the host did not give this player a seat"));
            case TableEvent.Seed when _options.FindObjection(_table, Client.Options) is { } objection:
                Send(new TableCommand.Closing());
                Forget();
                throw new FairdiceException(objection);
            case TableEvent.Id id:
                Client.Made.Seated(Game);
                _seated.TrySetResult(id.Seat);
                break;
            case TableEvent.Size size:
                _started.TrySetResult(size.Players);
                break;
            case TableEvent.GameLine { Verb: "rolled" }
                when isNew && _table.View is RollsView { Rolls: [.., var roll] }:
                Rolls.Arrived(roll, Seat);
                break;
        }
    }

    private void ConfirmPending()
    {
        var taken = _record.Pending is null ? _lastLobbyMove : Commands.Current?.Message;
        ServerFraudException.ThrowIf(taken is null, "it made a move in this player's name");
        if (taken is Move)
        {
            _record = _record with { MovesHash = RunningHash.Add(_record.MovesHash, taken.ToString()) };
            Rolls.Taken(taken);
        }

        if (_record.Pending is not null)
        {
            Commands.Settle(null);
        }

        _record = _record with { Commands = _record.Commands + 1, Pending = null };
        _lastLobbyMove = null;
    }

    private void Reveal()
    {
        if (_checker.DueDraw is not { } draw || draw <= _sharedOnThisWire)
        {
            return;
        }

        // The digests and the purpose are on disk before the secret leaves, so the server cannot choose again.
        _sharedOnThisWire = draw;
        Save();
        Send(_secrets.Reveal(draw));
    }

    private void HoldDeck()
    {
        if (_checker.BlindPlayer is not { } player)
        {
            return;
        }

        player.IsLeaving = IsLeaving;
        if (player.Duty is { } duty && IsFirstTime($"blind {duty}"))
        {
            // What a step answers is on disk before the step leaves, so a faked crash gets no second answer.
            Save();
            player.OwedMoves().ToList().ForEach(Send);
        }

        if (Commands.IsEmpty && player.OverdueFace is { } face && IsFirstTime($"late {_handled}"))
        {
            Commands.Add(new Command(MoveText.Parse($"card {face}")));
        }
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
