using Fairdice.Protocol;
using Fairdice.Protocol.Plugins;

namespace Fairdice.Engine.Rules;

/// <summary>Follows the lines sent to one seat or spectator, and keeps what every game has in common.</summary>
internal sealed class TableObserver(string game, Func<string?, GameKind?> findKind)
{
    private readonly List<string> _players = [];
    private int _standIns;
    private int _chatLines;

    public string Game => game;

    public Terms Terms { get; private set; } = Terms.Empty;

    public string? Seed { get; private set; }

    /// <summary>Null at a dice table, and before the terms.</summary>
    public GameKind? Kind { get; private set; }

    public GameView? View { get; private set; }

    public int Seat { get; private set; }

    /// <summary>0 until the table starts.</summary>
    public int Size { get; private set; }

    public IReadOnlyList<string> Players => _players;

    public bool IsDrawOwed { get; private set; }

    /// <summary>Whether no more moves will be taken.</summary>
    public bool IsOver { get; private set; }

    public bool AwaitsMove => Seat > 0 && IsInPlay && !IsDrawOwed && View is { AwaitsMove: true };

    /// <summary>How many of the moves and chat lines that this player sent have been taken.</summary>
    public int OwnCommandsTaken => (View?.MovesTaken ?? 0) - _standIns + _chatLines;

    private bool IsInPlay => Size > 0 && _players.Count == Size && !IsOver;

    public string NameOf(int seat) =>
        seat switch
        {
            0 => "the host",
            _ when seat == Seat => "you",
            _ when seat <= _players.Count => _players[seat - 1],
            _ => $"seat {seat}",
        };

    public void See(TableEvent line)
    {
        switch (line)
        {
            case TableEvent.TermsFixed fixedTerms:
                Terms = fixedTerms.Terms;
                Kind = findKind(Terms["rules"]);
                break;
            case TableEvent.Seed seed:
                Seed = seed.SharedText;
                View = Kind?.CreateView(this) ?? ViewOfUnknownGame();
                break;
            case TableEvent.Id id:
                Seat = id.Seat;
                break;
            case TableEvent.Size size:
                Size = size.Players;
                break;
            case TableEvent.Seated seated:
                _players.Add(seated.Name);
                break;
            case TableEvent.Draw or TableEvent.Share:
                IsDrawOwed = line is TableEvent.Draw;
                break;
            case TableEvent.StandIn standIn when standIn.Seat == Seat:
                _standIns++;
                break;
            case TableEvent.Said said when said.Seat == Seat && Seat > 0:
                _chatLines++;
                break;
            case TableEvent.Left when Kind?.Absence == Absence.EndsGame:
            case TableEvent.Result or TableEvent.Finish or TableEvent.Closing or TableEvent.Closed:
                IsOver = true;
                break;
        }

        View?.See(line);
    }

    // A plug-in can be shown without its rules.
    private PlainView? ViewOfUnknownGame() => Terms[PlainLine.VersionKey] is null ? null : new PlainView(this);
}
