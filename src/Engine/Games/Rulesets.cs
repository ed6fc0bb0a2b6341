using Fairdice.Engine.Fairness;
using Fairdice.Engine.Rules;
using Fairdice.Engine.Tray;
using Fairdice.Protocol;
using Fairdice.Protocol.Parsing;

namespace Fairdice.Engine.Games;

/// <summary>Makes a table's <see cref="Ruleset"/> from what a host asked for, or from announced terms.</summary>
internal static class Rulesets
{
    public static Result<Ruleset> Create(
        string rules,
        Terms asked,
        HashKind hash,
        bool insecure,
        IReadOnlyDictionary<string, string>? attachments,
        KnownGames games
    )
    {
        attachments ??= Ruleset.NoAttachments;
        var kind = games.Find(rules);
        if (kind is null && rules is not (GameCatalog.Dice or TrayTerms.Rules))
        {
            return games.Unknown(rules);
        }

        var defined = kind?.Define(asked, attachments)
            ?? (rules == GameCatalog.Dice ? DefineDice(asked) : TrayTerms.Define(asked, hash));
        if (!defined.Ok)
        {
            return defined.Refusal;
        }

        if (defined.Value.IsBlind && hash.Name != "sha256")
        {
            return Refusal.Syntax("a blind table hashes with sha256");
        }

        var terms = Terms.Empty.With("rules", rules).With(defined.Value.Terms).With("hash", hash.Name);
        return new Ruleset(insecure ? terms.With("insecure", "yes") : terms, hash, kind, defined.Value, attachments);
    }

    /// <summary>Reads terms back, and accepts only those that a table could have announced.</summary>
    public static Result<Ruleset> Read(string text, IReadOnlyDictionary<string, string>? attachments, KnownGames games)
    {
        var terms = Terms.Read(text) ?? Terms.Empty;
        if (terms["rules"] is not { } rules || HashKind.Find(terms["hash"]) is not { } hash)
        {
            return Refusal.Syntax("they need a `rules` and a known `hash`");
        }

        var own = terms.Without("rules", "hash", "insecure");
        var made = Create(rules, own, hash, insecure: terms["insecure"] is not null, attachments, games);
        if (made.Ok && made.Value.Terms.ToString() != text)
        {
            return Refusal.Syntax($"a table would have written them as `{made.Value.Terms}`");
        }

        return made;
    }

    private static Result<GameDefinition> DefineDice(Terms asked)
    {
        string modulo = asked["modulo"] ?? "6";
        bool isNumber = modulo.Length <= TableCommandParser.MaxModuloDigits && Hex.IsHex(modulo);
        if (asked.Without("modulo").Any() || !isNumber || Hex.ToNumber(modulo).IsZero)
        {
            return Refusal.Syntax("dice take only a modulo: 1 to 200 hex digits, and not zero");
        }

        var terms = Terms.Empty.With("modulo", Hex.FromNumber(Hex.ToNumber(modulo)));
        return new GameDefinition(terms, 1, TableLimits.Seats, _ => Refusal.NotAllowed("a dice table has no moves"))
        {
            PlayPlayers = 1,
        };
    }
}
