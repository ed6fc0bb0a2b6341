using System.Text;
using Fairdice.Engine.Games;
using Fairdice.Engine.Rules;
using Fairdice.Engine.Story;
using Fairdice.Host.Live.Tables;
using Fairdice.Host.Output;
using Fairdice.Protocol;

namespace Fairdice.Host.Doors.Bayeux.Boswell;

/// <summary>
/// A spectator at one table. It keeps what the table's public lines say, and asks the table for the rest.
/// </summary>
internal sealed class TableWatcher : IClient
{
    private readonly Lock _lock = new();
    private readonly ITables _tables;
    private readonly Action _changed;
    private TableObserver _table;
    private (int Seat, int Node)? _latest;
    private StorySnapshot? _answer;
    private bool _hasNews;

    /// <param name="tables">Where the table is.</param>
    /// <param name="game">Its name.</param>
    /// <param name="changed">Called when the story has moved on or ended. It must not block.</param>
    public TableWatcher(ITables tables, string game, Action changed)
    {
        _tables = tables;
        _changed = changed;
        _table = new TableObserver(game, GameCatalog.Find);
        Caller = new Caller(this, null);
    }

    public Caller Caller { get; }

    /// <summary>As the table itself spells it.</summary>
    public string Game => _table.Game;

    public Terms Terms => _table.Terms;

    /// <summary>The players' names, once the story has begun.</summary>
    public IReadOnlyList<string>? Players { get; private set; }

    public TableEvent.Finish? Finish { get; private set; }

    public string? Result { get; private set; }

    public string? Receipt { get; private set; }

    /// <summary>Whether the table has said its last.</summary>
    public bool IsOver { get; private set; }

    /// <summary>False if there is no such table, or it is not public.</summary>
    public async Task<bool> StartAsync() =>
        await _tables.WatchAsync(Caller, Game) is null && await _tables.SettleAsync();

    /// <summary>Null if the story has not begun.</summary>
    public Task<StorySnapshot?> AskForTreeAsync() => AskAsync(new Move("tree", "request"));

    public async Task<string?> AskForPathAsync(int node) =>
        await AskAsync(new Move("path", $"request {Decimals.Write(node)}")) is { } answer
            ? Encoding.UTF8.GetString(answer.Tree).Split(' ')[^1]
            : null;

    public void Receive(TableOutput output)
    {
        lock (_lock)
        {
            if (output is TableOutput.Backlog { Kind: BacklogKind.Answer } answer)
            {
                // The view is copied here, where it stands at the same moment as the answer.
                var view = _table.View as StoryView;
                _answer = new StorySnapshot(
                    Join([.. answer.Events.OfType<TableEvent.GameLine>()]),
                    [.. view?.Open ?? []],
                    view?.Scores ?? [],
                    _latest
                );
                return;
            }

            if (output is TableOutput.Backlog)
            {
                _table = new TableObserver(output.Game, GameCatalog.Find);
            }

            foreach (var line in output.Lines())
            {
                See(line);
            }

            _hasNews |= output is TableOutput.Line live && MovesStoryOn(live.Event);
        }
    }

    public void Flush()
    {
        if (Interlocked.Exchange(ref _hasNews, false))
        {
            _changed();
        }
    }

    // A spectator has no session, so nothing takes its place.
    public void Close(CloseReason reason) { }

    private static bool MovesStoryOn(TableEvent line) =>
        line is TableEvent.GameLine { Verb: "turn" } or TableEvent.Draw or TableEvent.Closing;

    private static byte[] Join(List<TableEvent.GameLine> lines) =>
        lines is [var whole]
            ? Encoding.UTF8.GetBytes(whole.Arguments)
            : [.. lines.SkipLast(1).SelectMany(part => Convert.FromBase64String(part.Arguments["part ".Length..]))];

    private async Task<StorySnapshot?> AskAsync(Move request)
    {
        if (Players is null)
        {
            return null;
        }

        await _tables.SubmitAsync(Caller, Game, request);
        await _tables.SettleAsync();
        return Interlocked.Exchange(ref _answer, null);
    }

    private void See(TableEvent line)
    {
        _table.See(line);
        switch (line)
        {
            case TableEvent.Seated when _table.Players.Count == _table.Size:
                Players = _table.Players;
                break;
            case TableEvent.GameLine { Verb: "expanded" } expanded
                when expanded.Arguments.Split(' ') is [var seat, var node, ..]:
                _latest = (Decimals.Read(seat) ?? 0, Decimals.Read(node) ?? 0);
                break;
            case TableEvent.Result result:
                Result = result.Text;
                break;
            case TableEvent.Finish finish:
                Finish = finish;
                break;
            case TableEvent.ReceiptId id:
                Receipt = id.Value;
                break;
            case TableEvent.Closing:
                IsOver = true;
                break;
        }
    }
}
