using Fairdice.Protocol;
using static Fairdice.Protocol.TableCommand;

namespace Fairdice.Engine.Tables;

[Flags]
internal enum Stage
{
    Init = 1,
    Rand = 2,
    Genr = 4,

    /// <summary>A dice table whose host knows the outcome and has yet to announce it.</summary>
    Veri = 8,
    Closed = 16,
}

[Flags]
internal enum Role
{
    None = 0,

    /// <summary>The host of a hosted table.</summary>
    Host = 1,

    /// <summary>Whoever made a house table.</summary>
    Maker = 2,

    /// <summary>Has asked for a seat, and has not left since.</summary>
    Player = 4,

    /// <summary>Was a player.</summary>
    Former = 8,
    Watcher = 16,
    Outsider = 32,

    /// <summary>Has the say in the lobby just now.</summary>
    Leader = 64,
}

/// <summary>Who may send each message, and when. The stages then judge what it says.</summary>
internal static class StageTable
{
    private const Stage Open = Stage.Rand | Stage.Genr | Stage.Veri;
    private const Stage Always = Stage.Init | Open | Stage.Closed;
    private const Role Member = Role.Host | Role.Maker | Role.Player | Role.Former;

    public static string Word(this Stage stage) => stage.ToString().ToUpperInvariant();

    public static Refusal? Check(TableCommand command, Role sender, Stage stage)
    {
        var (verb, who, whom, when) = command switch
        {
            LimitSize or LimitTime or LimitHost => ("limit", Role.Host, "the host", Stage.Init),
            Set => ("set", Role.Host, "the host", Stage.Init),
            Modulo => ("modulo", Role.Host, "the host", Stage.Init),
            TableCommand.Rules => ("rules", Role.Host, "the host", Stage.Init),
            JoinRequest => ("join request", ~Role.Host, "someone other than the host", Stage.Rand),
            JoinRespond => ("join respond", Role.Host, "the host", Stage.Rand),
            Commit => ("digest", Role.Player, "a player", Stage.Rand),
            Start => ("start", Role.Host | Role.Maker | Role.Leader, "whoever opened the table", Stage.Rand),
            DigestRequest => (
                "digest request",
                Member | Role.Watcher,
                "someone at the table",
                Stage.Genr | Stage.Veri | Stage.Closed
            ),
            Reveal => ("usertext reveal", Role.Player, "a player", Stage.Genr),
            Share => ("share", Role.Player, "a player", Stage.Genr),
            Move { IsRequest: true } request => (
                request.Verb,
                Member | Role.Watcher,
                "someone at the table",
                Stage.Genr | Stage.Closed
            ),
            Move move => (move.Verb, Role.Host | Role.Maker | Role.Player, "a player", Stage.Rand | Stage.Genr),
            Say => ("say", Role.Host | Role.Player, "the host or a player", Open),
            Announce => ("announce", Role.Host, "the host", Stage.Genr | Stage.Veri),
            Closing => ("closing", Member, "someone at the table", Always),
            Closed => ("closed", Member | Role.Watcher, "someone at the table", Always),
            _ => throw new ArgumentException(
                $"{command.GetType().Name} is for the server, not for a table.",
                nameof(command)
            ),
        };
        if ((sender & who) == 0)
        {
            return Refusal.NotAllowed($"only {whom} may send `{verb}` here");
        }

        return (stage & when) != 0 ? null : Refusal.OutOfOrder($"`{verb}` does not fit now: {Describe(stage)}");
    }

    private static string Describe(Stage stage) =>
        stage switch
        {
            Stage.Init => "the table is in INIT, and waits for the host's `limit` and then `modulo` or `rules`",
            Stage.Rand => "the table is in RAND, and takes players until it sends `size`",
            Stage.Genr => "the table is in GENR, and its seats are fixed",
            Stage.Veri => "the table is in VERI, and waits for the host's `announce`",
            _ => "the table has closed",
        };
}
