using System.IO.Pipelines;
using System.Net;
using System.Text;
using Fairdice.Engine.Fairness;
using Fairdice.Host.Doors.Transport;
using Fairdice.Host.Operations;
using Fairdice.Host.Storage;
using Fairdice.Protocol;
using Microsoft.AspNetCore.Connections;

namespace Fairdice.Host.Doors.Text;

/// <summary>Speaks the text protocol on any pair of pipes: TCP, TLS or a WebSocket.</summary>
internal sealed class TextDoor(
    DoorServices services,
    IStore store,
    SigningKey key,
    OpenDoors doors,
    IEnumerable<ITextExtension> extensions
) : ConnectionHandler
{
    private const string HelpHint = "Type `help` to begin.";
    private const string PasswordHint = "Type `password` and this server's password, and then `help`.";

    public DoorServices Services => services;

    public IStore Store => store;

    public IReadOnlyList<ITextExtension> Extensions { get; } = [.. extensions];

    public byte[] Greeting { get; } =
    [
        .. Encode(new ServerLine.Hello(ServerLine.ProtocolVersion, key.PublicKey)),
        .. Encode(new ServerLine.Comment(services.Gate.NeedsPassword ? PasswordHint : HelpHint)),
    ];

    /// <summary>
    /// The end of <c>help</c>. A port that the system picks is left out, since it would differ in each snapshot.
    /// </summary>
    public IEnumerable<string> WayToTelnet =>
        doors.Find("telnet") switch
        {
            null => [],
            { HasFixedPort: true } door => [$"This door is for programs. People are better off at port {door.Port}."],
            _ => ["This door is for programs. People are better off at the telnet door."],
        };

    public static byte[] Encode(ServerLine line) => Encoding.UTF8.GetBytes($"{line}\r\n");

    public override async Task OnConnectedAsync(ConnectionContext connection)
    {
        var address = DoorServices.AddressOf(connection);
        var pass = services.Gate.Enter(address);
        if (!pass.Ok)
        {
            await connection.Transport.Output.WriteAsync(Encode(new ServerLine.Error(pass.Refusal)));
            await Linger.ForRequestAsync(connection);
            return;
        }

        using (pass.Value)
        {
            await RunAsync(connection.Transport, address, connection.Abort);
        }
    }

    /// <summary>Serves one connection to its end. The caller has already been counted at the gate.</summary>
    public Task RunAsync(IDuplexPipe transport, IPAddress? address, Action abort) =>
        new TextConnection(this, transport, address, abort).RunAsync();

    public int LongLineLimit(ReadOnlySpan<byte> start)
    {
        int limit = 0;
        foreach (var extension in Extensions)
        {
            limit = Math.Max(limit, extension.LongLineLimit(start));
        }

        return limit;
    }
}
