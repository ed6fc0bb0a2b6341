using System.Collections.Concurrent;
using Fairdice.ClientLib;
using Fairdice.ClientLib.Checking.Games;
using Fairdice.Engine.Games;
using Fairdice.Protocol;

namespace Fairdice.Host.Cli.Guard;

/// <summary>A committed seat that looks like a trusting one to the guard's client.</summary>
internal sealed class SeatRelay : Relay
{
    private readonly Seat _seat;
    private readonly List<TableEvent> _ending = [];
    private readonly ConcurrentDictionary<string, bool> _askedVerbs = new();
    private volatile bool _isTrusted;
    private bool _wasSeated;

    /// <param name="client">Asks for the seat at once.</param>
    /// <param name="teller">The table's.</param>
    /// <param name="isTrusted">
    /// False to wait for <c>digest trust</c>, so that the client can see the terms first.
    /// </param>
    public SeatRelay(FairdiceClient client, Teller teller, bool isTrusted)
        : base(teller)
    {
        _isTrusted = isTrusted;
        var options = new JoinOptions
        {
            Listener = Pass,
            Retells = true,
            MayCommit = () => _isTrusted,
        };
        _seat = client.AskForSeat(teller.Game, options);
        Ended = EndAsync();
    }

    public override Task Ended { get; }

    public override async Task SettleAsync()
    {
        await _seat.SettleAsync();
        if (_seat.WaitForResultAsync().IsCompleted)
        {
            await Ended;
        }
    }

    protected override async Task SendAsync(TableCommand command, CancellationToken cancellation)
    {
        if (command is TableCommand.Commit)
        {
            _isTrusted = true;
            await SettleAsync().WaitAsync(cancellation);
            return;
        }

        if (command is Move { IsRequest: true } request && IsAnswer(request.Verb))
        {
            _askedVerbs[request.Verb] = true;
        }

        await _seat.SendAsync(command.ToString(), cancellation);
        if (command is TableCommand.Closing or TableCommand.Start)
        {
            await SettleAsync().WaitAsync(cancellation);
        }
    }

    private void Pass(TableEvent line)
    {
        _wasSeated |= line is TableEvent.Id;
        if (line is TableEvent.Result or TableEvent.Finish || _ending.Count > 0)
        {
            _ending.Add(line);
        }
        else if (IsWanted(line))
        {
            Teller.Tell(line);
        }
    }

    // The library skips a verb that it does not know. A person would read it, and could take it for a result.
    private bool IsWanted(TableEvent line)
    {
        string? rules = Teller.Terms["rules"];
        return line switch
        {
            TableEvent.GameLine { Verb: var verb } when IsAnswer(verb) => _askedVerbs.ContainsKey(verb),
            TableEvent.GameLine { Verb: var verb } => GameProof.IsPlay(rules, line)
                || GameCatalog.Find(rules)?.LobbyVerbs.Contains(verb) == true,
            TableEvent.Opened or TableEvent.ReplayBegin or TableEvent.ReplayEnd => false,
            _ => true,
        };
    }

    private bool IsAnswer(string verb) =>
        verb == "presence" || GameCatalog.Find(Teller.Terms["rules"])?.AnswerVerbs.Contains(verb) == true;

    private async Task EndAsync()
    {
        try
        {
            var result = await _seat.WaitForResultAsync();
            if (result.Receipt is { } receipt)
            {
                Finish(_ending.FindAll(IsWanted), receipt.Id, result.ReceiptFile.ToArray());
            }
        }
        catch (Exception failure)
        {
            Teller.TellFailure(failure, _wasSeated);
        }
    }
}
