using Fairdice.ClientLib.Checking;
using Fairdice.Engine;
using Fairdice.Engine.Fairness;
using Fairdice.Engine.Games;
using Fairdice.Engine.Rules;
using Fairdice.Protocol;
using Fairdice.Protocol.Parsing;

namespace Fairdice.ClientLib.Tests.Simulation;

/// <summary>A player who acts only on the lines that have reached it, and checks them with the library's own auditor.</summary>
internal sealed class SimulatedPlayer
{
    private readonly TableObserver _table;
    private readonly SecretSource _secrets;
    private readonly SeatAuditor _auditor;
    private readonly Random _random;
    private readonly bool _isTrusting;
    private Bot? _bot;

    public SimulatedPlayer(string name, Random random)
    {
        byte[] secret = new byte[32];
        random.NextBytes(secret);
        (Name, _random, _secrets, _isTrusting) = (name, random, new SecretSource(secret), random.Next(6) == 0);
        _table = new TableObserver("t1", GameCatalog.Find) { IsAudited = !_isTrusting };
        _auditor = new SeatAuditor(_table, _secrets);
    }

    public string Name { get; }

    public List<string> Heard { get; } = [];

    public bool IsAway { get; set; }

    public bool HasCheated { get; private set; }

    public void Hear(TableEvent line, Func<IReadOnlyList<string?>> askForDigests)
    {
        Heard.Add(line.ToString());
        if (_isTrusting)
        {
            _table.See(line);
            return;
        }

        _auditor.See(line);
        if (line is TableEvent.Size)
        {
            _auditor.SeeDigests(askForDigests());
        }
    }

    /// <summary>What the player would send now. It may be what it has sent before, since it cannot know what got through.</summary>
    public IEnumerable<TableCommand> Wishes(bool cheats)
    {
        if (Heard.Count == 0 || _table.IsOver)
        {
            return Heard.Count == 0 ? [new TableCommand.JoinRequest()] : [];
        }

        if (_table is { Seed: not null, Seat: 0 })
        {
            return _isTrusting
                ? [new TableCommand.Commit(Digest: null)]
                : [.. _table.View?.JoiningMoves(_secrets) ?? [], new TableCommand.Commit(_auditor.DigestFor(1))];
        }

        if (_auditor.Draws is { } draws && (_auditor.IsDice || draws.WantsShare))
        {
            int draw = draws.Open?.Number ?? 1;
            string usertext = _auditor.UsertextFor(cheats ? -1 : draw);
            HasCheated |= cheats;
            return
            [
                _auditor.IsDice
                    ? new TableCommand.Reveal(usertext)
                    : new TableCommand.Share(draw, usertext, _auditor.DigestFor(draw + 1)),
            ];
        }

        return _table.AwaitsMove ? [Choose()] : [];
    }

    private TableCommand Choose()
    {
        _bot ??= _table.Kind!.HouseBots[_random.Next(_table.Kind.HouseBots.Count)].Create();
        _bot.Random = _random;
        var choice = TableCommandParser.Parse(_bot.Choose(_table.View!)).Value!;
        return choice is Move move && !_isTrusting ? _table.View!.Prepare(move, _secrets) : choice;
    }
}
