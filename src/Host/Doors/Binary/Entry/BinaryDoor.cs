using System.IO.Pipelines;
using System.Net;
using Fairdice.Host.Doors.Transport;
using Fairdice.Host.Live.Seating.Parties;
using Fairdice.Host.Operations;
using Fairdice.Host.Operations.Settings;
using Fairdice.Protocol.Binary;
using Microsoft.AspNetCore.Connections;

namespace Fairdice.Host.Doors.Binary.Entry;

/// <summary>Speaks one version of the binary protocol. A socket's first byte says what it is for.</summary>
internal sealed class BinaryDoor(
    BinaryVersion version,
    DoorServices services,
    ServerSettings settings,
    Entropy entropy,
    PartySeating parties
) : ConnectionHandler
{
    private readonly byte[] _serverData = new Packet(version)
        .Bool(services.Gate.NeedsPassword)
        .Text(settings.Get(BinaryFeature.Name))
        .Number(version.Major, 2)
        .Number(version.Minor, 2)
        .Number(version.Patch, 2);

    public BinaryVersion Version => version;

    public DoorServices Services => services;

    public PartySeating Parties => parties;

    public Pairings Pairings { get; } = new(services, entropy);

    public override async Task OnConnectedAsync(ConnectionContext connection)
    {
        var address = DoorServices.AddressOf(connection);
        var pass = services.Gate.Enter(address);
        if (!pass.Ok)
        {
            await RefuseAsync(connection.Transport);
            return;
        }

        using (pass.Value)
        {
            await RunAsync(connection.Transport, address, connection.Abort);
        }
    }

    /// <summary>Serves one socket to its end. The caller has already been counted at the gate.</summary>
    public async Task RunAsync(IDuplexPipe transport, IPAddress? address, Action abort)
    {
        await using var socket = new BinarySocket(services, transport, address, abort);
        try
        {
            socket.ExpectAnswer();
            await ServeAsync(socket);
        }
        catch (Exception problem) when (DoorServices.IsDisconnect(problem)) { }
        catch (Exception bug)
        {
            services.Log.ConnectionFaulted(bug);
        }
    }

    // A full server cannot wait long for anyone, and each opening has its own way to hear no.
    private async Task RefuseAsync(IDuplexPipe transport)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(2));
        var reader = new FieldReader(transport.Input);
        try
        {
            var opening = (Opening)await reader.ByteAsync(patience.Token);
            if (opening is Opening.Pair or Opening.Rejoin)
            {
                await transport.Output.WriteAsync(new byte[] { 0 }, patience.Token);
                opening = (Opening)await reader.ByteAsync(patience.Token);
            }

            byte[] answer = opening switch
            {
                Opening.Join => [(byte)Admission.Refused],
                Opening.Query => _serverData,
                _ => [],
            };
            await transport.Output.WriteAsync(answer, patience.Token);
        }
        catch (Exception problem) when (DoorServices.IsDisconnect(problem)) { }
    }

    private async Task ServeAsync(BinarySocket socket)
    {
        switch ((Opening)await socket.ByteAsync())
        {
            case Opening.Query:
                socket.Send(_serverData);
                break;
            case Opening.Pair:
                await Pairings.ServeAsync(socket, await socket.NumberAsync(BinaryVersion.SidBytes));
                break;
            case Opening.Join:
                await new Handshake(this, socket).RunAsync();
                break;
            case Opening.Rejoin:
                await RejoinOrJoinAsync(socket);
                break;
        }
    }

    private async Task RejoinOrJoinAsync(BinarySocket socket)
    {
        if (await new Rejoin(this, socket).TryRunAsync())
        {
            return;
        }

        socket.Ask(0);
        if ((Opening)await socket.ByteAsync() == Opening.Join)
        {
            await new Handshake(this, socket).RunAsync();
        }
    }
}
