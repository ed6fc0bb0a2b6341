using Fairdice.ClientLib;
using Fairdice.Engine.Games;
using Fairdice.Protocol;

namespace Fairdice.Bench.Endurance;

/// <summary>
/// Pairs of checking clients that play every game in turn. The library holds each replay against what it saw before,
/// and each receipt against the game, so anything that the server acknowledged and then lost or changed ends the run
/// with an exception.
/// </summary>
internal sealed class MixedLoad(string address, TimeSpan pause)
{
    private static readonly string[] Games = [GameCatalog.Dice, .. GameCatalog.All.Select(kind => kind.Name)];

    private readonly System.Collections.Concurrent.ConcurrentQueue<string> _receipts = new();
    private int[] _gamesByPair = [];
    private Task[] _pairs = [];
    private volatile bool _isStopping;

    /// <summary>Where the second of each pair connects, if not where the first does.</summary>
    public string? SecondAddress { get; init; }

    /// <summary>More words for each <c>new</c>.</summary>
    public string Terms { get; init; } = "";

    /// <summary>A rejoin replays all of a name's recent tables, so a long run of restarts needs new names.</summary>
    public int GamesPerName { get; init; } = int.MaxValue;

    public IReadOnlyCollection<string> Receipts => _receipts;

    public Task RunAsync(int pairs)
    {
        _gamesByPair = new int[pairs];
        _pairs = [.. Enumerable.Range(0, pairs).Select(PlayAsync)];
        return Task.WhenAll(_pairs);
    }

    /// <summary>Fails as soon as any game does.</summary>
    public async Task EachPairFinishesAGameAsync()
    {
        int[] before = [.. _gamesByPair];
        while (before.Where((games, pair) => _gamesByPair[pair] == games).Any())
        {
            await await Task.WhenAny([Task.Delay(50), .. _pairs]);
        }
    }

    public void Stop() => _isStopping = true;

    /// <summary>While the server cannot store, it opens no table, and says to try again.</summary>
    private async Task<string> OpenAsync(FairdiceClient maker, string rules)
    {
        while (true)
        {
            try
            {
                return await maker.NewTableAsync(rules, $"size=2 {Terms} {Testing.SmallGames.TermsOf(rules)}");
            }
            catch (RefusedException refused) when (refused.Refusal.Code == ErrorCodes.Unavailable)
            {
                await Task.Delay(TimeSpan.FromSeconds(1));
            }
        }
    }

    private static async Task<FairdiceClient> ConnectAsync(string server)
    {
        while (true)
        {
            try
            {
                return await FairdiceClient.ConnectAsync(server, $"p{Guid.NewGuid():N}"[..20]);
            }
            catch (FairdiceException problem) when (problem is not RefusedException)
            {
                await Task.Delay(TimeSpan.FromMilliseconds(100));
            }
        }
    }

    private async Task PlayAsync(int pair)
    {
        while (!_isStopping)
        {
            await using var first = await ConnectAsync(address);
            await using var second = await ConnectAsync(SecondAddress ?? address);
            await PlayAsync(pair, first, second);
        }
    }

    private async Task PlayAsync(int pair, FairdiceClient first, FairdiceClient second)
    {
        for (int played = 0; played < GamesPerName && !_isStopping; played++)
        {
            string rules = Games[(pair + _gamesByPair[pair]) % Games.Length];
            string game = await OpenAsync(first, rules);
            var seats = await Task.WhenAll(
                new[] { first, second }.Select(client =>
                    client.JoinAsync(game, new JoinOptions { Bot = GameCatalog.Find(rules)?.HouseBots[0].Create() })
                )
            );
            var results = await Task.WhenAll(seats.Select(seat => seat.WaitForResultAsync()));
            _receipts.Enqueue(
                results.All(result => result.Verdict == Verdict.Fair)
                    ? results[0].Receipt!.Id
                    : throw new InvalidOperationException($"{game}: {results[0].Reason}")
            );
            _gamesByPair[pair]++;
            await Task.Delay(pause);
        }
    }
}
