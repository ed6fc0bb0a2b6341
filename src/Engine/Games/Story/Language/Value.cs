using System.Globalization;

namespace Fairdice.Engine.Story.Language;

/// <summary>A finite number or a string. The default is 0, as an unset variable is.</summary>
internal readonly record struct Value
{
    private readonly double _number;
    private readonly string? _text;
    private readonly string? _source;

    public Value(double number) =>
        _number = double.IsNaN(number) || number == 0 ? 0 : Math.Clamp(number, double.MinValue, double.MaxValue);

    public Value(string text, string source)
    {
        _text = text;
        _source = source;
    }

    public bool IsString => _text is not null;

    public string Text => _text ?? _number.ToString("G15", CultureInfo.InvariantCulture);

    /// <summary>
    /// What <c>&amp;expand</c> reads. Whatever a player typed is escaped here, so it stays text however it is joined.
    /// </summary>
    public string Source => _source ?? Text;

    /// <summary>A string that spells no number counts as 0.</summary>
    public double Number => AsNumber() ?? 0;

    public static Value Plain(string text) => new(text, Markup.Escape(text));

    public static Value Join(Value left, Value right) => new(left.Text + right.Text, left.Source + right.Source);

    public static Value Of(bool truth) => new(truth ? 1 : 0);

    public static int Compare(Value left, Value right) =>
        left.AsNumber() is { } first && right.AsNumber() is { } second
            ? first.CompareTo(second)
            : string.CompareOrdinal(left.Text, right.Text);

    private double? AsNumber()
    {
        if (_text is null)
        {
            return _number;
        }

        bool isNumber = double.TryParse(_text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number);
        return isNumber && double.IsFinite(number) ? number : null;
    }
}
