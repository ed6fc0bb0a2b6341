using System.Diagnostics.CodeAnalysis;

namespace Fairdice.Engine.Tray.Checking;

/// <summary>Something that no honest tray says. The message is a clause, for the catcher to finish.</summary>
internal sealed class LedgerFaultException(string fault) : Exception(fault)
{
    public static void ThrowIf([DoesNotReturnIf(true)] bool isFault, string fault)
    {
        if (isFault)
        {
            throw new LedgerFaultException(fault);
        }
    }
}
