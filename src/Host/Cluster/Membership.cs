using System.Globalization;
using System.Text.Json;
using Fairdice.Host.Operations;
using Fairdice.Host.Operations.Settings;
using Npgsql;
using Orleans;
using Orleans.Runtime;

namespace Fairdice.Host.Cluster;

/// <summary>
/// Orleans's list of nodes, kept beside the journals. A list that lived elsewhere could be lost alone, and the nodes
/// would then split into two clusters over one database. One version guards every change, so rows need no tag.
/// </summary>
internal sealed class Membership(ClusterDatabase database, ServerSettings settings) : IMembershipTable
{
    private const string NoTag = "-";

    private bool UsesTls => NodeTls.IsOn(settings);

    /// <summary>
    /// A node that differs from the others could never reach them, and Orleans would try for minutes.
    /// </summary>
    public async Task InitializeMembershipTable(bool tryInitTableVersion)
    {
        var others = await database.TextsAsync(
            "SELECT address FROM fairdice.nodes WHERE status = $1 AND uses_tls <> $2 AND alive_at > $3",
            (int)SiloStatus.Active,
            UsesTls,
            DateTime.UtcNow.AddSeconds(-15)
        );
        if (others.Count > 0)
        {
            throw new PlainException(
                $"The cluster runs with --cluster-tls {(UsesTls ? "off" : "on")}, and every node must."
            );
        }
    }

    public Task<MembershipTableData> ReadAll() => ReadAsync(address: null);

    public Task<MembershipTableData> ReadRow(SiloAddress key) => ReadAsync(key.ToParsableString());

    public Task<bool> InsertRow(MembershipEntry entry, TableVersion tableVersion) =>
        WriteAsync(entry, tableVersion, mustExist: false);

    public Task<bool> UpdateRow(MembershipEntry entry, string etag, TableVersion tableVersion) =>
        WriteAsync(entry, tableVersion, mustExist: true);

    public Task UpdateIAmAlive(MembershipEntry entry) =>
        database.RunAsync(
            "UPDATE fairdice.nodes SET alive_at = $2 WHERE address = $1",
            entry.SiloAddress.ToParsableString(),
            Utc(entry.IAmAliveTime)
        );

    public Task CleanupDefunctSiloEntries(DateTimeOffset beforeDate) =>
        database.RunAsync(
            "DELETE FROM fairdice.nodes WHERE status = $1 AND alive_at < $2 AND changed_at < $2",
            (int)SiloStatus.Dead,
            beforeDate.UtcDateTime
        );

    public Task DeleteMembershipTableEntries(string clusterId) => database.RunAsync("DELETE FROM fairdice.nodes");

    private static DateTime Utc(DateTime time) => DateTime.SpecifyKind(time, DateTimeKind.Utc);

    private static MembershipEntry? ReadEntry(NpgsqlDataReader row)
    {
        if (row.IsDBNull(1))
        {
            return null;
        }

        var details = JsonSerializer.Deserialize<Details>(row.GetString(4))!;
        return new MembershipEntry
        {
            SiloAddress = SiloAddress.FromParsableString(row.GetString(1)),
            Status = (SiloStatus)row.GetInt32(2),
            IAmAliveTime = row.GetDateTime(3),
            HostName = details.Host,
            SiloName = details.Name,
            StartTime = details.Started,
            SuspectTimes =
            [
                .. details.Votes.Select(vote => Tuple.Create(SiloAddress.FromParsableString(vote.By), vote.At)),
            ],
        };
    }

    private async Task<MembershipTableData> ReadAsync(string? address)
    {
        var rows = await database.QueryAsync(
            row => (Version: row.GetInt32(0), Entry: ReadEntry(row)),
            """
            SELECT version, address, status, alive_at, details
            FROM fairdice.membership LEFT JOIN fairdice.nodes ON $1::text IS NULL OR address = $1
            """,
            [address]
        );
        int version = rows[0].Version;
        var entries = rows.Select(row => row.Entry).OfType<MembershipEntry>();
        return new MembershipTableData(
            [.. entries.Select(entry => Tuple.Create(entry, NoTag))],
            new TableVersion(version, version.ToString(CultureInfo.InvariantCulture))
        );
    }

    private async Task<bool> WriteAsync(MembershipEntry entry, TableVersion next, bool mustExist)
    {
        var votes = entry.SuspectTimes?.Select(vote => new Vote(vote.Item1.ToParsableString(), vote.Item2)) ?? [];
        var written = await database.TextsAsync(
            """
            WITH advanced AS (
                UPDATE fairdice.membership SET version = $1
                WHERE version = $2 AND $3 = EXISTS (SELECT FROM fairdice.nodes WHERE address = $4) RETURNING version)
            INSERT INTO fairdice.nodes AS n (address, status, alive_at, changed_at, details, uses_tls)
            SELECT $4, $5, $6, now(), $7, $8 FROM advanced
            ON CONFLICT (address) DO UPDATE
            SET status = $5, alive_at = greatest(n.alive_at, $6), changed_at = now(), details = $7
            RETURNING address
            """,
            next.Version,
            int.Parse(next.VersionEtag, CultureInfo.InvariantCulture),
            mustExist,
            entry.SiloAddress.ToParsableString(),
            (int)entry.Status,
            Utc(entry.IAmAliveTime),
            JsonSerializer.Serialize(new Details(entry.HostName, entry.SiloName, entry.StartTime, [.. votes])),
            UsesTls
        );
        return written.Count > 0;
    }

    private sealed record Details(string Host, string Name, DateTime Started, Vote[] Votes);

    /// <summary>One node's word that another is dead.</summary>
    private sealed record Vote(string By, DateTime At);
}
