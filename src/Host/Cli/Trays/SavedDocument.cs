using System.Buffers;
using System.IO.Pipelines;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using Fairdice.Engine.Tray;
using Fairdice.Protocol;

namespace Fairdice.Host.Cli.Trays;

/// <summary>
/// Something to verify, whose start shows whether it is a receipt or a tray's certificates. Those are read one at a
/// time, since a ledger can be larger than memory, in any layout and encoding that an editor or a shell leaves.
/// </summary>
internal sealed partial class SavedDocument
{
    private const int StartBytes = 64 * 1024;

    private readonly Encoding _encoding;

    private SavedDocument(Stream content, ReadOnlySpan<byte> start)
    {
        Content = content;

        // The start may end inside a letter, which must not make UTF-8 look like something else.
        _encoding = SavedText.EncodingOf(start[..(start.LastIndexOfAnyInRange((byte)0, (byte)127) + 1)]);
        HoldsCertificates = FormatIsText().IsMatch(_encoding.GetString(start));
    }

    public Stream Content { get; }

    public bool HoldsCertificates { get; }

    public static async Task<SavedDocument> OpenAsync(Stream input, CancellationToken cancellation)
    {
        var reader = PipeReader.Create(input);
        var start = (await reader.ReadAtLeastAsync(StartBytes, cancellation)).Buffer;
        byte[] bytes = start.ToArray();
        reader.AdvanceTo(start.Start);
        if (bytes.Length < StartBytes)
        {
            await reader.CompleteAsync();
            bytes = WithoutFence(bytes);
            return new SavedDocument(new MemoryStream(bytes), bytes);
        }

        return new SavedDocument(reader.AsStream(), bytes);
    }

    /// <exception cref="FormatException">Something in it is not a certificate.</exception>
    public async IAsyncEnumerable<Certificate> ReadCertificatesAsync(
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        await using var utf8 = Encoding.CreateTranscodingStream(Content, _encoding, Encoding.UTF8);
        var values = JsonSerializer.DeserializeAsyncEnumerable<JsonElement>(
            utf8,
            topLevelValues: true,
            cancellationToken: cancellation
        );
        await using var next = values.GetAsyncEnumerator(cancellation);
        while (await MoveAsync(next))
        {
            IEnumerable<JsonElement> items =
                next.Current.ValueKind == JsonValueKind.Array ? next.Current.EnumerateArray() : [next.Current];
            foreach (var item in items)
            {
                yield return Certificate.Read(item.GetRawText());
            }
        }
    }

    // A certificate that is copied from a chat comes in Markdown's backticks.
    private static byte[] WithoutFence(byte[] whole)
    {
        string text = SavedText.Decode(whole).Trim();
        return OpeningFence().Match(text) is { Success: true } fence
            ? Encoding.UTF8.GetBytes(text[fence.Length..].TrimEnd('`'))
            : whole;
    }

    [GeneratedRegex(@"\A`+(?:jsonl?)?", RegexOptions.IgnoreCase)]
    private static partial Regex OpeningFence();

    private static async Task<bool> MoveAsync(IAsyncEnumerator<JsonElement> values)
    {
        try
        {
            return await values.MoveNextAsync();
        }
        catch (JsonException problem)
        {
            throw new FormatException($"line {problem.LineNumber + 1} is cut short, or is not JSON", problem);
        }
    }

    // A receipt's format is a number.
    [GeneratedRegex("\"format\"\\s*:\\s*\"fairdice")]
    private static partial Regex FormatIsText();
}
