using Fairdice.Engine.Fairness;
using Fairdice.Protocol;

namespace Fairdice.Engine.Tray.Serving;

/// <summary>What a tray needs of the table that runs it.</summary>
internal interface ITrayTable
{
    /// <summary>The time of the input being handled.</summary>
    DateTimeOffset Now { get; }

    /// <summary>The time to put in a header, which on an insecure server never changes.</summary>
    DateTimeOffset Stamp { get; }

    SecretSource Secrets { get; }

    SigningKey Key { get; }

    bool AdmitsAll { get; }

    /// <summary>To every member and spectator.</summary>
    void Tell(TableEvent line);

    void Tell(string name, TableEvent line);

    /// <summary>Someone waits at the door, and hears only what is said to them by name.</summary>
    void Notice(string name, JoinMode mode);

    /// <summary>Someone hears all that is said from now on.</summary>
    void Admit(string name, JoinMode mode);

    void Dismiss(string name, TableEvent farewell);

    /// <summary>Writes one entry of the ledger, over what it held before.</summary>
    void Store(int number, Certificate certificate);

    void Close();
}
