namespace Fairdice.Host.Terminals.Naming;

/// <summary>Writes the members' names in a tray's command as the server knows them.</summary>
internal static class TrayNames
{
    public static string EncodeIn(string command) =>
        command.Split(' ')[0].ToLowerInvariant() switch
        {
            "remove" or "handover" => Encode(command, first: 1, count: 1),
            "deal" => Encode(command, first: 2, count: 1),
            "join" => Encode(command, first: 3, count: 1),
            "seal" when command.Split('=', 2) is [var head, var choice] =>
                $"{Encode(head, first: 2, count: int.MaxValue)} ={choice}",
            _ => command,
        };

    private static string Encode(string text, int first, int count)
    {
        bool IsName(int place) => place >= first && place - first < count;
        string[] words = text.Split([' ', ','], StringSplitOptions.RemoveEmptyEntries);
        return string.Join(
            ' ',
            words.Select((word, place) => IsName(place) ? Nicknames.Encode(word).Value ?? word : word)
        );
    }
}
