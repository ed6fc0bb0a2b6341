using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using Fairdice.Engine.Fairness;
using Fairdice.Protocol;
using Fairdice.Protocol.Tray;

namespace Fairdice.Engine.Tray;

/// <summary>What a hidden roll's veil hides.</summary>
internal sealed record Unveiling(string Salt, string Text);

/// <summary>One result of a roll, as its <c>total</c> line has it.</summary>
internal sealed record Total(long Value, string Detail);

/// <summary>
/// One entry with all that it takes to check it, and one line of a ledger. Reading one proves nothing.
/// </summary>
/// <param name="Format">Always <see cref="Tray.Header.Format"/>.</param>
/// <param name="Key">The server's public key.</param>
/// <param name="Terms">The tray's terms.</param>
/// <param name="Seed">Its SHAREDTEXT.</param>
/// <param name="Header">The text that is signed.</param>
/// <param name="Signature">The server's.</param>
internal sealed record Certificate(
    string Format,
    string Key,
    string Terms,
    string Seed,
    string Header,
    string Signature
)
{
    // The usual encoder would write `+` and every accent as an escape. No certificate is ever put into a page as it is.
    private static readonly CertificateJson Json = new(
        new JsonSerializerOptions(CertificateJson.Default.Options)
        {
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        }
    );

    /// <summary>
    /// In the header's order, once a roll is complete. The server's is null for a deck, and while a roll is hidden.
    /// </summary>
    public IReadOnlyList<string?>? Usertexts { get; init; }

    public Unveiling? Hidden { get; init; }

    public IReadOnlyList<Total>? Totals { get; init; }

    /// <summary>Who was missing from a void roll.</summary>
    public IReadOnlyList<string>? Void { get; init; }

    /// <exception cref="FormatException">It is not a certificate.</exception>
    public static Certificate Read(string json)
    {
        Certificate? certificate;
        try
        {
            certificate = JsonSerializer.Deserialize(json, Json.Certificate);
        }
        catch (Exception problem) when (problem is JsonException or InvalidOperationException or ArgumentException)
        {
            throw new FormatException(WireText.Excerpt(problem.Message, 300), problem);
        }

        if (certificate?.Format != Tray.Header.Format)
        {
            throw new FormatException($"its `format` is not \"{Tray.Header.Format}\"");
        }

        bool holdsNull = certificate.Totals?.Contains(null) == true || certificate.Void?.Contains(null) == true;
        return holdsNull ? throw new FormatException("a list in it holds null") : certificate;
    }

    public string ToJson() => JsonSerializer.Serialize(this, Json.Certificate);

    /// <summary>This roll with all of its secrets, and the totals that they give.</summary>
    public Certificate Complete(IReadOnlyList<string> usertexts, Unveiling? hidden)
    {
        var header = Tray.Header.Read(Header)!;
        string text = hidden?.Text ?? header.Text;
        var random = new DrawRandom(Formulas.Key(header.Id, header.Name, text, usertexts));
        var results = ((Act.Roll)Act.Read(text)).Dice.Roll(random);
        return this with
        {
            Usertexts = usertexts,
            Hidden = hidden,
            Totals = [.. results.Select(result => new Total(result.Value, result.Detail))],
        };
    }

    /// <summary>The public lines that end a roll, and none while it is open.</summary>
    public IEnumerable<TrayLine> ToEndingLines(Header header)
    {
        if (Void is not null)
        {
            return [new TrayLine.Voided(header.Number, Void)];
        }

        bool isVeiled = Act.Read(header.Text).KeepsServerSecret;
        var reveals = header.Pledges.Zip(
            (Usertexts ?? []).Select((usertext, index) => isVeiled && index == 0 ? null : usertext),
            TrayLine (pledge, usertext) => new TrayLine.Revealed(header.Number, pledge.Name, usertext)
        );
        return [.. reveals, .. ToResultLines(header.Number)];
    }

    /// <summary>A roll's totals, after what opens it if it was hidden.</summary>
    public IEnumerable<TrayLine> ToResultLines(int number)
    {
        if (Hidden is not null && Usertexts is [{ } serverUsertext, ..])
        {
            yield return new TrayLine.Secret(number, Hidden.Salt, serverUsertext, Hidden.Text);
        }

        foreach (var total in Totals ?? [])
        {
            yield return new TrayLine.Total(number, total.Value, total.Detail);
        }
    }
}

// Two members of one name would let a reader and the checks see different certificates.
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true,
    AllowDuplicateProperties = false
)]
[JsonSerializable(typeof(Certificate))]
internal sealed partial class CertificateJson : JsonSerializerContext;
