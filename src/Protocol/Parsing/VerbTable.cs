using System.Collections;
using Pidgin;

namespace Fairdice.Protocol.Parsing;

/// <summary>
/// A message family: for each verb, the parser of its arguments and the form to show when they are wrong.
/// </summary>
internal sealed class VerbTable<T> : IEnumerable<string>
    where T : class
{
    private readonly Dictionary<string, (string Usage, Parser<char, T> Arguments)> _verbs = new(
        StringComparer.OrdinalIgnoreCase
    );

    public static void Split(ReadOnlySpan<char> line, out ReadOnlySpan<char> verb, out ReadOnlySpan<char> arguments)
    {
        int space = line.IndexOf(' ');
        verb = space < 0 ? line : line[..space];
        arguments = line[verb.Length..].TrimStart(' ');
    }

    public void Add<TMessage>(string verb, string usage, Parser<char, TMessage> arguments)
        where TMessage : T =>
        _verbs.Add(verb, (usage, arguments.Select<T>(message => message).Before(Parser<char>.End)));

    public void Add<TMessage>(string verb, Parser<char, TMessage> arguments)
        where TMessage : T => Add(verb, $"the arguments of `{verb}`", arguments);

    public void Add(string verb, T message) =>
        Add(verb, $"`{verb}` and nothing after it", Parser<char>.Return(message));

    /// <summary>
    /// Parses a line, or gives null if its verb is not in this family. Errors never quote the line, which may hold a
    /// secret.
    /// </summary>
    public Result<T>? Parse(ReadOnlySpan<char> line)
    {
        Split(line, out var verb, out var arguments);
        if (!_verbs.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(verb, out var entry))
        {
            return null;
        }

        var parsed = entry.Arguments.Parse(arguments);
        return parsed.Success
            ? new Result<T>(parsed.Value, null)
            : new Result<T>(null, Refusal.Syntax($"expected {entry.Usage}"));
    }

    public IEnumerator<string> GetEnumerator() => _verbs.Keys.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
