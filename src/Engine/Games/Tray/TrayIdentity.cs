using Fairdice.Engine.Fairness;
using Fairdice.Protocol;

namespace Fairdice.Engine.Tray;

/// <summary>Which tray this is: what all of its certificates have in common.</summary>
internal sealed class TrayIdentity
{
    private TrayIdentity(string key, Terms terms, TrayTerms rules, string seed)
    {
        Key = key;
        Terms = terms;
        Rules = rules;
        Seed = seed;
        Id = SharedText.IdOf(seed);
    }

    public string Key { get; }

    public Terms Terms { get; }

    public TrayTerms Rules { get; }

    public string Seed { get; }

    public string Id { get; }

    public string Game => GameOf(Seed);

    public bool IsInsecure => Terms["insecure"] is not null;

    /// <summary>What entry 1 has for PREVIOUS.</summary>
    public string FirstPrevious => Formulas.Hash(Seed);

    /// <summary>Refuses terms that are not a tray's, and a seed that does not fix them.</summary>
    public static Result<TrayIdentity> Read(string key, string termsText, string seed)
    {
        if (Terms.Read(termsText) is not { } terms || TrayTerms.Read(terms) is not { } rules)
        {
            return Refusal.Syntax("the terms are not a tray's");
        }

        if (SharedText.FindFault(seed, host: null, GameOf(seed), termsText) is { } fault)
        {
            return Refusal.Syntax(fault);
        }

        return new TrayIdentity(key, terms, rules, seed);
    }

    public Certificate Certify(Header header, string signature) =>
        new(Header.Format, Key, Terms.ToString(), Seed, header.ToString(), signature);

    private static string GameOf(string seed) => seed.Split(" ^ ").ElementAtOrDefault(1) ?? "";
}
