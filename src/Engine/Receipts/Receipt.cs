using System.Text.Json.Serialization;
using Fairdice.Protocol;

namespace Fairdice.Engine;

/// <summary>The record of one table. Reading one proves nothing: <see cref="ReceiptVerifier"/> checks it.</summary>
public sealed record Receipt
{
    internal const int CurrentFormat = 1;

    /// <summary>The version of the receipt's format.</summary>
    [JsonRequired]
    public int Format { get; init; } = CurrentFormat;

    /// <summary>The first 32 hex digits of the seed's SHA-256.</summary>
    public required string Id { get; init; }

    /// <summary>The table's name.</summary>
    public required string Game { get; init; }

    /// <summary>Who opened the table, or <c>house</c>.</summary>
    public required string Host { get; init; }

    /// <summary>The <c>key=value</c> words that fixed the game.</summary>
    public required string Terms { get; init; }

    /// <summary>The text that every digest starts with.</summary>
    public required string Seed { get; init; }

    /// <summary>The server's seat 0, and then the players.</summary>
    public required IReadOnlyList<ReceiptSeat> Seats { get; init; }

    /// <summary>A dice table's outcome in hex, if it reached one.</summary>
    public string? Outcome { get; init; }

    /// <summary>The ID of the last table with this name, so that a cancel and retry shows.</summary>
    public string? Previous { get; init; }

    /// <summary>Every draw, at a rules table that started.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<ReceiptDraw>? Draws { get; init; }

    /// <summary>Every move, at a rules table that started.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<ReceiptMove>? Moves { get; init; }

    /// <summary>The arguments of the <c>result</c> line, at a rules table that ended fair.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Result { get; init; }

    /// <summary>Documents that the terms refer to, such as a story's grammar.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyDictionary<string, string>? Attachments { get; init; }

    /// <summary>How the table ended.</summary>
    public required Verdict Verdict { get; init; }

    /// <summary>Who stopped the table and why. Null when it was fair.</summary>
    public string? Reason { get; init; }

    /// <summary>When the table closed, in UTC.</summary>
    public required string Closed { get; init; }

    /// <summary>The server's Ed25519 public key, in hex.</summary>
    [JsonRequired]
    public string Key { get; init; } = "";

    /// <summary>The signature of everything else, in hex.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Signature { get; init; }
}

/// <summary>One seat in a receipt.</summary>
/// <param name="Seat">0 for the server; players count from 1.</param>
/// <param name="Name">Who held it.</param>
/// <param name="Digest">Its first digest; null for a trusting seat.</param>
/// <param name="Usertext">Its secret at a dice table; null where there is none to show.</param>
public sealed record ReceiptSeat(int Seat, string Name, string? Digest, string? Usertext = null)
{
    /// <summary>What the player chose in the lobby, as <c>key=value</c> words.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Options { get; init; }
}

/// <summary>One draw in a receipt.</summary>
/// <param name="Number">Counts from 1.</param>
/// <param name="Purpose">What the draw was for, as fixed before anyone revealed.</param>
/// <param name="Shares">The server's share and each committed seat's, in seat order.</param>
public sealed record ReceiptDraw(int Number, string Purpose, IReadOnlyList<ReceiptShare> Shares)
{
    /// <summary>Whether the server's secret was kept until later.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Sealed { get; init; }

    /// <summary>
    /// Whether the table ended before all shares were in. Such a draw holds only a share that proves fraud.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Owed { get; init; }
}

/// <summary>One seat's part in a draw.</summary>
/// <param name="Seat">Whose it is.</param>
/// <param name="Usertext">The secret that opens the seat's digest.</param>
/// <param name="Next">The seat's digest for the next draw.</param>
public sealed record ReceiptShare(int Seat, string Usertext, string Next);

/// <summary>One move in a receipt.</summary>
/// <param name="Seat">Whose it is.</param>
/// <param name="Move">The message, as the player sent it.</param>
/// <param name="After">How many draws had been completed when it was made.</param>
public sealed record ReceiptMove(int Seat, string Move, int After)
{
    /// <summary>Whether the house made it for a player who was late or gone.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool House { get; init; }
}
