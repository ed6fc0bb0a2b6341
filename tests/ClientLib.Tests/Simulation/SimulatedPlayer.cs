using Fairdice.ClientLib.Checking;
using Fairdice.Engine;
using Fairdice.Engine.Fairness;
using Fairdice.Engine.Games;
using Fairdice.Engine.Rules;
using Fairdice.Protocol;
using Fairdice.Protocol.Parsing;

namespace Fairdice.ClientLib.Tests.Simulation;

/// <summary>
/// A player who acts only on the lines that have reached it, and checks them with the library's own checker.
/// </summary>
internal sealed class SimulatedPlayer
{
    private readonly TableObserver _table = new("t1", GameCatalog.Find);
    private readonly SeatSecrets _secrets;
    private readonly Intent _intent;
    private readonly SeatChecker _checker;
    private readonly Random _random;
    private readonly bool _isTrusting;
    private Bot? _bot;

    public SimulatedPlayer(string name, Random random)
    {
        byte[] secret = new byte[32];
        random.NextBytes(secret);
        _random = random;
        _isTrusting = random.Next(6) == 0;
        _secrets = new SeatSecrets(new SecretSource(secret), _table);

        // The simulation sends moves and `closing` in a player's name behind its back.
        _intent = new Intent(name) { IsRereading = true, WantsToLeave = true };
        _checker = new SeatChecker(_table, _secrets, _intent, KnownGames.Standard);
    }

    public string Name => _intent.Name;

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

        _checker.See(line);
        if (line is TableEvent.Size)
        {
            _checker.SeeDigests(askForDigests());
        }
    }

    /// <summary>An honest player who stayed to the end must find nothing wrong with the receipt.</summary>
    public void CheckReceipt(Receipt receipt, byte[] file, string key)
    {
        if (!_isTrusting && !HasCheated && Heard.Contains($"receipt id {receipt.Id}"))
        {
            var own = (receipt.Moves ?? []).Where(move => move.Seat == _table.Seat && !move.House);
            _checker.CheckReceipt(file, key, RunningHash.Of(own.Select(move => move.Move)));
        }
    }

    /// <summary>
    /// What the player would send now. It may have sent that before, since it cannot know what got through.
    /// </summary>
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
                : [.. _table.View?.JoiningMoves(_secrets.Source) ?? [], new TableCommand.Commit(_secrets.DigestFor(1))];
        }

        if (_checker.DueDraw is { } draw)
        {
            HasCheated |= cheats;
            return [cheats ? Spoil(_secrets.Reveal(draw)) : _secrets.Reveal(draw)];
        }

        return _table.AwaitsMove ? [Choose()] : [];
    }

    private TableCommand Spoil(TableCommand reveal) =>
        reveal is TableCommand.Share share ? share with { Usertext = _secrets.UsertextFor(-1) } : _secrets.Reveal(-1);

    private TableCommand Choose()
    {
        _bot ??= _table.Kind!.HouseBots[_random.Next(_table.Kind.HouseBots.Count)].Create();
        _bot.Random = _random;
        var choice = TableCommandParser.Parse(_bot.Choose(_table.View!)).Value!;
        return choice is Move move && !_isTrusting ? _table.View!.Prepare(move, _secrets.Source) : choice;
    }
}
