using System.Net;
using Fairdice.Engine.Games;
using Fairdice.Host.Doors.Transport;
using Fairdice.Host.Live.Tables;
using Fairdice.Host.Output;
using Fairdice.Protocol;

namespace Fairdice.Host.Doors.Text;

/// <summary>The other end of a text connection: who it is, and everything that is sent to it.</summary>
internal sealed class TextPeer : IClient
{
    private const int LongBacklogBytes = 16 * 1024;

    private readonly DoorServices _services;
    private readonly Action<ServerLine> _close;
    private readonly Narrators _narrators = new();

    public TextPeer(DoorServices services, Outbox outbox, IPAddress? address, Action<ServerLine> close)
    {
        _services = services;
        _close = close;
        Outbox = outbox;
        Caller = new Caller(this, address);
        if (!services.Gate.NeedsPassword)
        {
            services.Visitors.Add(Caller);
        }
    }

    public Caller Caller { get; }

    public Outbox Outbox { get; }

    public bool PacesBacklogs => true;

    public TrayHistory Trays { get; } = new();

    /// <summary>Where a table message without an envelope goes.</summary>
    public string? LastGame { get; set; }

    public void Send(ServerLine line) => Outbox.Write(TextDoor.Encode(line));

    /// <summary>
    /// Sends a long answer at the reader's pace. No further command is read meanwhile, so answers cannot pile up.
    /// </summary>
    public Task SendPacedAsync(IEnumerable<ServerLine> lines, Effort effort = Effort.Slight)
    {
        Outbox.WritePaced(lines.Select(TextDoor.Encode), effort: effort);
        return Outbox.DrainedAsync();
    }

    /// <summary>Makes a connection that has not logged in a guest.</summary>
    public async ValueTask<Refusal?> EnsureNameAsync()
    {
        if (Caller.Session is not null)
        {
            return null;
        }

        await _services.Tables.SettleAsync();
        var welcome = await _services.Sessions.AssignAsync(Caller);
        if (welcome.Ok)
        {
            Send(welcome.Value);
        }

        return welcome.Refusal;
    }

    /// <summary>Narrates a table from the answer to the request for a seat that is about to be made.</summary>
    public void NarrateOnceJoined(string game) => _narrators.Expect(game);

    public void Receive(TableOutput output)
    {
        if (output is TableOutput.Line { Event: TableEvent.TermsFixed or TableEvent.Seed } introduction)
        {
            Trays.See(introduction.Game, introduction.Event);
        }

        if (output is TableOutput.Backlog backlog)
        {
            ReceiveBacklog(backlog);
        }
        else if (output is TableOutput.Line line && _narrators.For(line) is { } narrator)
        {
            Outbox.WritePaced(
                Narrated(narrator, line.Event, line.Wire),
                line.Wire.Length,
                effort: IsSlowToNarrate(line) ? Effort.Light : Effort.Slight
            );
        }
        else
        {
            Outbox.Write(((TableOutput.Line)output).Wire);
        }
    }

    public void Flush() => Outbox.Flush();

    public void Close(CloseReason reason) => _close(new ServerLine.Plain("bye", reason.ToString().ToLowerInvariant()));

    public bool Announce(string text)
    {
        Send(new ServerLine.Comment($"[operator] {text}"));
        Flush();
        return true;
    }

    public void Close(ServerLine farewell) => _close(farewell);

    private static IEnumerable<byte[]> Narrated(Narrator? narrator, TableEvent line, byte[] wire)
    {
        yield return wire;
        foreach (string told in narrator?.Tell(line) ?? [])
        {
            // A comment is cut like any line must be, at a length that no letter's bytes can push over the limit.
            foreach (char[] piece in told.Chunk(WireText.MaxLineBytes / 4).DefaultIfEmpty([]))
            {
                yield return TextDoor.Encode(new ServerLine.Comment(new string(piece)));
            }
        }
    }

    // A narrator makes a tray's roll again to show its dice. A short line is told at once, and waits for no pool
    // thread.
    private static bool IsSlowToNarrate(TableOutput.Line line) =>
        line.Wire.Length > 512 || line.Event is TableEvent.GameLine { Verb: "total", Arguments.Length: > 40 };

    // An answer is built for this reader alone and is held until it is read, so it counts toward the queue's limit.
    private static int WeightOf(TableOutput.Backlog backlog)
    {
        const int Overhead = 256;
        const int BytesPerLine = 128;
        const int Heaviest = 128 * 1024;
        if (backlog.Kind == BacklogKind.Answer && backlog.Events.TryGetNonEnumeratedCount(out int count))
        {
            return Overhead + Math.Min(count * BytesPerLine, Heaviest);
        }

        return Overhead;
    }

    private static Effort EffortOf(TableOutput.Backlog backlog, bool isNarrated)
    {
        if (backlog.ReadsStore)
        {
            return Effort.Heavy;
        }

        return isNarrated || backlog.HeldBytes > LongBacklogBytes ? Effort.Light : Effort.Slight;
    }

    private void ReceiveBacklog(TableOutput.Backlog backlog)
    {
        var narrator = _narrators.For(backlog);
        var events = backlog.Events;
        if (backlog.Kind is BacklogKind.Replay or BacklogKind.PersonReplay)
        {
            LastGame = backlog.Game;
            events = events.Prepend(new TableEvent.ReplayBegin()).Append(new TableEvent.ReplayEnd());
        }

        byte[] Encode(TableEvent line)
        {
            Trays.See(backlog.Game, line);
            return TextDoor.Encode(new ServerLine.AtTable(backlog.Game, line));
        }

        Outbox.WritePaced(
            events.SelectMany(line => Narrated(narrator, line, Encode(line))),
            WeightOf(backlog),
            backlog.HeldBytes,
            EffortOf(backlog, isNarrated: narrator is not null)
        );
    }
}
