using System.Text;
using Fairdice.ClientLib.Testing;
using Fairdice.Engine.Story;
using Fairdice.Engine.Story.Language;
using Fairdice.Protocol;
using Fairdice.Protocol.Story;

namespace Fairdice.ClientLib.Story;

/// <summary>
/// Publishes and fetches the grammars that story tables play. A <c>Bot&lt;StoryView&gt;</c> plays them, and its moves
/// are signed.
/// </summary>
public static class StoryClient
{
    /// <summary>Publishes a grammar. <c>grammar=HASH</c> then opens a table with it.</summary>
    /// <exception cref="RefusedException">
    /// It does not parse, runs away or is too large. The text gives the line and column.
    /// </exception>
    public static Task<GrammarInfo> PublishGrammarAsync(
        this FairdiceClient client,
        string text,
        CancellationToken cancellation = default
    ) => client.PublishGrammarAsync(Encoding.UTF8.GetBytes(text), cancellation);

    /// <summary>Publishes a grammar's file, in UTF-8, UTF-16 or Windows-1252.</summary>
    /// <exception cref="RefusedException">
    /// It does not parse, runs away or is too large. The text gives the line and column.
    /// </exception>
    public static async Task<GrammarInfo> PublishGrammarAsync(
        this FairdiceClient client,
        byte[] file,
        CancellationToken cancellation = default
    )
    {
        var source = Require(GrammarSource.Read(file));
        string[] lines =
        [
            .. WireText.Base64Parts(Encoding.UTF8.GetBytes(source.Text)).Select(part => $"grammar part {part}"),
            "grammar end",
        ];
        var answer = await client.AskAsync(lines, line => InfoIn(line) is not null, cancellation).ConfigureAwait(false);
        var stored = InfoIn(answer[^1])!;
        ServerFraudException.ThrowIf(
            !Hex.Same(stored.Hash, source.Hash),
            "it stored another grammar than the one that was sent"
        );
        return stored;
    }

    /// <summary>Fetches a grammar's text by its HASH, MD5 or name, and checks it against the hash.</summary>
    /// <exception cref="RefusedException">The server has no such grammar.</exception>
    /// <exception cref="ServerFraudException">The text is not the one asked for.</exception>
    public static async Task<string> GetGrammarAsync(
        this FairdiceClient client,
        string reference,
        CancellationToken cancellation = default
    )
    {
        string word =
            Hex.IsHex(reference, 64) || Names.IsValid(reference)
                ? reference
                : throw new RefusedException(Refusal.Syntax("expected a grammar's HASH, MD5 or name"));
        var answer = await client
            .AskAsync([$"grammar get {word}"], line => ArgumentsOf(line) == "end", cancellation)
            .ConfigureAwait(false);
        var parts = answer
            .Select(line => ArgumentsOf(line).Split(' '))
            .Where(words => words is ["part", var part] && System.Buffers.Text.Base64.IsValid(part));
        var source = GrammarSource.Read([.. parts.SelectMany(words => Convert.FromBase64String(words[1]))]).Value;
        string? expected =
            Hex.IsHex(word, 64) || Hex.IsHex(word, 32)
                ? word
                : answer.Select(InfoIn).OfType<GrammarInfo>().FirstOrDefault()?.Hash;
        ServerFraudException.ThrowIf(
            source is null || !(Hex.Same(expected, source.Hash) || Hex.Same(expected, source.Md5)),
            "the grammar that it sent does not have the right hash"
        );
        return source!.Text;
    }

    /// <summary>The bundled grammars, and then the published ones in the order of their hashes.</summary>
    public static async Task<IReadOnlyList<GrammarInfo>> ListGrammarsAsync(
        this FairdiceClient client,
        CancellationToken cancellation = default
    )
    {
        var grammars = new List<GrammarInfo>();
        for (string? request = "grammar list"; request is not null; )
        {
            var page = await client
                .AskAsync([request], line => line == ServerLine.Plain.End, cancellation)
                .ConfigureAwait(false);
            grammars.AddRange(page.Select(InfoIn).OfType<GrammarInfo>());
            request =
                page.Any(line => ArgumentsOf(line).StartsWith("more ", StringComparison.Ordinal))
                && grammars is [.., var last]
                    ? $"grammar list after={last.Hash}"
                    : null;
        }

        return grammars;
    }

    /// <summary>Puts a grammar on a test's server.</summary>
    /// <exception cref="RefusedException">It does not parse, runs away or is too large.</exception>
    public static GrammarInfo PublishGrammar(this InMemoryServer server, string text)
    {
        var grammar = Require(GrammarShelf.Vet(Encoding.UTF8.GetBytes(text)));
        server.Documents[(GrammarShelf.DocumentKind, grammar.Source.Hash)] = server.Documents[
            (GrammarShelf.DocumentKind, grammar.Source.Md5)
        ] = grammar.Source.Text;
        return grammar.Info;
    }

    /// <summary>Asks for a short name for a published grammar, and gives the one that it got.</summary>
    internal static async Task<string> NameGrammarAsync(
        this FairdiceClient client,
        string hash,
        string wish,
        CancellationToken cancellation
    )
    {
        static bool IsAnswer(ServerLine line) => ArgumentsOf(line).StartsWith("named ", StringComparison.Ordinal);
        var answer = await client
            .AskAsync([$"grammar name {hash} {wish}"], IsAnswer, cancellation)
            .ConfigureAwait(false);
        return ArgumentsOf(answer[^1]).Split(' ')[^1];
    }

    private static T Require<T>(Result<T> result)
        where T : class => result.Value ?? throw new RefusedException(result.Refusal!);

    private static string ArgumentsOf(ServerLine line) =>
        line is ServerLine.Plain { Verb: "grammar" } plain ? plain.Arguments : "";

    private static GrammarInfo? InfoIn(ServerLine line) => GrammarInfo.Read(ArgumentsOf(line));
}
