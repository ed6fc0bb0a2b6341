using Fairdice.ClientLib;
using Fairdice.Engine.Games;
using Fairdice.Protocol;

namespace Fairdice.Bench.Endurance;

/// <summary>
/// Pairs of checking clients that play every game in turn. The library holds each replay against what it saw before, and each receipt
/// against the game, so anything that the server acknowledged and then lost or changed ends the run with an exception.
/// </summary>
internal sealed class MixedLoad(string address, TimeSpan pause)
{
    private static readonly string[] Games = [GameCatalog.Dice, .. GameCatalog.All.Select(kind => kind.Name)];

    private readonly System.Collections.Concurrent.ConcurrentQueue<string> _receipts = new();
    private volatile bool _isStopping;

    public IReadOnlyCollection<string> Receipts => _receipts;

    public Task RunAsync(int pairs) => Task.WhenAll(Enumerable.Range(0, pairs).Select(PlayAsync));

    public void Stop() => _isStopping = true;

    private async Task PlayAsync(int pair)
    {
        await using var first = await FairdiceClient.ConnectAsync(address, $"a{pair}");
        await using var second = await FairdiceClient.ConnectAsync(address, $"b{pair}");
        for (int round = pair; !_isStopping; round++)
        {
            string rules = Games[round % Games.Length];
            string game = await first.NewTableAsync(rules, $"size=2 {Testing.SmallGames.TermsOf(rules)}");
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
            await Task.Delay(pause);
        }
    }
}
