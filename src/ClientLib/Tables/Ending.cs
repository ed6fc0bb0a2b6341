using Fairdice.Protocol;

namespace Fairdice.ClientLib.Tables;

/// <summary>The lines that end a table, and then the parts of its receipt.</summary>
internal sealed class Ending
{
    private readonly List<string> _parts = [];

    public TableEvent.Finish? Finish { get; private set; }

    public string? ReceiptId { get; private set; }

    public bool IsClosed { get; private set; }

    public static ServerFraudException Withheld() => new("it withholds the receipt");

    public void See(TableEvent line)
    {
        switch (line)
        {
            case TableEvent.Finish finish:
                Finish = finish;
                break;
            case TableEvent.ReceiptId id:
                ReceiptId = id.Value;
                break;
            case TableEvent.Closing or TableEvent.Closed:
                IsClosed = true;
                break;
        }
    }

    /// <summary>Only a player can be let go from a lobby. Anyone else is owed a verdict.</summary>
    public void SeeAsOnlooker(TableEvent line)
    {
        ServerFraudException.ThrowIf(
            line is TableEvent.Closing && Finish is null,
            "it closed the table without a verdict"
        );
        See(line);
    }

    /// <summary>A new connection asks for the whole receipt again.</summary>
    public void ForgetParts() => _parts.Clear();

    /// <summary>Takes a line that comes after the close, and gives the receipt once it is whole.</summary>
    /// <exception cref="FormatException">A part is not Base64.</exception>
    public byte[]? TakeReceipt(TableEvent line)
    {
        switch (line)
        {
            case TableEvent.ReceiptPart part:
                _parts.Add(part.Base64);
                return null;
            case TableEvent.ReceiptEnd:
                return [.. _parts.SelectMany(Convert.FromBase64String)];
            case TableEvent.Refused { Refusal.Code: ErrorCodes.NotFound }:
                throw Withheld();
            case TableEvent.Refused { Refusal.Code: ErrorCodes.Limit } busy:
                throw new RefusedException(busy.Refusal);
            default:
                return null;
        }
    }
}
