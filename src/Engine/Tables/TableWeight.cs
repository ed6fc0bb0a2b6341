using Fairdice.Engine.Rules;

namespace Fairdice.Engine.Tables;

/// <summary>Estimates the memory that a table holds, a little above what it has been measured at.</summary>
internal static class TableWeight
{
    private const int BareBytes = 8 * 1024;
    private const int MemberBytes = 400;

    // Two for each character, and the objects around them.
    public const int BytesPerCharacter = 3;

    public static long Of(TableState table, int checkpointLength)
    {
        long held = table.History.Lines.HeldLength + table.Draws.HeldLength + table.Moves.HeldLength;

        long people = (table.Roster.Count * MemberBytes) + (table.Settings.HouseBots * table.History.ViewWeight);
        long game = (table.IsOpened ? table.Ruleset.Definition.Weight : 0) + ((table.Phase as IWeighed)?.Weight ?? 0);
        return BareBytes + ((held + checkpointLength) * BytesPerCharacter) + table.Digests.Bytes + people + game;
    }
}
