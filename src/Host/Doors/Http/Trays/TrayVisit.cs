using System.Net;
using System.Threading.Channels;
using Fairdice.Engine.Fairness;
using Fairdice.Engine.Tray;
using Fairdice.Engine.Tray.Checking;
using Fairdice.Host.Doors.Transport;
using Fairdice.Host.Live.Tables;
using Fairdice.Host.Output;
using Fairdice.Host.Storage;
using Fairdice.Protocol;
using Fairdice.Protocol.Tray;

namespace Fairdice.Host.Doors.Http.Trays;

internal sealed record Joined(string Game, string Id, ServerLine.Welcome Welcome);

internal sealed record Entered(string Id, TrayEntry Entry);

/// <summary>
/// One request as the tables see it: a connection that says one thing to a tray, hears the answer and goes.
/// </summary>
internal sealed class TrayVisit : IClient
{
    private readonly Channel<TableOutput> _outputs = Channel.CreateUnbounded<TableOutput>();
    private readonly Queue<TableEvent> _lines = new();
    private readonly DoorServices _services;
    private readonly IStore _store;
    private readonly CancellationToken _ended;
    private readonly Caller _caller;
    private ServerLine.Welcome? _welcome;
    private volatile string? _game;

    public TrayVisit(DoorServices services, IStore store, IPAddress? address, CancellationToken ended)
    {
        _services = services;
        _store = store;
        _ended = ended;
        _caller = new Caller(this, address);
    }

    private ITables Tables => _services.Tables;

    public async Task<Refusal?> LogInAsync(string? key, string? wish)
    {
        if (key is not null && _services.Gate.CheckGuesses(_caller.Address) is { } tooMany)
        {
            return tooMany;
        }

        var welcome = key is null
            ? await _services.Sessions.AssignAsync(_caller, wish)
            : await _services.Sessions.RejoinAsync(_caller, name: null, key);
        if (welcome.Refusal?.Code == ErrorCodes.BadKey)
        {
            _services.Gate.CountGuess(_caller.Address);
        }

        _welcome = welcome.Value;
        return welcome.Refusal;
    }

    public Task LeaveAsync() => _welcome is null ? Task.CompletedTask : _services.Sessions.LeaveAsync(_caller);

    public async Task<Result<Joined>> OpenAsync(Terms options)
    {
        var game = await Tables.CreateAsync(_caller, TrayTerms.Rules, options);
        return game.Ok ? await JoinAsync(game.Value) : game.Refusal;
    }

    public async Task<Result<Joined>> JoinAsync(string game)
    {
        _game = game;

        // Any other table would give a seat for the request below, and then wait for this visitor's moves.
        await Tables.SubmitAsync(_caller, game, PresenceLine.AskOnce);
        var answer = await ReadAsync(line =>
            line is TableEvent.Refused or TableEvent.GameLine { Verb: PresenceLine.Verb }
        );
        if (PresenceLine.Read(answer, default) is not PresenceLine.Table { Rules: TrayTerms.Rules })
        {
            return (answer as TableEvent.Refused)?.Refusal
                ?? new Refusal(ErrorCodes.NoSuchGame, $"{game} is not a tray");
        }

        await Tables.SubmitAsync(_caller, game, new TableCommand.JoinRequest(JoinMode.Trusting));
        try
        {
            return await ReadAsync(IsAnswerToJoining) switch
            {
                TableEvent.Seed seed => new Joined(game, SharedText.IdOf(seed.SharedText), _welcome!),
                TableEvent.Refused refused => refused.Refusal,
                _ => Refusal.NotAllowed($"{game} is locked, or its maker said no"),
            };
        }
        catch (OperationCanceledException)
        {
            await Tables.SubmitAsync(_caller, game, new TableCommand.Closing());
            return Refusal.NotAllowed($"the maker of {game} did not answer in time");
        }
    }

    public async Task<Result<Entered>> EnterAsync(string game, string tag, Wish wish)
    {
        _game = game;
        await Tables.RejoinAsync(_caller);
        await Tables.SubmitAsync(_caller, game, new TrayCommand.Once(tag, wish.ToMove()).ToMove());

        string? id = null;
        while (true)
        {
            var line = await ReadAsync(_ => true);
            switch (line, TrayParser.ReadLine(line))
            {
                case (TableEvent.Seed seed, _):
                    id = SharedText.IdOf(seed.SharedText);
                    break;
                case (TableEvent.Refused refused, _):
                    return refused.Refusal;
                case (_, TrayLine.Once once) when once.Tag == tag && id is not null:
                    return new Entered(id, await AwaitEndAsync(id, once.Number));
                case (_, TrayLine.Declined declined) when declined.Tag == tag:
                    return declined.Refusal;
                case (TableEvent.Accepted, _) when id is null:
                    return Refusal.OutOfOrder("that is in line, but only a member is told of its entry; join the tray");
            }
        }
    }

