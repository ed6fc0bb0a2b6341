using System.Globalization;
using System.Text;
using Fairdice.Protocol;
using Fairdice.Protocol.Tray;

namespace Fairdice.Engine.Tray;

/// <summary>One contributor's commitment to a roll.</summary>
internal sealed record Pledge(string Name, string Digest);

/// <summary>The signed part of an entry. <c>ToString</c> gives the text that is signed and hashed.</summary>
/// <param name="Id">The tray's ID.</param>
/// <param name="Number">K, which counts from 1.</param>
/// <param name="Previous">The hash of the entry before.</param>
/// <param name="Time">When it was called.</param>
/// <param name="Name">Who made it.</param>
/// <param name="Text">What it is; <see cref="Act"/> reads it.</param>
/// <param name="Next">The server's digest for the next roll.</param>
/// <param name="Pledges">The server's first. An entry that needs no chance has none.</param>
internal sealed record Header(
    string Id,
    int Number,
    string Previous,
    string Time,
    string Name,
    string Text,
    string Next,
    IReadOnlyList<Pledge> Pledges
)
{
    public const string Format = "fairdice tray 1";

    private const string TimeFormat = "yyyy-MM-dd'T'HH:mm:ss'Z'";

    public static bool IsHash(string text) => Hex.IsHex(text, 64) && !text.AsSpan().ContainsAnyInRange('a', 'f');

    public static string WriteTime(DateTimeOffset time) =>
        time.UtcDateTime.ToString(TimeFormat, CultureInfo.InvariantCulture);

    public static DateTimeOffset? ReadTime(string text) =>
        DateTimeOffset.TryParseExact(
            text,
            TimeFormat,
            CultureInfo.InvariantCulture,
            DateTimeStyles.AssumeUniversal,
            out var time
        )
            ? time
            : null;

    /// <summary>Null unless the text is exactly as a server writes a header.</summary>
    public static Header? Read(string signed)
    {
        if (
            signed.Split('\n')
            is not [Format, var id, var k, var previous, var time, var name, var text, var next, .. var rest, ""]
        )
        {
            return null;
        }

        var pledges = new List<Pledge>();
        foreach (string line in rest)
        {
            if (line.Split(' ') is not [var pledger, var digest] || !Names.IsValid(pledger) || !IsHash(digest))
            {
                return null;
            }

            pledges.Add(new Pledge(pledger, digest));
        }

        var header = new Header(id, Decimals.Read(k, 1) ?? 0, previous, time, name, text, next, pledges);
        return header.IsWellFormed() && header.ToString() == signed ? header : null;
    }

    /// <summary>The head of a ledger whose last entry this is.</summary>
    public TrayLine.Head ToHead() => new(Number, Formulas.Hash(ToString()), Next);

    public byte[] ToBytes() => Encoding.UTF8.GetBytes(ToString());

    public Pledge? PledgeOf(string name) => Pledges.FirstOrDefault(pledge => Names.Same(pledge.Name, name));

    public TrayLine.Call ToCall() => new(Number, Time, Name, Text);

    /// <summary>The lines that follow the call, and fix the header.</summary>
    public IEnumerable<TrayLine> ToSigningLines(string signature) =>
        [
            .. Pledges.Select(pledge => new TrayLine.Pledged(Number, pledge.Name, pledge.Digest)),
            new TrayLine.Signed(Number, Next, signature),
        ];

    public override string ToString() =>
        $"{Format}\n{Id}\n{Number}\n{Previous}\n{Time}\n{Name}\n{Text}\n{Next}\n"
        + string.Concat(Pledges.Select(pledge => $"{pledge.Name} {pledge.Digest}\n"));

    private bool IsWellFormed() =>
        Hex.IsHex(Id, 32)
        && Number > 0
        && IsHash(Previous)
        && ReadTime(Time) is not null
        && Names.IsValid(Name)
        && Text.Length > 0
        && WireText.IsClean(Text)
        && IsHash(Next);
}
