using Fairdice.Protocol;

namespace Fairdice.ClientLib.Tray;

/// <summary>Whoever runs a <see cref="TrayChecker"/>, and gives it a connection, a disk and a user.</summary>
internal interface ITrayDriver
{
    void Send(TableCommand command);

    TrayMemory? Recall(string id);

    /// <summary>Returns once it is on disk.</summary>
    void Save(string id, TrayMemory memory);

    byte[] NewSecret();

    void Tell(TrayEvent news);

    /// <summary>The command that was asked for is now this signed entry.</summary>
    void Entered(int number);

    /// <summary>The command that was asked for made no entry.</summary>
    void Refused(Refusal refusal);
}
