using Fairdice.ClientLib.Session;
using Fairdice.ClientLib.Tray;
using Fairdice.Engine.Tables;
using Fairdice.Engine.Tray;
using Fairdice.Protocol;
using Fairdice.Protocol.Parsing;

namespace Fairdice.ClientLib.Tests.Tray;

/// <summary>The library's member, with the connection and the state file that a <see cref="TrayWorld"/> gives it.</summary>
internal sealed class WorldMember : ITrayLink
{
    private readonly Queue<TableCommand> _toServer = new();
    private readonly Queue<string> _toClient = new();
    private readonly ClientState _state = new(path: null);
    private readonly TrayWorld _world;

    public WorldMember(TrayWorld world, string name)
    {
        _world = world;
        Name = name;
        _state.SaveSession(TrayWorld.Key.PublicKey, name, "");
    }

    public string Name { get; }

    public string TrayId => _world.Table.Id;

    public TrayStay Stay { get; private set; } = null!;

    public bool IsConnected { get; private set; }

    /// <summary>What a lying server makes of each line for this member, in replays too.</summary>
    public Func<string, IEnumerable<string>> Tamper { get; set; } = line => [line];

    /// <summary>Whether the server admits to having had a command.</summary>
    public Func<string, bool> Arrives { get; set; } = _ => true;

    public List<TrayEvent> News { get; } = [];

    /// <summary>All that happened, in the form of spec/lies/tray.</summary>
    public List<string> Log { get; } = [];

    public IEnumerable<TrayEntry> Entries => News.OfType<TrayEvent.Entered>().Select(news => news.Entry);

    public Exception? Failure => Stay.Ended.Exception?.InnerException;

    /// <summary>Starts the program afresh, with only its state file, and joins.</summary>
    public void Start()
    {
        if (Stay is not null)
        {
            Log.Add("@ restart");
        }

        Stay = new TrayStay(TrayWorld.Game, _state, insecureSeed: 1, this);
        Connect();
    }

    public void Connect()
    {
        Drop();
        var replay = _world.Recap(Name).SelectMany(line => Tamper($"{line}")).ToList();
        IsConnected = true;
        Log.AddRange([
            "@ connect",
            .. replay.Count == 0 ? [] : replay.Prepend("replay begin").Append("replay end").Select(Received),
        ]);
        _world.Apply(new TableInput.Presence(Name, IsAway: false));
        Step(() => Stay.Connected(replay.ConvertAll(line => TableEventParser.Parse(line))));
    }

    /// <summary>The connection is lost, and the server knows.</summary>
    public void Drop()
    {
        if (IsConnected)
        {
            Cut();
            _world.Apply(new TableInput.Presence(Name, IsAway: true));
        }
    }

    /// <summary>The connection is lost, and the server does not know.</summary>
    public void Cut()
    {
        IsConnected = false;
        _toServer.Clear();
        _toClient.Clear();
    }

    public Task<TrayEntry> Ask(string command)
    {
        var order = new Order(Wish.Read((Move)TableCommandParser.Parse(command).Value!).Value!);
        Log.Add($"@ ask {command}");
        Step(() => Stay.Ask(order));
        return order.Outcome.Task;
    }

    public void Queue(TableEvent line)
    {
        foreach (string told in IsConnected ? Tamper($"{line}") : [])
        {
            _toClient.Enqueue(told);
        }
    }

    /// <summary>Gives the member a line that the tray never said.</summary>
    public void Hear(string line)
    {
        Log.Add(Received(line));
        Step(() => Stay.Receive(TableEventParser.Parse(line)));
    }

    public bool PassOneToServer()
    {
        bool hasOne = _toServer.TryDequeue(out var command);
        if (hasOne && Arrives($"{command}"))
        {
            _world.Take(this, TableCommandParser.Parse($"{command}").Value!);
        }

        return hasOne;
    }

    public bool PassOneToClient()
    {
        bool hasOne = _toClient.TryDequeue(out string? line);
        if (hasOne && !Stay.Ended.IsCompleted)
        {
            Hear(line!);
        }

        return hasOne;
    }

    public void Step(Action act)
    {
        bool hadEnded = Stay.Ended.IsCompleted;
        Stay.Step(act);
        while (Stay.Feed.TryTake() is { } news)
        {
            News.Add(news);
            if (news is TrayEvent.Warned warned)
            {
                Log.Add($"= warning {warned.Kind} {warned.Number}".ToLowerInvariant());
            }
        }

        if (!hadEnded && Failure is ServerFraudException)
        {
            Log.Add("= fraud");
        }
    }

    void ITrayLink.Send(TableCommand command)
    {
        if (IsConnected)
        {
            Log.Add($"> {command}");
            _toServer.Enqueue(command);
        }
    }

    void ITrayLink.OnceAnswered(Action then) => throw new NotSupportedException("Nobody knocks in this world.");

    Exception? ITrayLink.Close(Exception? failure) => failure;

    private static string Received(string line) => $"< {line}".TrimEnd();
}
