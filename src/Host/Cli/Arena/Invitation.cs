using System.Net;
using Fairdice.Protocol;

namespace Fairdice.Host.Cli.Arena;

/// <summary>Where a bot is to play one game, and as whom.</summary>
internal sealed record Invitation(IPEndPoint TextDoor, IPEndPoint Take5Door, string Game, string Player)
{
    public IEnumerable<(string Name, string Value)> Variables =>
        [
            ("FAIRDICE_SERVER", $"{TextDoor}"),
            ("FAIRDICE_TAKE5_SERVER", $"{Take5Door}"),
            ("FAIRDICE_GAME", Game),
            ("FAIRDICE_PLAYER", Player),
            // Each run has a new key, on a port that an earlier run may have had.
            ("FAIRDICE_KNOWN_SERVERS", "off"),
        ];

    private IEnumerable<(string Name, string Value)> Placeholders =>
        [
            ("{server}", $"{TextDoor}"),
            ("{host}", $"{TextDoor.Address}"),
            ("{port}", Decimals.Write(TextDoor.Port)),
            ("{take5-server}", $"{Take5Door}"),
            ("{take5-port}", Decimals.Write(Take5Door.Port)),
            ("{game}", Game),
            ("{player}", Player),
        ];

    /// <summary>Fills in a command's placeholders. No value holds anything that a shell would act on.</summary>
    public string Fill(string command) =>
        Placeholders.Aggregate(command, (text, placeholder) =>
            text.Replace(placeholder.Name, placeholder.Value, StringComparison.Ordinal)
        );
}
