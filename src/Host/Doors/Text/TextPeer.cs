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
    private readonly DoorServices _services;
    private readonly Action<ServerLine> _close;
    private readonly Lock _lock = new();

    // The tables that are also told in `# ` lines. A narrator runs only inside the outbox, so it sees lines in the order sent.
    private Dictionary<string, Narrator>? _narrators;
    private HashSet<string>? _joiningAsPerson;

    public TextPeer(DoorServices services, Outbox outbox, IPAddress? address, Action<ServerLine> close)
    {
        (_services, Outbox, _close) = (services, outbox, close);
        Caller = new Caller(this, address);
    }

    public Caller Caller { get; }

    public Outbox Outbox { get; }

    /// <summary>Where a table message without an envelope goes.</summary>
    public string? LastGame { get; set; }

    public void Send(ServerLine line) => Outbox.Write(TextDoor.Encode(line));

    /// <summary>Sends a long answer at the reader's pace. No further command is read meanwhile, so answers cannot pile up.</summary>
    public Task SendPacedAsync(IEnumerable<ServerLine> lines)
    {
        Outbox.WritePaced(lines.Select(TextDoor.Encode));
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
    public void NarrateOnceJoined(string game)
    {
        lock (_lock)
        {
            (_joiningAsPerson ??= new(Names.Comparer)).Add(game);
        }
    }

    public void Receive(TableOutput output)
    {
        if (output is TableOutput.Backlog backlog)
        {
            ReceiveBacklog(backlog);
        }
        else if (output is TableOutput.Line line && NarratorFor(line) is { } narrator)
        {
            Outbox.WritePaced(Narrated(narrator, line.Event, line.Wire), line.Wire.Length);
        }
        else
        {
            Outbox.Write(((TableOutput.Line)output).Wire);
        }
    }

    public void Flush() => Outbox.Flush();

    public void Close(CloseReason reason) => _close(new ServerLine.Plain("bye", reason.ToString().ToLowerInvariant()));

    public void Close(ServerLine farewell) => _close(farewell);

    private static bool IsLast(TableEvent line) =>
        line is TableEvent.Closing or TableEvent.Closed or TableEvent.JoinAnswered { Admitted: false };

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

    private Narrator? NarratorFor(TableOutput.Line line)
    {
        if (_narrators is null && _joiningAsPerson is null)
        {
            return null;
        }

        lock (_lock)
        {
            if (
                line.Event is TableEvent.JoinAnswered or TableEvent.Refused
                && _joiningAsPerson?.Remove(line.Game) == true
                && line.Event is TableEvent.JoinAnswered
            )
            {
                (_narrators ??= new(Names.Comparer))[line.Game] = new Narrator(line.Game);
            }
            else if (line.Event is TableEvent.JoinAnswered)
            {
                _narrators?.Remove(line.Game);
            }

            var narrator = _narrators?.GetValueOrDefault(line.Game);
            if (IsLast(line.Event))
            {
                _narrators?.Remove(line.Game);
            }

            return narrator;
        }
    }

    private void ReceiveBacklog(TableOutput.Backlog backlog)
    {
        var (game, events) = (backlog.Game, backlog.Events);
        Narrator? narrator;
        lock (_lock)
        {
            narrator = backlog.Kind is BacklogKind.PersonReplay or BacklogKind.Watch
                ? new Narrator(game)
                : _narrators?.GetValueOrDefault(game);
            if (
                narrator is not null
                && backlog.Kind != BacklogKind.Answer
                && !(events.LastOrDefault() is { } last && IsLast(last))
            )
            {
                (_narrators ??= new(Names.Comparer))[game] = narrator;
            }
        }

        if (backlog.Kind is BacklogKind.Replay or BacklogKind.PersonReplay)
        {
            LastGame = game;
            events = events.Prepend(new TableEvent.ReplayBegin()).Append(new TableEvent.ReplayEnd());
        }

        // An answer is built for this reader alone and is held until it is read, so it counts toward the queue's limit.
        int weight =
            256
            + (
                backlog.Kind == BacklogKind.Answer && events.TryGetNonEnumeratedCount(out int count)
                    ? Math.Min(count * 128, 128 * 1024)
                    : 0
            );
        Outbox.WritePaced(
            events.SelectMany(line => Narrated(narrator, line, TextDoor.Encode(new ServerLine.AtTable(game, line)))),
            weight
        );
    }
}
