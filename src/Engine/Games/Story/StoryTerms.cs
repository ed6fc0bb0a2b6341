using System.Globalization;
using System.Text;
using Fairdice.Engine.Rules;
using Fairdice.Engine.Story.Language;
using Fairdice.Protocol;

namespace Fairdice.Engine.Story;

/// <summary>A story table's checked terms, with what they refer to.</summary>
/// <param name="Grammar">What is played.</param>
/// <param name="Terms">Complete, and in their fixed order.</param>
/// <param name="Sliders">In the grammar's order.</param>
/// <param name="Start">The earlier story to go on from, or empty.</param>
internal sealed record StoryTerms(Grammar Grammar, Terms Terms, IReadOnlyList<double> Sliders, string Start)
{
    public const string GrammarKey = "grammar";
    public const string StartKey = "start";

    // No slider can have a dot in its name, so none had this key before.
    public const string SyntaxKey = "grammar.syntax";

    private static readonly string[] OwnKeys = [GrammarKey, SyntaxKey, "roles", "solo", "from", StartKey];
    private static readonly string[] TakenKeys = [.. OwnKeys, .. TableWords.Reserved];

    public bool IsSolo => Terms["solo"] is not null;

    public int Seats => IsSolo ? 1 : Grammar.Roles;

    /// <summary>A term's key is ASCII, so a slider with another name goes by its place among the sliders.</summary>
    public static string KeyOf(Slider slider, int index)
    {
        if (!Ascii.IsValid(slider.Name))
        {
            return $"control.{Decimals.Write(index + 1)}";
        }

        return TakenKeys.Contains(slider.Name) ? $"control.{slider.Name}" : slider.Name;
    }

    /// <summary>The terms that say which text is played, and how it is read.</summary>
    public static Terms Naming(Grammar grammar)
    {
        var terms = Terms.Empty.With(GrammarKey, grammar.Source.Hash);
        return grammar.Syntax == Syntax.First ? terms : terms.With(SyntaxKey, grammar.Syntax.Number);
    }

    public static Result<StoryTerms> Read(Terms asked, IReadOnlyDictionary<string, string> attachments)
    {
        if (!attachments.TryGetValue(GrammarKey, out string? text))
        {
            return Refusal.Syntax("a story needs its grammar");
        }

        var grammar = GrammarCache.Parse(text, asked[SyntaxKey] is null ? Syntax.First : Syntax.Second);
        if (!grammar.Ok)
        {
            return grammar.Refusal;
        }

        if (grammar.Value.Source.Hash != asked[GrammarKey])
        {
            return Refusal.Syntax("the grammar's text does not have the hash in the terms");
        }

        string? start = attachments.GetValueOrDefault(StartKey);
        bool isStartSound = start is null
            ? asked["from"] is null && asked[StartKey] is null
            : Hex.IsHex(asked["from"], 32) && asked[StartKey] == StoryScript.HashOf(start);
        return isStartSound
            ? Read(asked, grammar.Value, start ?? "")
            : Refusal.Syntax("`start` must be the hash of the earlier story that `from=ID` brings");
    }

    public static Result<StoryTerms> Read(Terms asked, Grammar grammar, string start = "")
    {
        string[] sliderKeys = [.. grammar.Sliders.Select(KeyOf)];
        if (asked.Without([.. OwnKeys, .. sliderKeys]).FirstOrDefault().Key is { } unknown)
        {
            string known = string.Join(", ", [GrammarKey, "solo", "from", .. sliderKeys]);
            return Refusal.Syntax($"this story has no term `{unknown}`; it takes {known}");
        }

        string solo = asked["solo"]?.ToLowerInvariant() ?? "no";
        bool hasOtherRoles = asked["roles"] is { } roles && Decimals.Read(roles) != grammar.Roles;
        if (solo is not ("yes" or "no") || hasOtherRoles)
        {
            return Refusal.Syntax($"solo is yes or no, and roles is the grammar's own, {grammar.Roles}");
        }

        var terms = Naming(grammar).With("roles", grammar.Roles);
        if (asked[SyntaxKey] is { } syntax && syntax != terms[SyntaxKey])
        {
            return Refusal.Syntax($"{SyntaxKey} is filled in from the grammar, and can only be 2");
        }

        if (solo == "yes")
        {
            terms = terms.With("solo", solo);
        }

        if (asked["from"] is { } from && asked[StartKey] is { } hash)
        {
            terms = terms.With("from", from).With(StartKey, hash);
        }

        var values = new List<double>();
        foreach (var (slider, key) in grammar.Sliders.Zip(sliderKeys))
        {
            double? value = asked[key] is { } given ? ReadSlider(given) : slider.Default;
            if (value is null)
            {
                return Refusal.Syntax($"{key} is from 0 to 1, such as 0.25 or 25%");
            }

            // The value that counts is the one that the terms show.
            string shown = value.Value.ToString("0.######", CultureInfo.InvariantCulture);
            terms = terms.With(key, shown);
            values.Add(Scanner.ReadUnsigned(shown));
        }

        return new StoryTerms(grammar, terms, values, start);
    }

    public int SeatOf(int role) => IsSolo ? 1 : role;

    private static double? ReadSlider(string typed)
    {
        string text = typed.Replace(',', '.');
        if (Runs.Unsigned(text) != text.Length)
        {
            return null;
        }

        double value = Scanner.ReadUnsigned(text);
        return value <= 1 ? value : null;
    }
}
