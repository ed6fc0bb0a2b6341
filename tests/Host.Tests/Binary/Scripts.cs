namespace Fairdice.Host.Tests.Binary;

/// <summary>Stretches that many <see cref="HexScenario"/> scripts share.</summary>
internal static class Scripts
{
    public static string Pairs(string name) =>
        $$"""
            {{name}}.1> 44 ; join
            {{name}}.1< 1 accepted, 2 SID
            {{name}}.2> 22 {SID} ; pair
            {{name}}.2< 1 paired
            {{name}}.1< 1 password needed?

            """;

    public static string Asks(string name) => Pairs(name) + $"{name}.1> {name.Length:x2} \"{name}\" ; name\n";

    public static string Joins(string name) =>
        Asks(name) + (IsOld(name) ? $"{name}.1< 1 id, 1 team\n" : $"{name}.1< 2 id, 1 team\n");

    public static string Meets(string name, string other) =>
        IsOld(name)
            ? $"{name}.1< 1 player, {other.Length + 1} name, 1 id, 1 team\n"
            : $"{name}.2< 1 player, 1 came later?, 2 other id, 1 team, {other.Length + 1} name\n";

    public static string GetsTilesets(string name) => $"{name}.1< 2 tilesets, 16 their characters, 2 tileset\n";

    public static string Starts(string name) =>
        $"""
            {name}.1< 1 start
            {name}.1> 01 ; ready
            {name}.1< {(IsOld(name) ? "1 width, 1 height" : "4 width, 4 height, 1 custom?")}, 1 your turn?

            """;

    public static string Plays(string name, int x, int y) =>
        (IsOld(name) ? $"{name}.1> {x:x2} {y:x2}" : $"{name}.1> {x:x8} {y:x8}") + $" ; position\n{name}.1< 1 valid?\n";

    public static string SeeMove(params string[] names) =>
        string.Concat(
            names.Select(name =>
                IsOld(name)
                    ? $"{name}.1< 2 position, 1 team, 1 your turn?\n"
                    : $"{name}.1< 8 position, 1 team, 1 won?, 1 your turn?\n"
            )
        );

    public static string SeeWin(params string[] names) =>
        string.Concat(
            names.Select(name =>
                IsOld(name) ? $"{name}.1< 2 position, 1 team\n" : $"{name}.1< 8 position, 1 team, 1 won?, 1 winner\n"
            )
        );

    public static string TakesKey(string name) => $"{name}.2> 02 ; key, please\n{name}.2< 1 key follows, 32 key\n";

    public static string Rejoins(string name, int tiles) =>
        $$"""
            {{name}}.1> 33 ; rejoin
            {{name}}.1< 1 go on
            {{name}}.1> {id} ; id
            {{name}}.1< 1 valid?
            {{name}}.1> {key} ; key
            {{name}}.1< 1 valid?
            {{name}}.2> 22 {SID} ; pair
            {{name}}.2< 1 paired
            {{name}}.1< 8 size, 24 scores, {{2 * tiles}} tiles, 1 your turn?

            """;

    public static string Hosts(string rules, string settings = "set admit all") =>
        $"""
            harry> login harry
            harry> G t1 | P opening
            harry> limit host
            harry> {settings}
            harry> rules topple {rules}

            """;

    /// <summary>ann and bob in a house game, with ann to move.</summary>
    public static string AnnAndBobPlay =>
        Joins("ann") + Joins("bob") + Meets("ann", "bob") + Meets("bob", "ann") + Starts("ann") + Starts("bob");

    private static bool IsOld(string name) => name.StartsWith("old", StringComparison.Ordinal);
}
