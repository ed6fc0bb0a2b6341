using Fairdice.Protocol;

namespace Fairdice.Host.Operations.Settings;

/// <summary>
/// One of the server's settings. Its name is its flag, its key in a config file, and the end of its variable's name.
/// </summary>
/// <param name="Name">Such as <c>max-tables</c>.</param>
/// <param name="Placeholder">Stands for the value in <c>--help</c>.</param>
/// <param name="Help">One sentence.</param>
/// <param name="Default">As it would be typed.</param>
internal abstract record Setting(string Name, string Placeholder, string Help, string? Default)
{
    public string Variable => "FAIRDICE_" + Name.ToUpperInvariant().Replace('-', '_');

    /// <summary>Whether the flag may be given several times. The values are joined with commas.</summary>
    public bool Repeats { get; init; }

    public static Setting<string?> Text(string name, string placeholder, string help, string? fallback = null) =>
        new(name, placeholder, help, fallback, text => text);

    public static Setting<int> Number(string name, string help, int fallback, int least = 1, int most = int.MaxValue) =>
        new(name, "N", help, Decimals.Write(fallback), text => ReadNumber(text, least, most));

    public static Setting<int?> OptionalNumber(string name, string help, int least = 1, int most = int.MaxValue) =>
        new(name, "N", help, null, text => ReadNumber(text, least, most));

    public static Setting<string> Choice(string name, string help, params string[] choices) =>
        new(name, string.Join('|', choices), help, choices[0], text =>
            Array.Find(choices, choice => Names.Same(choice, text))
            ?? throw new FormatException($"one of {string.Join(", ", choices)}")
        );

    public static int ReadNumber(string text, int least, int most) =>
        Decimals.Read(text.Trim(), least, most)
        ?? throw new FormatException(
            most == int.MaxValue ? $"a whole number from {least} up" : $"a whole number from {least} to {most}"
        );

    /// <summary>The values of a setting that <see cref="Repeats"/>.</summary>
    public static string[] Split(string? values) =>
        values?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? [];

    /// <exception cref="FormatException">Its message says what was expected.</exception>
    public abstract object? Read(string text);
}

/// <inheritdoc cref="Setting"/>
internal sealed record Setting<T>(string Name, string Placeholder, string Help, string? Default, Func<string, T> Parse)
    : Setting(Name, Placeholder, Help, Default)
{
    public override object? Read(string text) => Parse(text);
}
