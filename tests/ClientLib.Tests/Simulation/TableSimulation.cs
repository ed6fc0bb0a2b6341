using Fairdice.ClientLib.Testing;
using Fairdice.Engine;
using Fairdice.Engine.Fairness;
using Fairdice.Engine.Games;
using Fairdice.Engine.Receipts;
using Fairdice.Engine.Tables;
using Fairdice.Protocol;
using Fairdice.Protocol.Parsing;

namespace Fairdice.ClientLib.Tests.Simulation;

/// <summary>One table's whole life under faults, all of which follow from one seed.</summary>
internal sealed class TableSimulation
{
    private const string Host = "harry";
    private const int StepsOfPlay = 600;

    private static readonly SigningKey Key = new(new byte[32]);
    private static readonly string[] Games = [GameCatalog.Dice, .. GameCatalog.All.Select(kind => kind.Name)];

    private readonly Random _random;
    private readonly SimulatedServer _server;
    private readonly List<SimulatedPlayer> _players;
    private readonly List<TableInput.Command> _sent = [];
    private readonly List<string> _publicLines = [];
    private readonly Dictionary<string, string> _chanceSeen = [];

    // Of a thousand steps, about this many are each kind of fault. A calm table must end fair.
    private readonly int _faultRate;

    public TableSimulation(int seed)
    {
        _random = new Random(seed);
        (Rules, _faultRate) = (Games[seed % Games.Length], _random.GetItems([0, 2, 10, 40], 1)[0]);
        byte[] secret = new byte[32];
        _random.NextBytes(secret);
        bool isHouse = _random.Next(3) == 0;
        _server = new SimulatedServer(new TableSetup("t1", isHouse ? Names.House : Host, secret), _random);
        _players =
        [
            .. Enumerable.Range(1, _random.Next(2, 4)).Select(number => new SimulatedPlayer($"p{number}", _random)),
        ];
        Open(isHouse);
    }

    public string Rules { get; }

    private Table Table => _server.Table;

    public Verdict Run()
    {
        for (int step = 0; step < StepsOfPlay && Table.Stage != Stage.Closed; step++)
        {
            Step();
        }

        // Everyone walks away. Deadlines alone must end the table.
        bool wasAbandoned = Table.Stage != Stage.Closed;
        for (int waits = 0; Table.Deadline is { } deadline; waits++)
        {
            Assert.True(waits < 5000, "The table never ends.");
            _server.Wait(deadline - _server.Now);
        }

        _server.Commit();
        _players.ForEach(player => player.IsAway = false);
        Deliver();
        CheckEnd(mustBeFair: _faultRate == 0 && !wasAbandoned);
        return Table.Receipt!.Verdict;
    }

    private bool Happens() => _random.Next(1000) < _faultRate;

    private void Open(bool isHouse)
    {
        string hash = _random.Next(4) == 0 ? "tiger" : "sha256";
        string terms = SmallGames.TermsOf(Rules);
        if (isHouse)
        {
            var resolved = KnownGames
                .Standard.Resolve(
                    Rules,
                    Terms.Parse($"{terms} hash={hash} size=2 bots={_random.Next(2)}"),
                    new InMemoryServer()
                )
                .Value!;
            Assert.Null(
                _server
                    .Apply(new TableInput.OpenHouse(Rules, resolved.Terms, FillWithBots: false, resolved.Attachments))
                    .Refusal
            );
        }

        foreach (
            string line in isHouse
                ? []
                : (string[])
                    [
                        "opening",
                        "limit size 2",
                        $"set hash {hash}",
                        Rules == GameCatalog.Dice ? "modulo 14" : $"rules {Rules} {terms}".Trim(),
                    ]
        )
        {
            Assert.Null(
                _server
                    .Apply(
                        TableInput
                            .Command.Resolve(
                                Host,
                                TableCommandParser.Parse(line).Value!,
                                KnownGames.Standard,
                                new InMemoryServer()
                            )
                            .Value!
                    )
                    .Refusal
            );
        }

        _server.Commit();
    }

    private void Step()
    {
        var player = _players[_random.Next(_players.Count)];
        if (player.IsAway ? _random.Next(3) == 0 : Happens())
        {
            player.IsAway = !player.IsAway;
            _server.Apply(new TableInput.Presence(player.Name, player.IsAway));
        }

        foreach (var wish in player.IsAway ? [] : player.Wishes(cheats: Happens() && _random.Next(3) == 0))
        {
            Send(player.Name, wish, isLost: Happens());
        }

        ActAsHost(player.Name);
        InjectFaults(player);
        _server.LetBotsMove();
        if (_faultRate == 0 || _random.Next(3) > 0)
        {
            _server.Commit();
            Deliver();
        }
    }

    private void ActAsHost(string asking)
    {
        if (Table.Setup.IsHouse() || Table.Stage is not (Stage.Rand or Stage.Veri) && _random.Next(60) > 0)
        {
            return;
        }

        Send(
            Host,
            Table.Stage == Stage.Rand ? new TableCommand.JoinRespond(Admit: true, asking) : new TableCommand.Announce(),
            isLost: Happens()
        );
    }