    /// <summary>A member's replay holds its cards. The question after it only marks where the replay ends.</summary>
    public async Task<Result<HandAnswer>> ReadHandAsync(string game)
    {
        _game = game;
        await Tables.RejoinAsync(_caller);
        await Tables.SubmitAsync(_caller, game, PresenceLine.AskOnce);

        List<CardAnswer>? cards = null;
        while (true)
        {
            var line = await ReadAsync(_ => true);
            switch (line, TrayParser.ReadLine(line))
            {
                case (TableEvent.Seed, _):
                    cards = [];
                    break;
                case (_, TrayLine.Hand card):
                    cards?.Add(new CardAnswer(card.DeckName, card.Position, card.Face));
                    break;
                case (TableEvent.Refused refused, _):
                    return refused.Refusal;
                case (TableEvent.GameLine { Verb: PresenceLine.Verb }, _):
                    return cards is null
                        ? Refusal.NotAllowed($"you are not a member of {game}")
                        : new HandAnswer(cards);
            }
        }
    }

    public void Receive(TableOutput output)
    {
        if (Names.Same(output.Game, _game))
        {
            _outputs.Writer.TryWrite(output);
        }
    }

    public void Flush() { }

    public void Close(CloseReason reason) => _outputs.Writer.TryComplete(new OperationCanceledException());

    private static bool IsAnswerToJoining(TableEvent line) =>
        line is TableEvent.Seed or TableEvent.Refused or TableEvent.JoinAnswered { Admitted: false };

    private static TrayEntry Read(Certificate certificate) =>
        CertificateCheck.ReadEntry(Header.Read(certificate.Header)!, certificate);

    /// <summary>
    /// The store has an entry before anyone hears of it, so each line about it is a reason to look again.
    /// </summary>
    private async Task<TrayEntry> AwaitEndAsync(string id, int number)
    {
        while (true)
        {
            var stored = await Task.Run(() => _store.ReadLedger(id, number, 1));
            var certificate = stored is [var only] ? Certificate.Read(only.Text) : null;
            var entry = certificate is null ? null : Read(certificate);
            if (entry is { State: not TrayEntryState.Open })
            {
                return entry.State == TrayEntryState.Hidden ? await OpenForRollerAsync(certificate!, entry) : entry;
            }

            try
            {
                await ReadAsync(line => TrayParser.ReadLine(line) is { } about && EntryLines.NumberOf(about) == number);
            }
            catch (OperationCanceledException) when (entry is not null)
            {
                return entry;
            }
        }
    }

    private async Task<TrayEntry> OpenForRollerAsync(Certificate certificate, TrayEntry hidden)
    {
        await Tables.SubmitAsync(_caller, _game!, new TrayCommand.SecretRequest(hidden.Number).ToMove());
        var answer = await ReadAsync(line =>
            line is TableEvent.Refused || (TrayParser.ReadLine(line) as TrayLine.Secret)?.Number == hidden.Number
        );
        if (TrayParser.ReadLine(answer) is not TrayLine.Secret secret)
        {
            return hidden;
        }

        string[] usertexts = [secret.Usertext, .. certificate.Usertexts!.OfType<string>()];
        return Read(certificate.Complete(usertexts, new Unveiling(secret.Salt, secret.Text)));
    }

    private async Task<TableEvent> ReadAsync(Func<TableEvent, bool> isWanted)
    {
        while (true)
        {
            while (_lines.TryDequeue(out var line))
            {
                if (isWanted(line))
                {
                    return line;
                }
            }

            var output = await _outputs.Reader.ReadAsync(_ended);
            IEnumerable<TableEvent> lines = output is TableOutput.Line one
                ? [one.Event]
                : ((TableOutput.Backlog)output).Events;

            // Another game's replay can be long, and has nothing for this visit.
            foreach (
                var line in lines.TakeWhile(line => line is not TableEvent.TermsFixed own || TrayTerms.AreIn(own.Terms))
            )
            {
                _lines.Enqueue(line);
            }
        }
    }
}
