using Fairdice.Protocol;
using Fairdice.Protocol.Topple;

namespace Fairdice.Engine.Topple;

/// <summary>What a table's terms say of its board.</summary>
/// <param name="Terms">Complete, and in their fixed order.</param>
/// <param name="Board">The opening board, unless a draw lays it out.</param>
internal sealed record BoardTerms(Terms Terms, Board Board)
{
    public const int UsualSide = 5;

    private const string Random = "random";

    public bool IsRandom => Terms["board"] == Random;

    public static Result<BoardTerms> Read(Terms asked)
    {
        string? layout = asked["board"]?.ToLowerInvariant();
        bool isCustom = layout is not (null or Random);
        var custom = isCustom ? ReadCustom(layout!) : null;
        if (isCustom && custom is not { Winner: null })
        {
            return Refusal.Syntax(
                "board is `random` or VALUES:OWNERS, such as 121/111:099/991, with rows of equal length, "
                    + "values 1 to 4, and owners 0 to 5 or 9 that are not all one team"
            );
        }

        int width = ReadSide(asked["width"], custom?.Width ?? UsualSide);
        int height = ReadSide(asked["height"], custom?.Height ?? UsualSide);
        if (!Board.IsValidSize(width, height))
        {
            return Refusal.Syntax($"width and height are 1 to {Position.MaxSide}, and not both 1");
        }

        if (custom is not null && (custom.Width, custom.Height) != (width, height))
        {
            return Refusal.Syntax(
                $"that board is {custom.Width} wide and {custom.Height} high, not {width} and {height}"
            );
        }

        var terms = Terms.Empty.With("width", width).With("height", height);
        if (custom is not null)
        {
            return new BoardTerms(terms.With("board", $"{custom.Values}:{custom.Owners}"), custom);
        }

        return new BoardTerms(layout == Random ? terms.With("board", Random) : terms, Board.Default(width, height));
    }

    /// <summary>0, which no side can be, if the text is not a number.</summary>
    private static int ReadSide(string? text, int usual)
    {
        if (text is null)
        {
            return usual;
        }

        return Decimals.Read(text) ?? 0;
    }

    private static Board? ReadCustom(string layout) =>
        layout.Split(':') switch
        {
            [var values, var owners] => Board.Read(values, owners),
            [var values] => Board.Read(values, string.Concat(values.Select(letter => letter == '/' ? '/' : '9'))),
            _ => null,
        };
}