    private void InjectFaults(SimulatedPlayer player)
    {
        // An old command comes again, or comes for the first time long after it was sent. A second request for a seat
        // would be a new player.
        if (
            Happens()
            && _sent.Count > 0
            && _sent[_random.Next(_sent.Count)] is { Message: not TableCommand.JoinRequest } late
        )
        {
            _server.Apply(late);
        }

        if (
            Happens()
            && _sent.Count > 0
            && _sent[_random.Next(_sent.Count)]
                is { Message: Move or TableCommand.Commit or TableCommand.Announce } copied
        )
        {
            _server.Apply(copied with { Sender = copied.Message is TableCommand.Commit ? "eve" : player.Name });
        }

        if (Happens() && _random.Next(8) == 0)
        {
            Send(_random.Next(3) == 0 ? Host : player.Name, new TableCommand.Closing(), isLost: false);
        }

        if (Happens())
        {
            _server.Wait(TimeSpan.FromSeconds(_random.Next(150)));
        }

        if (Happens())
        {
            _server.Crash();
            _players.ForEach(each => each.IsAway = true);
        }
    }

    private void Send(string sender, TableCommand message, bool isLost)
    {
        var command = new TableInput.Command(sender, message);
        _sent.Add(command);
        if (!isLost && (message is not TableCommand.JoinRequest || Table.RoleOf(sender) == Role.None))
        {
            _server.Apply(command);
        }
    }

    /// <summary>
    /// Gives everyone who is connected the acknowledged lines that they lack, as a replay would, after checking those
    /// that they have.
    /// </summary>
    private void Deliver()
    {
        foreach (var player in _players.Where(player => !player.IsAway))
        {
            Catch(player.Heard, Table.ViewerOf(player.Name), line =>
                player.Hear(line, () => _server.DigestsFor(player.Name))
            );
        }

        Catch(_publicLines, new Viewer(Audience.Watchers), line =>
        {
            _publicLines.Add(line.ToString());
            if (line is TableEvent.Share or TableEvent.Draw or TableEvent.Outcome)
            {
                string what = string.Join(
                    ' ',
                    line.ToString()
                        .Split(' ')
                        .Take(
                            line is TableEvent.Share ? 3
                            : line is TableEvent.Draw ? 2
                            : 1
                        )
                );
                Assert.True(_chanceSeen.TryAdd(what, line.ToString()), $"`{what}` has two results.");
            }
        });
    }

    private void Catch(List<string> heard, Viewer viewer, Action<TableEvent> hear)
    {
        var lines = Enumerable
            .Range(0, _server.Acknowledged)
            .Where(index => Table.History.Reaches(index, viewer))
            .Select(index => Table.History[index])
            .ToList();
        Assert.True(
            heard.Count <= lines.Count && (heard.Count == 0 || heard[^1] == lines[heard.Count - 1].ToString()),
            "An acknowledged line was lost."
        );
        lines.Skip(heard.Count).ToList().ForEach(hear);
    }

    private void CheckEnd(bool mustBeFair)
    {
        var receipt = Table.Receipt!;
        byte[] file = ReceiptFile.Sign(receipt, Key);
        var report = ReceiptVerifier.Verify(file);
        _players.ForEach(player => player.CheckReceipt(receipt, file, Key.PublicKey));
        Assert.True(report.IsSound, string.Join("; ", report.Checks.Where(check => !check.Passed)));
        Assert.True(!mustBeFair || report.IsFair, receipt.Reason);
        Assert.DoesNotContain("server's own replay", receipt.Reason ?? "");
        Assert.True(
            receipt.Verdict != Verdict.Fraud
                || _players.Exists(player =>
                    player.HasCheated && receipt.Reason!.StartsWith(player.Name, StringComparison.Ordinal)
                )
        );

        var rebuilt = Table.Replay(_server.Journal);
        Assert.Equal(ReceiptFile.Sign(receipt, Key), ReceiptFile.Sign(rebuilt.Receipt!, Key));
        Assert.All(_players, player =>
            Assert.Equal(
                player.Heard,
                rebuilt.History.SeenBy(rebuilt.ViewerOf(player.Name)).Select(line => line.ToString())
            )
        );
        CheckSecrets(receipt);
    }

    /// <summary>A secret may first show only in the line made for it, once its draw is complete and unsealed.</summary>
    private void CheckSecrets(Receipt receipt)
    {
        var secrets = new SecretSource(Table.Setup.Secret);
        var lines = Enumerable.Range(0, Table.History.Count).Select(index => Table.History[index].ToString()).ToList();
        string? FirstWith(string secret) => lines.Find(line => line.Contains(secret, StringComparison.Ordinal));

        var done = receipt.Draws?.Where(draw => !draw.Owed).ToList() ?? [];
        Assert.All(done, draw =>
            Assert.StartsWith(
                draw.Sealed ? $"unseal {draw.Number} " : $"share {draw.Number} 0 ",
                FirstWith(secrets.DrawUsertext(draw.Number))
            )
        );
        Assert.Null(FirstWith(secrets.DrawUsertext(done.Count + 1)));
        Assert.Equal(
            receipt is { Verdict: Verdict.Fair, Outcome: not null },
            FirstWith(secrets.DiceUsertext()) is not null
        );
        foreach (var sent in _sent.Select(command => command.Message).Distinct())
        {
            Assert.False(
                sent is TableCommand.Share share && share.Draw > done.Count && FirstWith(share.Usertext) is not null,
                "A share of an unfinished draw was shown."
            );
            Assert.False(
                sent is TableCommand.Reveal reveal
                    && receipt.Verdict != Verdict.Fair
                    && FirstWith(reveal.Usertext) is not null,
                "A usertext was shown with no outcome."
            );
        }
    }
}
