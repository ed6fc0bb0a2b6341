using System.Text.Json;
using System.Text.Json.Serialization;
using Fairdice.Engine.Tray;
using Fairdice.Engine.Tray.Checking;
using Fairdice.Protocol.Tray;

namespace Fairdice.ClientLib.Tray;

/// <summary>
/// What a checking member must not forget of one tray. It is saved before any secret leaves, so that a server cannot
/// have a second try by faking a crash. A state file holds its JSON, which every later release must read.
/// </summary>
internal sealed class TrayMemory
{
    /// <summary>The member's secret for each roll derives from this and the roll's number.</summary>
    public required byte[] Root { get; init; }

    public required Chain Chain { get; init; }

    /// <summary>The signed header of each roll whose end the member has yet to see.</summary>
    public required Dictionary<int, string> Open { get; init; }

    /// <summary>The open rolls for which the member's secret has been sent.</summary>
    public required HashSet<int> Revealed { get; init; }

    /// <summary>The hashes of the latest hidden rolls, to hold against what is unhidden.</summary>
    public required Dictionary<int, string> Veiled { get; init; }

    /// <summary>The rolls that an entry has unhidden and that have yet to be fetched, with who unhid each.</summary>
    public required Dictionary<int, string> Unhidden { get; init; }

    /// <summary>The member's own sealed choices, by VEIL, each as the command that opens it.</summary>
    public required Dictionary<string, Wish> Seals { get; init; }

    /// <summary>The call that the member has pledged for, until it is signed.</summary>
    public TrayLine.Call? Pledged { get; set; }

    /// <summary>The member's own command, until its entry is signed.</summary>
    public Asked? Asked { get; set; }

    public int AsksMade { get; set; }

    /// <summary>Whether the member has sent a <c>closing</c> that no entry shows yet.</summary>
    public bool IsLeaving { get; set; }

    /// <summary>Once the server has been caught, nothing more is revealed at this tray.</summary>
    public string? Lie { get; set; }

    public static TrayMemory Begin(byte[] root, Chain chain) =>
        new()
        {
            Root = root,
            Chain = chain,
            Open = [],
            Revealed = [],
            Veiled = [],
            Unhidden = [],
            Seals = [],
        };

    public static TrayMemory Read(JsonElement saved)
    {
        try
        {
            return saved.Deserialize(TrayMemoryJson.Default.TrayMemory) ?? throw new JsonException("It is null.");
        }
        catch (JsonException problem)
        {
            throw new FairdiceException($"Cannot read a tray in the state file: {problem.Message}", problem);
        }
    }

    public JsonElement ToJson() => JsonSerializer.SerializeToElement(this, TrayMemoryJson.Default.TrayMemory);
}

/// <summary>A command that has been sent, and the entry that the server has called for it, if it has.</summary>
internal sealed record Asked(string Tag, Wish Wish, int? Number = null)
{
    /// <summary>For a sealed choice, the command that opens it.</summary>
    public Wish? Opening { get; init; }
}

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase)]
[JsonSerializable(typeof(TrayMemory))]
internal sealed partial class TrayMemoryJson : JsonSerializerContext;
