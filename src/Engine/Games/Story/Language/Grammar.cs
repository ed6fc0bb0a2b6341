using Fairdice.Protocol;
using Fairdice.Protocol.Story;

namespace Fairdice.Engine.Story.Language;

/// <summary>A parsed grammar. It never changes.</summary>
internal sealed class Grammar
{
    public const string Untitled = "Untitled";

    public required GrammarSource Source { get; init; }

    public required Syntax Syntax { get; init; }

    /// <summary>Whether it has an escape, or declares a name, that the first syntax cannot read.</summary>
    public required bool NeedsSecondSyntax { get; init; }

    public required string Title { get; init; }

    public required int Roles { get; init; }

    /// <summary>Whether it says <c>players N</c> rather than <c>roles N</c>.</summary>
    public required bool SaysPlayers { get; init; }

    public required Variable? Score { get; init; }

    public required IReadOnlyList<Slider> Sliders { get; init; }

    public required IReadOnlyDictionary<string, Nonterminal> Named { get; init; }

    public required IReadOnlyList<Nonterminal> Inlines { get; init; }

    public required Nonterminal Start { get; init; }

    /// <summary>What parsed, but probably not as its author meant it.</summary>
    public required IReadOnlyList<(long Offset, string Text)> Doubts { get; init; }

    public GrammarInfo Info => new(Source.Hash, Source.Md5, Roles, Title);

    /// <summary>The named ones, and then those written in place.</summary>
    public IEnumerable<Nonterminal> Nonterminals => Named.Values.Concat(Inlines);

    public string Counts =>
        $"roles {Roles}, nonterminals {Nonterminals.Count()}, options {Nonterminals.Sum(each => each.Options.Count)}";

    public static Result<Grammar> Parse(GrammarSource source, Syntax syntax)
    {
        try
        {
            return new FileParser(new Scanner(syntax)).Parse(source);
        }
        catch (GrammarException mistake)
        {
            return new Refusal(mistake.Code, $"{source.Locate([mistake.Offset]).Single()}: {mistake.Message}");
        }
    }

    /// <summary>
    /// Null if the name is not defined. <paramref name="role"/> is that of the body which holds the reference.
    /// </summary>
    public Nonterminal? Find(Item.Reference reference, int role) =>
        reference.Inline
        ?? (reference.IsByRole ? Named.GetValueOrDefault(reference.Name + Decimals.Write(role)) : null)
        ?? Named.GetValueOrDefault(reference.Name);

    public int OwnerOf(Nonterminal? nonterminal, int parentRole)
    {
        var usual = SaysPlayers ? RoleRule.Same : RoleRule.Next;
        return (nonterminal?.Owner ?? usual).From(parentRole, Roles);
    }

    /// <summary>Where a variable's value is kept, for a body of that role.</summary>
    public VariableKey KeyOf(Variable variable, int role)
    {
        if (variable.Role is not null)
        {
            return new(variable.Name, variable.Role.From(role, Roles));
        }

        if (!SaysPlayers)
        {
            return new(variable.Name, 0);
        }

        // Under `players`, $x2 is $x[2].
        var stem = variable.Name.AsSpan().TrimEnd("0123456789");
        var digits = variable.Name.AsSpan(stem.Length);
        int? player = digits is [not '0', ..] ? Decimals.Read(digits, 1, Roles) : null;
        return player is null ? new(variable.Name, 0) : new(stem.ToString(), player.Value);
    }

    /// <summary>One for each role, one that all share, or none.</summary>
    public VariableKey[] ScoreKeys() =>
        Score switch
        {
            null => [],
            { Role: null } when SaysPlayers =>
            [
                .. Enumerable.Range(1, Roles).Select(role => new VariableKey(Score.Name, role)),
            ],
            { Role.Number: 0 } => [.. Enumerable.Range(1, Roles).Select(role => KeyOf(Score, role))],
            _ => [KeyOf(Score, 1)],
        };
}

/// <summary>A variable's name and index, which is 0 if it has none.</summary>
internal readonly record struct VariableKey(string Name, int Index);

/// <summary>A variable from 0 to 1 that a table's terms set.</summary>
internal sealed record Slider(string Name, string? Low, string? High, double Default)
{
    public long Offset { get; init; }
}

/// <summary>Ends a parse at its first mistake.</summary>
internal sealed class GrammarException(long offset, string message, string code = ErrorCodes.Syntax)
    : Exception(message)
{
    public long Offset => offset;

    public string Code => code;
}
