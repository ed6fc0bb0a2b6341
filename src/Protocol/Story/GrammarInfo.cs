using Pidgin;
using static Fairdice.Protocol.Parsing.Tokens;
using static Pidgin.Parser;

namespace Fairdice.Protocol.Story;

/// <summary>A grammar that a server holds.</summary>
/// <param name="Hash">The SHA-256 of its text, in lower-case hex. <c>grammar=HASH</c> opens a table with it.</param>
/// <param name="Md5">The MD5 of its text, which also refers to it.</param>
/// <param name="Roles">How many players it takes.</param>
/// <param name="Title">Its title, or <c>Untitled</c>.</param>
public sealed record GrammarInfo(string Hash, string Md5, int Roles, string Title)
{
    private static readonly Parser<char, GrammarInfo> Head = Map(
        (hash, md5, roles) => new GrammarInfo(hash, md5, roles, ""),
        HexDigits(64, 64),
        HexDigits(32, 32),
        Number
    );

    private static readonly Parser<char, GrammarInfo> Line = OneOf(
        Keyword("stored").Or(Keyword("found")).Then(Map((head, title) => head with { Title = title }, Head, Text)),
        Keyword("listed")
            .Then(Map((head, name, title) => head with { Name = name, Title = title }, Head, Word.OrDash(), Text))
    );

    /// <summary>Its short name, where a listing gives one.</summary>
    public string? Name { get; init; }

    /// <summary>
    /// Reads the arguments of <c>grammar stored</c>, <c>found</c> or <c>listed</c>, and gives null for any other.
    /// </summary>
    internal static GrammarInfo? Read(string arguments) => Line.Read(arguments);

    internal string Write(string word)
    {
        string head = $"{word} {Hash} {Md5} {Decimals.Write(Roles)}";
        return word == "listed" ? $"{head} {Name ?? "-"} {Title}" : $"{head} {Title}";
    }
}
