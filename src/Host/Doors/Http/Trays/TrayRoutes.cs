using System.ComponentModel;
using System.Security.Cryptography;
using Fairdice.Engine.Fairness;
using Fairdice.Engine.Tray;
using Fairdice.Protocol;
using Fairdice.Protocol.Parsing;
using Fairdice.Protocol.Tray;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;

namespace Fairdice.Host.Doors.Http.Trays;

/// <summary>The routes that act at a tray. Each request is one short visit by a trusting member.</summary>
internal static class TrayRoutes
{
    private const string KeyHeader = "Fairdice-Key";
    private const string TagHeader = "Idempotency-Key";
    private const string KeyHelp = "The `key` that opening or joining gave you";
    private const string OptionalKeyHelp = "A `key` that you have already, to keep its name";
    private const string TagHelp = $"{TrayCommand.Once.TagRule}. A retry with the same one gives the same entry.";

    public static async Task<IResult> OpenAsync(
        HttpContext context,
        TrayVisits visits,
        [FromHeader(Name = KeyHeader), Description(OptionalKeyHelp)] string? key
    )
    {
        var body = await JsonHttp.ReadAsync<OpenBody>(context, """{"name": "ann", "gather": 2}""");
        if (!body.Ok)
        {
            return JsonHttp.Refuse(body.Refusal);
        }

        var options = OptionsOf(body.Value);
        if ((options.Refusal ?? CheckName(body.Value.Name)) is { } refusal)
        {
            return JsonHttp.Refuse(refusal);
        }

        var joined = await visits.RunAsync(context, key, body.Value.Name, visit => visit.OpenAsync(options.Value!));
        return Welcome(context, joined);
    }

    public static async Task<IResult> JoinAsync(
        HttpContext context,
        TrayVisits visits,
        string game,
        [FromHeader(Name = KeyHeader), Description(OptionalKeyHelp)] string? key
    )
    {
        var body = await JsonHttp.ReadAsync<JoinBody>(context, """{"name": "ann"}""");
        if ((body.Refusal ?? CheckGame(game) ?? CheckName(body.Value!.Name)) is { } refusal)
        {
            return JsonHttp.Refuse(refusal);
        }

        return Welcome(context, await visits.RunAsync(context, key, body.Value!.Name, visit => visit.JoinAsync(game)));
    }

    public static async Task<IResult> RollAsync(
        HttpContext context,
        TrayVisits visits,
        string game,
        [FromHeader(Name = KeyHeader), Description(KeyHelp)] string? key,
        [FromHeader(Name = TagHeader), Description(TagHelp)] string? tag
    )
    {
        var body = await JsonHttp.ReadAsync<RollBody>(context, """{"dice": "2d6+3 # damage"}""");
        return body.Ok
            ? await EnterCommandAsync(context, visits, game, key, tag, $"roll {body.Value.Dice}")
            : JsonHttp.Refuse(body.Refusal);
    }

    public static async Task<IResult> EnterAsync(
        HttpContext context,
        TrayVisits visits,
        string game,
        [FromHeader(Name = KeyHeader), Description(KeyHelp)] string? key,
        [FromHeader(Name = TagHeader), Description(TagHelp)] string? tag
    )
    {
        var body = await JsonHttp.ReadAsync<EntryBody>(context, """{"command": "move e2e4"}""");
        return body.Ok
            ? await EnterCommandAsync(context, visits, game, key, tag, body.Value.Command)
            : JsonHttp.Refuse(body.Refusal);
    }

    public static async Task<IResult> SendHandAsync(
        HttpContext context,
        TrayVisits visits,
        string game,
        [FromHeader(Name = KeyHeader), Description(KeyHelp)] string? key
    )
    {
        if ((CheckGame(game) ?? CheckKey(key)) is { } refusal)
        {
            return JsonHttp.Refuse(refusal);
        }

        var hand = await visits.RunAsync(context, key, wish: null, visit => visit.ReadHandAsync(game));
        context.Response.Headers.CacheControl = "no-store";
        return hand.Ok ? JsonHttp.Answer(hand.Value, StatusCodes.Status200OK) : JsonHttp.Refuse(hand.Refusal);
    }

