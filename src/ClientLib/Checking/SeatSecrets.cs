using Fairdice.Engine.Fairness;
using Fairdice.Engine.Rules;
using Fairdice.Protocol;

namespace Fairdice.ClientLib.Checking;

/// <summary>One player's secrets at one table, once its seed is known. A dice table's roll counts as draw 1.</summary>
internal sealed class SeatSecrets(SecretSource source, TableObserver table)
{
    private const int DrawDigits = 64;

    public SecretSource Source => source;

    private bool IsDice => table.Kind is null;

    public string DigestFor(int draw) => HashKind.Find(table.Terms["hash"])!.Digest(table.Seed!, UsertextFor(draw));

    /// <summary>The message that opens this seat's digest for a draw.</summary>
    public TableCommand Reveal(int draw) =>
        IsDice
            ? new TableCommand.Reveal(UsertextFor(draw))
            : new TableCommand.Share(draw, UsertextFor(draw), DigestFor(draw + 1));

    // The seed is part of the purpose, so no server can get the same secret out of a seat at two tables.
    public string UsertextFor(int draw) =>
        source.Hex($"{table.Seed}{draw}", IsDice ? DiceOutcome.UsertextDigits : DrawDigits);
}
