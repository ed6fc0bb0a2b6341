using System.Globalization;

namespace Fairdice.Protocol;

/// <summary>The wire's TIMESTAMP: UTC, to the second.</summary>
internal static class Timestamps
{
    private const string WireFormat = "yyyy-MM-dd HH:mm:ss";

    private static readonly string[] Accepted =
    [
        WireFormat,
        "yyyy-MM-dd HH:mm:ss.FFFFFFFK",
        "yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK",
        "yyyy-MM-dd'T'HH:mmK",
        "yyyyMMdd'T'HHmmssK",
    ];

    public static string Write(DateTimeOffset time) =>
        time.UtcDateTime.ToString(WireFormat, CultureInfo.InvariantCulture);

    public static DateTimeOffset? Read(string text) =>
        DateTimeOffset.TryParseExact(
            text.ToUpperInvariant(),
            Accepted,
            CultureInfo.InvariantCulture,
            DateTimeStyles.AssumeUniversal | DateTimeStyles.AllowWhiteSpaces,
            out var time
        )
            ? DateTimeOffset.FromUnixTimeSeconds(time.ToUnixTimeSeconds())
            : null;
}
