using System.Text;
using System.Text.RegularExpressions;
using Fairdice.Protocol;

namespace Fairdice.Host.Terminals.Naming;

/// <summary>
/// Names in any of the common scripts. The protocol's names are ASCII, so <c>Zoë</c> travels as <c>xn--Zo-ija</c>,
/// and any terminal can show it again without asking anyone.
/// </summary>
internal static partial class Nicknames
{
    private const string Prefix = "xn--";

    // Letters that look the same, in pairs. A name made only of those on the left is the name on the right.
    private static readonly Dictionary<char, char>[] Twins =
    [
        Pairs(
            "аa еe оo рp сc уy хx іi јj ѕs һh ёë їï АA ВB ЕE КK МM НH ОO РP СC ТT УY ХX ІI ЈJ ЅS ЁË ЇÏ "
                + "οo νv ΑA ΒB ΕE ΖZ ΗH ΙI ΚK ΜM ΝN ΟO ΡP ΤT ΥY ΧX"
        ),
        Pairs("ΑА ΒВ ΓГ ΕЕ ΗН ΚК ΜМ ΟО ΠП ΡР ΤТ ΦФ ΧХ οо"),
    ];

    /// <summary>The protocol's name for what a person typed.</summary>
    public static Result<string> Encode(string typed)
    {
        if (!typed.All(letter => Names.IsAllowed(letter) || LetterOrMark().IsMatch([letter])))
        {
            return Refusal.Syntax("a name is one word of letters and digits, and may hold _ . : and -");
        }

        string name = typed.Normalize(NormalizationForm.FormKC);
        if (!OneScript().IsMatch(name))
        {
            return Refusal.Syntax(
                "a name keeps to the usual letters of one script, so that it cannot pass for another"
            );
        }

        name = Fold(name);
        string encoded = Ascii.IsValid(name) ? name : Prefix + Punycode.Encode(name);
        return Names.IsValid(encoded) ? encoded : Refusal.Syntax("that name is too long");
    }

    /// <summary>
    /// Anyone may take an encoded name on another door, so only one that could have been typed is decoded.
    /// </summary>
    public static string Show(string name)
    {
        if (Names.Same(name, "you"))
        {
            return $"\"{name}\"";
        }

        if (!name.StartsWith(Prefix, StringComparison.OrdinalIgnoreCase))
        {
            return name;
        }

        string? decoded = Punycode.Decode(name[Prefix.Length..]);
        return decoded is not null && Names.Same(Encode(decoded).Value, name) ? decoded : name;
    }

    /// <summary>Shows the names within one of the server's sentences.</summary>
    public static string ShowAll(string text) => EncodedName().Replace(text, found => Show(found.Value));

    private static string Fold(string name)
    {
        foreach (var twins in Twins)
        {
            if (name.All(letter => !char.IsLetter(letter) || twins.ContainsKey(letter)))
            {
                return string.Concat(name.Select(letter => twins.GetValueOrDefault(letter, letter)));
            }
        }

        return name;
    }

    private static Dictionary<char, char> Pairs(string pairs) =>
        pairs.Split(' ').ToDictionary(pair => pair[0], pair => pair[1]);

    // Not the variation selectors and the Hangul fillers, which cannot be seen.
    [GeneratedRegex(@"^[\p{L}\p{Mn}\p{Mc}\p{Nd}-[\uFE00-\uFE0F\u034F\u115F\u1160\u3164\uFFA0]]$")]
    private static partial Regex LetterOrMark();

    [GeneratedRegex(
        """
            ^(?: [0-9_.:\-A-Za-zÀ-žƠơƯưǍ-ǜȘ-țḀ-ỹ-[ÐĸĿŀ]]+                 # Latin
               | [0-9_.:\-Ά-ώ]+                                             # Greek
               | [0-9_.:\-Ѐ-џҐ-ҿӘәӨө]+                                      # Cyrillic
               | [0-9_.:\-\u0531-\u0586]+                                   # Armenian
               | [0-9_.:\-\u05D0-\u05EA]+                                   # Hebrew
               | [0-9_.:\-\u0621-\u063A\u0641-\u064A\u0679-\u06D3]+         # Arabic
               | [0-9_.:\-\p{IsDevanagari}]+
               | [0-9_.:\-\p{IsBengali}]+
               | [0-9_.:\-\p{IsTamil}]+
               | [0-9_.:\-\p{IsThai}]+
               | [0-9_.:\-\u10D0-\u10F0]+                                   # Georgian
               | [0-9_.:\-\p{IsHangulSyllables}]+
               | [0-9_.:\-\u3005\u3041-\u3096\u30A1-\u30FC\u4E00-\u9FFF]+   # Chinese and Japanese
            )$
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex OneScript();

    [GeneratedRegex("(?<![A-Za-z0-9_.:-])xn--[A-Za-z0-9_.:-]*[A-Za-z0-9]", RegexOptions.IgnoreCase)]
    private static partial Regex EncodedName();
}
