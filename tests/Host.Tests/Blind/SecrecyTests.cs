using System.Text;
using Fairdice.ClientLib;
using Fairdice.Engine.Blind;
using Fairdice.Engine.Games;
using Fairdice.Engine.Rules;
using Fairdice.Engine.Take5;
using Fairdice.Protocol;
using Microsoft.Data.Sqlite;

namespace Fairdice.Host.Tests.Blind;

public sealed class SecrecyTests
{
    private const int Turns = 4;
    private const int DeckSize = 104;

    private static readonly string[] Names = ["ann", "ben", "cat"];

    /// <summary>
    /// In each turn of a round, with all but one card sealed, this copies what the server has been sent and has stored.
    /// The receipt then opens every secret, and the copies are searched for all that follows from those.
    /// </summary>
    [Fact]
    public async Task Before_the_close_the_server_holds_no_secret_no_key_to_an_unplayed_card_and_no_choice()
    {
        await using var server = await TestServer.StartAsync();
        using var tap = new Wiretap(server.AddressOf("text"));
        var clients = await Task.WhenAll(Names.Select(name => FairdiceClient.ConnectAsync(tap.Address, name))).InTime();
        await clients[0].NewTableAsync("take5", $"game=t size=3 deal=blind turn_count={Turns} win_score=1");
        var players = new List<Player>();
        foreach (var client in clients)
        {
            players.Add(new Player(await client.JoinAsync("t").InTime()));
        }

        var copies = new List<(string Received, string Stored)>();
        await Task.WhenAll(
                players.Select(player =>
                    player.PlayAsync(async () =>
                    {
                        if (player == players[^1] && copies.Count < Turns)
                        {
                            await player.UntilOthersHaveChosenAsync();
                            copies.Add((tap.Heard, Stored(server)));
                        }
                    })
                )
            )
            .InTime();

        var result = await players[0].Seat.WaitForResultAsync();
        Assert.Equal(Verdict.Fair, result.Verdict);
        Assert.Equal(Turns, copies.Count);
        foreach (var (turn, copy) in copies.Index())
        {
            Assert.DoesNotMatch(@"card \d", copy.Received + copy.Stored);
            for (int seat = 1; seat <= Names.Length; seat++)
            {
                Search(copy.Received, result, seat, turn);
                Search(copy.Stored, result, seat, turn);
            }
        }

        await Task.WhenAll(clients.Select(client => client.DisposeAsync().AsTask()));
    }

    private static void Search(string held, TableResult result, int seat, int turnsPlayed)
    {
        var steps = result
            .Receipt!.Moves!.Where(move => move.Seat == seat)
            .Select(move => move.Move.Split(' ', 2)[1])
            .Select(text => BlindStep.Read(text).Value)
            .OfType<BlindStep>()
            .ToList();
        var secret = new BlindSecret(steps.First(step => step.Verb == "open").Arguments[0]);
        var played = steps
            .Where(step => step.Verb == "show")
            .Take(turnsPlayed)
            .Select(step => step.Keys.Single().Position);
        var own = Enumerable.Range(((seat - 1) * Turns) + 1, Turns);
        var due = Enumerable.Range(1, (Names.Length * Turns) + 4).Except(own).Concat(played);

        // Finding just the keys that were due also shows that the search can find one.
        Assert.Equal(
            due.Order(),
            Enumerable.Range(1, DeckSize).Where(position => Holds(held, secret.KeyFor(position)))
        );
        Assert.False(Holds(held, secret.Hex));
        Assert.False(Holds(held, secret.MixingKey));
        Assert.False(Holds(held, secret.ShuffleKey));
    }

    private static bool Holds(string held, string hex) =>
        held.Contains(hex, StringComparison.OrdinalIgnoreCase)
        || held.Contains(Encoding.Latin1.GetString(Convert.FromHexString(hex)), StringComparison.Ordinal);

    /// <summary>The log, and every value in the database. Its file can cut a key in two where a page ends.</summary>
    private static string Stored(TestServer server)
    {
        string file = Directory.GetFiles(server.DataPath, "*.db").Single();
        using var database = new SqliteConnection($"Data Source={file};Mode=ReadOnly;Pooling=False");
        database.Open();
        var tables = Values(database, "SELECT name FROM sqlite_schema WHERE type = 'table'");
        return string.Join('\n', tables.SelectMany(table => Values(database, $"SELECT * FROM {table}"))) + server.Log;
    }

    private static List<string> Values(SqliteConnection database, string query)
    {
        using var command = new SqliteCommand(query, database);
        using var rows = command.ExecuteReader();
        var values = new List<string>();
        while (rows.Read())
        {
            var row = Enumerable.Range(0, rows.FieldCount).Select(rows.GetValue);
            values.AddRange(row.Select(value => value is byte[] bytes ? Encoding.Latin1.GetString(bytes) : $"{value}"));
        }

        return values;
    }

    /// <summary>Plays its highest card, from nothing but the seat's events.</summary>
    private sealed class Player(Seat seat)
    {
        private readonly TableObserver _table = new("t", GameCatalog.Find);
        private readonly IAsyncEnumerator<TableEvent> _events = seat.Events.GetAsyncEnumerator();
        private int _chosen;

        public Seat Seat => seat;

        public async Task PlayAsync(Func<Task> beforeCard)
        {
            while (await ReadAsync() is { } line)
            {
                if (line is TableEvent.GameLine { Verb: "stack" })
                {
                    await seat.SendAsync("stack A");
                }
                else if (line is TableEvent.GameLine { Verb: "card" })
                {
                    await beforeCard();
                    int face = ((Take5View)_table.View!).Hand[^1].Face;
                    await Assert.ThrowsAsync<RefusedException>(() => seat.SendAsync($"playcard {face}"));
                    await seat.SendAsync($"card {face}");
                }
            }
        }

        public async Task UntilOthersHaveChosenAsync()
        {
            while (_chosen % Names.Length < Names.Length - 1)
            {
                await ReadAsync();
            }
        }

        private async Task<TableEvent?> ReadAsync()
        {
            if (!await _events.MoveNextAsync())
            {
                return null;
            }

            _table.See(_events.Current);
            _chosen += _events.Current is TableEvent.GameLine { Verb: "chosen" } ? 1 : 0;
            return _events.Current;
        }
    }
}
