using System.Globalization;

namespace Fairdice.Host.Cluster;

/// <summary>
/// Names one command. It is journaled with the command's entry, so one that is sent again counts once.
/// </summary>
/// <param name="Sender">A connection, or one <c>new</c>.</param>
/// <param name="Number">Rises with each of the sender's commands.</param>
internal readonly record struct Ticket(string Sender, long Number)
{
    public static Ticket Of(ConnectionId connection, long number) =>
        new($"{connection.Node.ToParsableString()}/{connection.Number}", number);

    public static Ticket Parse(string text)
    {
        string[] words = text.Split(' ');
        return new Ticket(words[0], long.Parse(words[1], CultureInfo.InvariantCulture));
    }

    public override string ToString() => $"{Sender} {Number}";
}

/// <summary>The tickets that one game's journals hold.</summary>
internal sealed class Tickets
{
    // The first entry written on a thread that is handling a command is that command's.
    [ThreadStatic]
    private static Ticket? s_current;

    private readonly Dictionary<string, long> _lastBySender = [];

    // A command and its repeat can arrive together, by two ways.
    private readonly Lock _running = new();

    /// <summary>Runs a command, whose first journal entry then gets the ticket.</summary>
    public static void Under(Ticket ticket, Action command)
    {
        s_current = ticket;
        try
        {
            command();
        }
        finally
        {
            s_current = null;
        }
    }

    /// <summary>Runs a command under its ticket, unless the journal has that. True if it ran.</summary>
    public bool RunOnce(Ticket ticket, Action command)
    {
        lock (_running)
        {
            if (Holds(ticket))
            {
                return false;
            }

            Under(ticket, command);
            return true;
        }
    }

    /// <summary>The same for a thread that must not wait, so it does nothing while another command runs.</summary>
    public void RunOnceIfFree(Ticket ticket, Action command)
    {
        if (!_running.TryEnter())
        {
            return;
        }

        try
        {
            RunOnce(ticket, command);
        }
        finally
        {
            _running.Exit();
        }
    }

    public void Add(Ticket ticket)
    {
        lock (_lastBySender)
        {
            _lastBySender[ticket.Sender] = ticket.Number;
        }
    }

    public bool Holds(Ticket ticket)
    {
        lock (_lastBySender)
        {
            return _lastBySender.GetValueOrDefault(ticket.Sender) >= ticket.Number;
        }
    }

    /// <summary>The ticket for the entry that this thread is writing, if it is a command's first.</summary>
    public Ticket? TakeCurrent()
    {
        if (s_current is not { } ticket)
        {
            return null;
        }

        s_current = null;
        Add(ticket);
        return ticket;
    }
}
