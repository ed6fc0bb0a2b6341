using Fairdice.Host.Doors.Telnet.Wire;
using Fairdice.Host.Terminals.Drawing;
using Fairdice.Protocol;

namespace Fairdice.Host.Doors.Telnet.Commands;

/// <summary>What a person can say about a terminal that does not speak for itself.</summary>
internal sealed class ScreenCommands(Display display)
{
    public Refusal? Width(string typed)
    {
        if (Decimals.Read(typed, Screen.Narrowest, Screen.Widest) is not { } columns)
        {
            return Refusal.Syntax(
                $"type your window's width, such as `width 80`, from {Screen.Narrowest} to {Screen.Widest}"
            );
        }

        display.Screen = display.Screen with { Columns = columns };
        display.Say($"Text now fits {columns} columns.");
        return null;
    }

    public Refusal? Colour(string typed) => Switch("colour", typed, isOn => display.Screen with { HasColour = isOn });

    public Refusal? Pictures(string typed) =>
        Switch("pictures", typed, isOn => display.Screen with { HasPictures = isOn });

    private Refusal? Switch(string what, string typed, Func<bool, Screen> change)
    {
        string state = typed.ToLowerInvariant();
        if (state is not ("on" or "off"))
        {
            return Refusal.Syntax($"type `{what} on` or `{what} off`");
        }

        display.Screen = change(state == "on");
        display.Say($"You have turned {what} {state}.");
        return null;
    }
}
