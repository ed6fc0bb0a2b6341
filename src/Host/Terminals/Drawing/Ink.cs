namespace Fairdice.Host.Terminals.Drawing;

/// <summary>How text looks where there is colour. Nothing may be told by colour alone.</summary>
internal enum Ink
{
    Plain,
    Faint,
    Strong,
    Italic,

    /// <summary>Something to type.</summary>
    Command,
    Good,
    Bad,
    Notice,
    RedTile,
    BlueTile,
    GreenTile,
    YellowTile,
    MagentaTile,
    CyanTile,
}

/// <summary>A stretch of text in one ink.</summary>
internal readonly record struct Run(string Text, Ink Ink = Ink.Plain)
{
    /// <summary>Shows as a space, but no row is broken at it.</summary>
    public const char Glue = '\u00A0';

    public static implicit operator Run(string text) => new(text);

    public static Run Unbroken(string text, Ink ink = Ink.Plain) => new(text.Replace(' ', Glue), ink);
}
