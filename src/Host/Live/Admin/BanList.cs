using System.Globalization;
using Fairdice.Host.Operations;
using Fairdice.Host.Operations.Access;
using Fairdice.Host.Storage;
using Fairdice.Protocol;
using Microsoft.Extensions.Hosting;

namespace Fairdice.Host.Live.Admin;

/// <summary>
/// Keeps the bans in the store, each as a document without text, and puts them in force on this server.
/// </summary>
internal sealed class BanList(IStore store, Journal journal, HouseRules rules, TimeProvider time)
    : IHostedService,
        ISweepable
{
    public const int MostBans = 10_000;
    private const string Kind = "ban";

    private readonly Lock _loading = new();

    public Task StartAsync(CancellationToken cancellationToken)
    {
        Load();
        return Task.CompletedTask;
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    /// <summary>Makes good a change that another node could not tell this one of.</summary>
    public void Sweep() => Load();

    /// <summary>Reads the bans afresh, and puts them in force.</summary>
    public List<BanRow> Load()
    {
        lock (_loading)
        {
            var bans = store.ListDocuments(Kind, "", MostBans).Select(RowOf).ToList();
            rules.SetBans([.. bans.Select(SuspectOf).OfType<Suspect>()]);
            return bans;
        }
    }

    /// <summary>A ban that stands already is left as it is.</summary>
    public async Task<Refusal?> AddAsync(Suspect suspect, string? reason)
    {
        var bans = Load();
        if (Find(bans, suspect) is not null)
        {
            return null;
        }

        if (bans.Count >= MostBans)
        {
            return Refusal.Limit($"a server keeps {MostBans} bans; lift some, or ban a range");
        }

        string summary = WireText.Words($"{time.GetUtcNow().ToUnixTimeSeconds()}", reason);
        var document = new DocumentInfo(Kind, $"{suspect}", Alias: "", summary, Bytes: 0);
        return await journal.SaveAsync(new StoreWrite.SaveDocument(document, "")) ? null : Journal.Unavailable;
    }

    public async Task<Refusal?> RemoveAsync(Suspect suspect)
    {
        if (Find(Load(), suspect) is not { } ban)
        {
            return new Refusal(ErrorCodes.NotFound, $"there is no ban on exactly {suspect}; `bans` lists them");
        }

        return await journal.SaveAsync(new StoreWrite.DropDocument(Kind, ban.Banned)) ? null : Journal.Unavailable;
    }

    private static Suspect? SuspectOf(BanRow ban) => Suspect.Parse(ban.Banned).Value;

    private static BanRow? Find(List<BanRow> bans, Suspect suspect) =>
        bans.Find(ban => SuspectOf(ban)?.IsSameAs(suspect) == true);

    private static BanRow RowOf(DocumentInfo document)
    {
        string[] words = document.Summary.Split(' ', 2);
        var since = DateTimeOffset.FromUnixTimeSeconds(long.Parse(words[0], CultureInfo.InvariantCulture));
        return new BanRow(document.Key, since, words.ElementAtOrDefault(1));
    }
}
