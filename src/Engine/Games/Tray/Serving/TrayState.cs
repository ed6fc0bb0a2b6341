using System.Text.Json;
using System.Text.Json.Serialization;
using Fairdice.Engine.Tray.Playing;
using Fairdice.Protocol;
using Fairdice.Protocol.Tray;

namespace Fairdice.Engine.Tray.Serving;

/// <summary>
/// All that a server remembers of a tray. None of it grows with the ledger. Its JSON is the tray's checkpoint, so
/// every later release must read it.
/// </summary>
internal sealed class TrayState
{
    public required TrayLine.Head Head { get; set; }

    /// <summary>How many of the server's secrets have gone into rolls.</summary>
    public int Rolls { get; set; }

    public required DateTimeOffset LastEntryAt { get; set; }

    /// <summary>Null at a tray that the server opened for nobody.</summary>
    public string? Maker { get; set; }

    public bool IsLocked { get; set; }

    /// <summary>In the order of joining.</summary>
    public required List<Attendee> Members { get; init; }

    public required List<Knock> Knocks { get; init; }

    /// <summary>The entries that have been asked for and not yet called.</summary>
    public required List<Errand> Queue { get; init; }

    public Gathering? Gathering { get; set; }

    /// <summary>The rolls that wait for reveals.</summary>
    public required List<SignedRoll> Open { get; init; }

    /// <summary>The latest complete rolls that are still hidden, oldest first.</summary>
    public required List<SignedRoll> Hidden { get; init; }

    /// <summary>Oldest first.</summary>
    public required List<UsedTag> Tags { get; init; }

    public required Board Board { get; init; }

    /// <summary>The server's secret for each shuffled deck, by the number of its entry.</summary>
    public required Dictionary<int, string> DeckSecrets { get; init; }

    public BlindDecks Blinds { get; set; } = new();

    public required List<KeptChoice> Kept { get; init; }

    public static TrayState Begin(TrayLine.Head head, string? maker, DateTimeOffset now) =>
        new()
        {
            Head = head,
            Maker = maker,
            LastEntryAt = now,
            Members = [],
            Knocks = [],
            Queue = [],
            Open = [],
            Hidden = [],
            Tags = [],
            Board = Board.Empty(),
            DeckSecrets = [],
            Kept = [],
        };

    public static TrayState Read(string json) =>
        JsonSerializer.Deserialize(json, TrayStateJson.Default.TrayState)
        ?? throw new FormatException("A tray's checkpoint is empty.");

    public string ToJson() => JsonSerializer.Serialize(this, TrayStateJson.Default.TrayState);

    public Attendee? Find(string name) => Members.Find(member => Names.Same(member.Name, name));

    public bool IsMaker(string name) => Names.Same(name, Maker);

    public bool IsClosing() => Queue.Exists(errand => errand.Act is Act.Close);
}

/// <summary>Someone who has been admitted.</summary>
/// <param name="Name">As spelled at joining.</param>
internal sealed record Attendee(string Name)
{
    /// <summary>How the member last asked to join.</summary>
    public required JoinMode Asked { get; set; }

    /// <summary>What the ledger says. Null until the member's first entry is signed.</summary>
    public JoinMode? Mode { get; set; }

    public DateTimeOffset? AwaySince { get; set; }

    [JsonIgnore]
    public bool IsHere => AwaySince is null;

    [JsonIgnore]
    public bool IsChecking => Mode == JoinMode.Checking;
}

/// <summary>A request to join that waits for the maker.</summary>
internal sealed record Knock(string Name, JoinMode Mode, DateTimeOffset Since);

/// <summary>An entry that waits for its turn.</summary>
internal sealed record Errand(string Name, Wish Wish, string? Tag = null)
{
    [JsonIgnore]
    public Act Act => field ??= Wish.ToAct();
}

/// <summary>The roll that has been called and not yet signed.</summary>
internal sealed record Gathering(TrayLine.Call Call, Unveiling? Hidden, List<Pledge> Pledges)
{
    public DateTimeOffset Since { get; set; }
}

/// <summary>
/// A roll whose header is fixed, with the secrets that are in so far: the server's first, and null where one is owed.
/// </summary>
internal sealed record SignedRoll(Header Header, string Signature, Unveiling? Hidden, string?[] Usertexts)
{
    public DateTimeOffset Since { get; set; }

    /// <summary>Whether its roller has left since, so that the name may be someone else's.</summary>
    public bool IsOrphan { get; set; }
}

/// <summary>A choice that the server has sealed for a member, with the command that opens it.</summary>
internal sealed record KeptChoice(string Name, string Round, Wish Opening);

/// <summary>
/// A TAG of <c>once</c>, with the start of its command's hash, and the entry that it became or else why it was
/// declined.
/// </summary>
internal sealed record UsedTag(string Name, string Tag, string Command, int Number, Refusal? Refusal = null)
{
    public TableEvent ToAnswer() =>
        Refusal is null ? new TrayLine.Once(Tag, Number).ToEvent() : new TrayLine.Declined(Tag, Refusal).ToEvent();
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    UseStringEnumConverter = true
)]
[JsonSerializable(typeof(TrayState))]
internal sealed partial class TrayStateJson : JsonSerializerContext;
