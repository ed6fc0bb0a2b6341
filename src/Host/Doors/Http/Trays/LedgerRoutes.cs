using System.ComponentModel;
using System.Data.Common;
using System.Text;
using Fairdice.Engine.Tray;
using Fairdice.Host.Doors.Transport;
using Fairdice.Host.Storage;
using Fairdice.Protocol;
using Microsoft.AspNetCore.Http;

namespace Fairdice.Host.Doors.Http.Trays;

/// <summary>The routes that read a ledger. They need only the store, so they work on any node and after the tray has closed.</summary>
internal static class LedgerRoutes
{
    public const string JsonLines = "application/jsonl";

    private const int PageSize = 250;

    private static readonly Refusal NoSuchEntry = new(ErrorCodes.NotFound, "no ledger with that ID has such an entry");

    public static async Task<IResult> SendLedgerAsync(
        HttpContext context,
        IStore store,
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
            return Results.Stream(
                body => WriteAsync(body, store, id, first, end, context.RequestAborted),
                JsonLines,
                $"{id}.jsonl"
            );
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

    /// <summary>If the store fails meanwhile, the connection breaks, so that a part never passes for the whole.</summary>
    private static async Task WriteAsync(
        Stream body,
        IStore store,
        string id,
        long from,
        long to,
        CancellationToken aborted
    )
    {
        for (long next = from; next <= to; next += PageSize)
        {
            int count = (int)Math.Min(PageSize, to - next + 1);
            var page = await Task.Run(() => store.ReadLedger(id, next, count), aborted);
            await body.WriteAsync(
                Encoding.UTF8.GetBytes(string.Concat(page.Select(entry => $"{entry.Text}\n"))),
                aborted
            );
        }
    }
}
