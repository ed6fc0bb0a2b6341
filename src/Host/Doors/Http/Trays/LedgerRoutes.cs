using System.ComponentModel;
using System.Data.Common;
using System.Text;
using Fairdice.Engine.Tray;
using Fairdice.Host.Doors.Transport;
using Fairdice.Host.Operations.Budget;
using Fairdice.Host.Storage;
using Fairdice.Protocol;
using Microsoft.AspNetCore.Http;

namespace Fairdice.Host.Doors.Http.Trays;

/// <summary>
/// The routes that read a ledger. They need only the store, so they work on any node and after the tray has closed.
/// </summary>
internal static class LedgerRoutes
{
    public const string JsonLines = "application/jsonl";

    // An entry may come to tens of kilobytes, and a reader who stops reading keeps a page in memory.
    private const int PageSize = 50;

    private static readonly Refusal NoSuchEntry = new(ErrorCodes.NotFound, "no ledger with that ID has such an entry");

    public static async Task<IResult> SendLedgerAsync(
        HttpContext context,
        IStore store,
        ServerBudget budget,
        string id,
        [Description("The first entry; by default 1")] string? from,
        [Description("The last entry; by default the latest")] string? to
    )
    {
        if (
            Decimals.Read(from ?? "1", 1) is not { } first
            || Decimals.Read(to ?? $"{int.MaxValue}", first) is not { } last
        )
        {
            return JsonHttp.Refuse(Refusal.Syntax("`from` and `to` are entries' numbers, which count from 1"));
        }

        id = id.ToLowerInvariant();
        try
        {
            // The end is fixed first, so that no entry in the download speaks of a change that an earlier one lacks.
            long end = Hex.IsHex(id, 32) ? Math.Min(last, await Task.Run(() => store.LedgerLength(id))) : 0;
            if (end < first)
            {
                return JsonHttp.Refuse(NoSuchEntry);
            }

            context.Response.Headers.AccessControlAllowOrigin = "*";
            return Results.Stream(_ => WriteAsync(context, store, budget, id, first, end), JsonLines, $"{id}.jsonl");
        }
        catch (DbException)
        {
            return JsonHttp.Refuse(Journal.Unavailable);
        }
    }

    public static async Task<IResult> SendEntryAsync(HttpContext context, IStore store, string id, string number)
    {
        context.Response.Headers.Vary = "Accept";
        bool wantsPage = context
            .Request.GetTypedHeaders()
            .Accept.Any(type => type.MediaType == "text/html" && type.Quality != 0);
        if (HttpGate.CheckPassword(context) is { } refusal)
        {
            // The page can ask a person for the password, which a link cannot carry.
            return wantsPage && Hex.IsHex(id, 32) && Decimals.Read(number) is { } entry
                ? Results.Redirect($"../../#/ledger/{id}/{entry}")
                : JsonHttp.Refuse(refusal);
        }

        if (!wantsPage)
        {
            return await SendCertificateAsync(context, store, id, number);
        }

        var found = await FindAsync(store, id, number);
        if (!found.Ok)
        {
            return JsonHttp.Refuse(found.Refusal);
        }

        context.Response.Headers.ContentSecurityPolicy = PageFeature.Policy;
        context.Response.Headers["Referrer-Policy"] = "no-referrer";
        string page = EntryPage.Write(Certificate.Read(found.Value), JsonHttp.Home(context.Request));
        return Results.Text(page, "text/html", Encoding.UTF8);
    }

    public static async Task<IResult> SendCertificateAsync(HttpContext context, IStore store, string id, string number)
    {
        var found = await FindAsync(store, id, number);
        context.Response.Headers.AccessControlAllowOrigin = "*";
        return found.Ok
            ? Results.Text($"{found.Value}\n", "application/json", Encoding.UTF8)
            : JsonHttp.Refuse(found.Refusal);
    }

    private static async Task<Result<string>> FindAsync(IStore store, string id, string number)
    {
        if (!Hex.IsHex(id, 32) || Decimals.Read(number, 1) is not { } wanted)
        {
            return NoSuchEntry;
        }

        try
        {
            var stored = await Task.Run(() => store.ReadLedger(id.ToLowerInvariant(), wanted, 1));
            return stored is [var entry] && entry.Number == wanted ? entry.Text : NoSuchEntry;
        }
        catch (DbException)
        {
            return Journal.Unavailable;
        }
    }

    /// <summary>
    /// If the store fails meanwhile, or the reader's share of memory runs out, the connection breaks, so that a part
    /// never passes for the whole.
    /// </summary>
    private static async Task WriteAsync(
        HttpContext context,
        IStore store,
        ServerBudget budget,
        string id,
        long from,
        long to
    )
    {
        using var holding = budget.NewHolding(context.Connection.RemoteIpAddress);
        for (long next = from; next <= to && !context.RequestAborted.IsCancellationRequested; next += PageSize)
        {
            byte[] page = await ReadPageAsync(store, holding.Share, id, next, (int)Math.Min(PageSize, to - next + 1));

            // The connection has a copy of what it has not sent.
            if (holding.TryResize(3L * page.Length) is not null)
            {
                context.Abort();
                return;
            }

            await context.Response.Body.WriteAsync(page, context.RequestAborted);
        }
    }

    private static async Task<byte[]> ReadPageAsync(IStore store, Share share, string id, long from, int count)
    {
        await Task.Yield();
        using var turn = await share.TakeTurnAsync(isHeavy: count == PageSize);
        return Encoding.UTF8.GetBytes(
            string.Concat(store.ReadLedger(id, from, count).Select(entry => $"{entry.Text}\n"))
        );
    }
}
