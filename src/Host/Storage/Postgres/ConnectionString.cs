using Npgsql;

namespace Fairdice.Host.Storage.Postgres;

/// <summary>Reads <c>--database</c>: Npgsql's <c>Host=...;Database=...</c>, or a <c>postgres://</c> URL.</summary>
internal static class ConnectionString
{
    // PostgreSQL takes 100 connections by default, and several nodes share them.
    private const int PoolSize = 16;
    private const int PreparedStatements = 64;

    public static NpgsqlConnectionStringBuilder Parse(string text)
    {
        bool isUrl = text.Contains("://", StringComparison.Ordinal);
        var settings = isUrl ? FromUrl(new Uri(text)) : new NpgsqlConnectionStringBuilder(text);
        if (!settings.ShouldSerialize("Maximum Pool Size"))
        {
            settings.MaxPoolSize = PoolSize;
        }

        if (!settings.ShouldSerialize("GSS Encryption Mode"))
        {
            settings.GssEncryptionMode = GssEncryptionMode.Disable;
        }

        settings.MaxAutoPrepare = PreparedStatements;
        settings.AutoPrepareMinUsages = 1;
        return settings;
    }

    private static NpgsqlConnectionStringBuilder FromUrl(Uri url)
    {
        string[] user = [.. url.UserInfo.Split(':', 2).Select(Uri.UnescapeDataString)];
        var settings = new NpgsqlConnectionStringBuilder
        {
            Host = url.IdnHost,
            Port = url.Port < 0 ? NpgsqlConnection.DefaultPort : url.Port,
            Database = Uri.UnescapeDataString(url.AbsolutePath.Trim('/')),
            Username = user[0],
            Password = user.ElementAtOrDefault(1),
        };
        foreach (string option in url.Query.TrimStart('?').Split('&', StringSplitOptions.RemoveEmptyEntries))
        {
            string[] pair = option.Split('=', 2);
            string value = Uri.UnescapeDataString(pair[^1]);

            // libpq's verify-full is Npgsql's VerifyFull.
            settings[pair[0]] = pair[0] == "sslmode" ? value.Replace("-", "", StringComparison.Ordinal) : value;
        }

        return settings;
    }
}
