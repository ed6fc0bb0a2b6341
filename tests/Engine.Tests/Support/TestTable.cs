using System.Security.Cryptography;
using System.Text;
using Fairdice.Engine.Fairness;
using Fairdice.Engine.Games;
using Fairdice.Engine.Receipts;
using Fairdice.Engine.Rules;
using Fairdice.Engine.Tables;
using Fairdice.Protocol;
using Fairdice.Protocol.Parsing;

namespace Fairdice.Engine.Tests.Support;

/// <summary>A table hosted by harry, with players whose secrets follow from their names.</summary>
internal sealed class TestTable
{
    public static readonly SigningKey Key = new(new byte[32]);

    private readonly Dictionary<string, (TableObserver Observer, int Read)> _observers = [];
    private int _drawsAnswered;

    public TestTable(int seed = 1)
    {
        Table = new Table(new TableSetup("t1", "harry", SHA256.HashData(BitConverter.GetBytes(seed))));
        Journal = [JournalEntry.Write(Table.Setup)];
        Must("harry", "opening");
    }

    public Table Table { get; }

    public List<string> Journal { get; }

    public List<string> Committed { get; } = [];

    public DateTimeOffset Now { get; private set; } = new(2026, 1, 2, 3, 4, 5, TimeSpan.Zero);

    public Receipt Receipt => Table.Receipt!;

    /// <summary>Opens a table with a line such as <c>modulo 6</c> or <c>rules rolls</c>, and seats committed players until it starts.</summary>
    public static TestTable Started(
        string opening,
        string[] players,
        int seed = 1,
        IReadOnlyDictionary<string, string>? attachments = null
    )
    {
        var table = new TestTable(seed);
        table.Must("harry", $"limit size {players.Length}", "set admit all");
        Assert.Null(
            table.Apply(new TableInput.Command("harry", TableCommandParser.Parse(opening).Value!, attachments)).Refusal
        );
        Array.ForEach(players, table.Seat);
        return table;
    }

    /// <summary>Signs a receipt as it is, true or not, and verifies it.</summary>
    public static ReceiptReport Verify(Receipt receipt) =>
        ReceiptVerifier.Verify(ReceiptFile.Sign(receipt, Key), Key.PublicKey);

    public void Seat(string player)
    {
        Must(player, "join request");
        Must(player, $"digest reveal {Digest(player, 1)}");
        Committed.Add(player);
    }

    public string Usertext(string player, int draw)
    {
        var secrets = new SecretSource(SHA256.HashData(Encoding.UTF8.GetBytes(player)));
        return Observer(player).Kind is null ? secrets.DiceUsertext() : secrets.DrawUsertext(draw);
    }

    public string Digest(string player, int draw) =>
        HashKind.Find(Observer(player).Terms["hash"])!.Digest(Observer(player).Seed!, Usertext(player, draw));

    public string Share(string player, int draw) => $"share {draw} {Usertext(player, draw)} {Digest(player, draw + 1)}";

    public TableReply Apply(TableInput input)
    {
        var reply = Table.Apply(input, Now);
        Assert.Null(Table.Fault);
        if (reply.Changed)
        {
            Journal.Add(JournalEntry.Write(input, Now));
        }

        return reply;
    }

    public Refusal? Send(string sender, string message) =>
        TableCommandParser.Parse(message) is var parsed && parsed.Ok
            ? Apply(new TableInput.Command(sender, parsed.Value)).Refusal
            : parsed.Refusal;

    public void Must(string sender, params string[] messages) =>
        Assert.All(messages, message => Assert.Null(Send(sender, message)));

    /// <summary>Sends every committed player's share until no draw is owed.</summary>
    public void ShareAll()
    {
        while (Table.Stage == Stage.Genr && Committed.Count > 0 && Observer(Committed[0]).IsDrawOwed)
        {
            _drawsAnswered++;
            Committed.ForEach(player => Must(player, Share(player, _drawsAnswered)));
        }
    }

    public void Wait(int seconds)
    {
        Now += TimeSpan.FromSeconds(seconds);
        Apply(new TableInput.Tick());
    }

    /// <summary>Every line sent to a player or the host.</summary>
    public List<string> Seen(string name) =>
        [.. Table.History.SeenBy(Table.ViewerOf(name)).Select(line => line.ToString())];

    public List<string> Public() =>
        [.. Table.History.SeenBy(new Viewer(Audience.Watchers)).Select(line => line.ToString())];

    /// <summary>What a player knows by now, with the game's view.</summary>
    public TableObserver Observer(string player)
    {
        var (observer, read) = _observers.GetValueOrDefault(player, (new TableObserver("t1", GameCatalog.Find), 0));
        Table.History.SeenBy(Table.ViewerOf(player), read).ForEach(observer.See);
        _observers[player] = (observer, Table.History.Count);
        return observer;
    }
}