    private static async Task<IResult> EnterCommandAsync(
        HttpContext context,
        TrayVisits visits,
        string game,
        string? key,
        string? given,
        string command
    )
    {
        // The header's draft standard puts its value in quotation marks, and most clients do not.
        string tag = given is ['"', .. var inner, '"'] ? inner : given ?? RandomNumberGenerator.GetHexString(32);
        var wish = ReadWish(command);
        if ((CheckGame(game) ?? CheckKey(key) ?? CheckTag(tag) ?? wish.Refusal) is { } refusal)
        {
            // Too many dice stay too many, so a client must not take that for a reason to try again.
            return JsonHttp.Refuse(refusal, refusal.Code == ErrorCodes.Limit ? StatusCodes.Status400BadRequest : null);
        }

        context.Response.Headers[TagHeader] = tag;
        var made = await visits.RunAsync(context, key, wish: null, visit => visit.EnterAsync(game, tag, wish.Value!));
        if (!made.Ok)
        {
            return JsonHttp.Refuse(made.Refusal);
        }

        var (id, entry) = made.Value;
        string link = $"{JsonHttp.Home(context.Request)}ledgers/{id}/{entry.Number}";
        context.Response.Headers.Location = link;
        int status = entry.State == TrayEntryState.Open ? StatusCodes.Status202Accepted : StatusCodes.Status200OK;
        return JsonHttp.Answer(EntryAnswer.Of(entry, link), status);
    }

    // A line break can part two numbers or two rolls, so it is refused rather than dropped.
    private static Result<Wish> ReadWish(string typed)
    {
        string command = typed.Replace('\t', ' ').Trim();
        if (!WireText.IsClean(command))
        {
            return Refusal.Syntax("that must be one line, with no control characters");
        }

        return TableCommandParser.Parse(command).Value is Move move
            ? Wish.Read(move)
            : Refusal.Syntax("that command makes no entry; use one such as `move e2e4` or `close`");
    }

    private static Result<Terms> OptionsOf(OpenBody body)
    {
        var terms = Terms.Empty;
        foreach (
            var (term, value) in new[]
            {
                ("need", body.Need),
                ("gather", $"{body.Gather}"),
                ("deadline", $"{body.Deadline}"),
            }
        )
        {
            terms = string.IsNullOrEmpty(value) ? terms : terms.With(term, value);
        }

        var defined = TrayTerms.Define(terms, HashKind.Sha256);
        return defined.Ok ? defined.Value.Terms.With("listed", "no") : defined.Refusal;
    }

    private static Refusal? CheckName(string? name) =>
        name is null || Names.IsValid(name) ? null : Refusal.Syntax($"a name is {Names.Rule}");

    private static Refusal? CheckGame(string game) =>
        Names.IsValid(game) ? null : new Refusal(ErrorCodes.NoSuchGame, $"a tray's name is {Names.Rule}");

    private static Refusal? CheckKey(string? key) =>
        key is null
            ? new Refusal(ErrorCodes.BadKey, $"send the `key` that opening or joining gave you as {KeyHeader}")
            : null;

    private static Refusal? CheckTag(string tag) =>
        TrayCommand.Once.IsTag(tag) ? null : Refusal.Syntax($"an {TagHeader} is {TrayCommand.Once.TagRule}");

    private static IResult Welcome(HttpContext context, Result<Joined> joined)
    {
        if (!joined.Ok)
        {
            return JsonHttp.Refuse(joined.Refusal);
        }

        var (game, id, welcome) = joined.Value;
        string ledger = $"{JsonHttp.Home(context.Request)}ledgers/{id}";
        context.Response.Headers.CacheControl = "no-store";
        return JsonHttp.Answer(
            new Membership(game, id, welcome.Name, welcome.Key, Invitations.LinkTo(context.Request, game), ledger),
            StatusCodes.Status201Created
        );
    }
}
