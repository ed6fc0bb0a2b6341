using Fairdice.Engine.Take5;
using Fairdice.Host.Live.Tables;
using Fairdice.Host.Operations.Settings;
using Fairdice.Protocol;

namespace Fairdice.Host.Doors.Take5;

/// <summary>Finds a table for a client that names none.</summary>
internal sealed class Matchmaker(ITables tables, ServerSettings settings) : IDisposable
{
    // One client at a time, or those who come at the same instant would each find no table, open one, and wait there alone.
    private readonly SemaphoreSlim _turn = new(1);
    private readonly Terms _houseTable = Terms.Empty.With("size", settings.Get(Take5Feature.Players));

    /// <summary>Asks for a seat at the oldest open table, or at a new one, and gives its name. The table answers the caller.</summary>
    /// <param name="caller">Who wants the seat.</param>
    /// <param name="tried">The tables that have turned this caller away.</param>
    public async Task<Result<string>> AskForSeatAsync(Caller caller, IReadOnlySet<string> tried)
    {
        await _turn.WaitAsync();
        try
        {
            var oldest = (await tables.ListOpenAsync(Take5Game.Rules)).FirstOrDefault(table =>
                !tried.Contains(table.Game)
            );
            var game = oldest?.Game ?? await tables.CreateAsync(maker: null, Take5Game.Rules, _houseTable);
            if (game.Ok)
            {
                await tables.SubmitAsync(caller, game.Value, new TableCommand.JoinRequest(JoinMode.Trusting));
            }

            return game;
        }
        finally
        {
            _turn.Release();
        }
    }

    public void Dispose() => _turn.Dispose();
}
