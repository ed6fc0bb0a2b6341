namespace Fairdice.Protocol.Tray;

/// <summary>The words for the ways of being a member of a tray.</summary>
internal static class TrayModes
{
    public static string Word(this JoinMode mode) =>
        mode switch
        {
            JoinMode.Checking => "check",
            JoinMode.Trusting => "trust",
            JoinMode.Person => "person",
            _ => throw new ArgumentOutOfRangeException(nameof(mode), mode, "A tray has no such members."),
        };

    public static JoinMode? Read(string word) =>
        word switch
        {
            "check" => JoinMode.Checking,
            "trust" => JoinMode.Trusting,
            "person" => JoinMode.Person,
            _ => null,
        };
}
