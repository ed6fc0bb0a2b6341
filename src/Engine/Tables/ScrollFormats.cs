using System.Text.Json;
using Fairdice.Engine.Receipts;
using Fairdice.Protocol;
using Fairdice.Protocol.Parsing;

namespace Fairdice.Engine.Tables;

/// <summary>The stored forms of a table's old lines, draws and moves. Every later release must read these.</summary>
internal static class ScrollFormats
{
    // Near enough for what surrounds the free text of an item, and for two secrets in hex with their names.
    private const int FrameLength = 48;
    private const int ShareLength = 160;

    /// <summary><c>AUDIENCE MEMBER MESSAGE</c>.</summary>
    public static ScrollFormat<ToldLine> Lines { get; } = new(ScrollKind.Lines, Write, ReadLine, LengthOf);

    /// <summary>As in a receipt.</summary>
    public static ScrollFormat<ReceiptDraw> Draws { get; } =
        new(
            ScrollKind.Draws,
            draw => JsonSerializer.Serialize(draw, ReceiptJson.Default.ReceiptDraw),
            line => JsonSerializer.Deserialize(line, ReceiptJson.Default.ReceiptDraw)!,
            draw => FrameLength + draw.Purpose.Length + (draw.Shares.Count * ShareLength)
        );

    /// <summary>As in a receipt.</summary>
    public static ScrollFormat<ReceiptMove> Moves { get; } =
        new(
            ScrollKind.Moves,
            move => JsonSerializer.Serialize(move, ReceiptJson.Default.ReceiptMove),
            line => JsonSerializer.Deserialize(line, ReceiptJson.Default.ReceiptMove)!,
            move => FrameLength + move.Move.Length
        );

    private static string Write(ToldLine line) => $"{(int)line.Audience} {line.Only} {line.Event}";

    private static ToldLine ReadLine(string text)
    {
        string[] words = text.Split(' ', 3);
        var audience = (Audience)Decimals.Read(words[0])!.Value;
        return new ToldLine(TableEventParser.Parse(words[2]), audience, Decimals.Read(words[1])!.Value);
    }

    private static int LengthOf(ToldLine line) =>
        line.Event switch
        {
            TableEvent.Share or TableEvent.Seed or TableEvent.TermsFixed => ShareLength,
            TableEvent.GameLine told => FrameLength + told.Arguments.Length,
            TableEvent.Said said => FrameLength + said.Text.Length,
            TableEvent.Accepted accepted => FrameLength + accepted.Message.Length,
            TableEvent.Draw draw => FrameLength + draw.Purpose.Length,
            _ => FrameLength,
        };
}
