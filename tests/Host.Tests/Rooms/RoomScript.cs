using System.Globalization;
using System.Text;
using Fairdice.Host.Live.Relay;
using Fairdice.Protocol.Rooms;

namespace Fairdice.Host.Tests.Rooms;

/// <summary>Drives a <see cref="Room"/> alone, and writes down what each connection gets. An id that starts with <c>fd</c> has the plain dialect.</summary>
internal sealed class RoomScript(int historyBytes = 1_000_000)
{
    private readonly Dictionary<string, Recorder> _connections = [];
    private readonly StringBuilder _transcript = new();
    private DateTimeOffset _now = DateTimeOffset.FromUnixTimeSeconds(1000);

    public Room Room { get; } = new(historyBytes);

    /// <summary>A connection called <c>ann'</c> is ann's second.</summary>
    public Admission Join(string name, long? lastNum = null)
    {
        Note($"{name} joins{(lastNum is null ? "" : $" with lastnum {lastNum}")}");
        var entrant = new Entrant(name.TrimEnd('\''), !name.StartsWith("fd", StringComparison.Ordinal), lastNum);
        var admission = Room.Join(entrant, _connections[name] = new Recorder(this, name, entrant.IsNumbered), _now);
        if (admission != Admission.Admitted)
        {
            Note($"  {name} < {admission}");
        }

        return admission;
    }

    public void Send(string name, string message)
    {
        Note($"{name} sends {message}");
        Room.Send(_connections[name], Encoding.UTF8.GetBytes(message), _now);
    }

    public void Drop(string name)
    {
        Note($"{name} drops");
        Room.Leave(_connections[name], _now);
    }

    public void Wait(double seconds)
    {
        Note(string.Create(CultureInfo.InvariantCulture, $"{seconds} s pass"));
        Room.Expire(_now += TimeSpan.FromSeconds(seconds));
    }

    public override string ToString() => _transcript.ToString();

    private void Note(string line) => _transcript.Append(line).Append('\n');

    private sealed class Recorder(RoomScript script, string name, bool isNumbered) : IRoomConnection
    {
        public void Receive(Parcel parcel, bool isReceipt) =>
            script.Note(
                $"  {name} < {Encoding.UTF8.GetString(isNumbered ? EnvelopeWriter.Numbered(parcel.Envelope, isReceipt) : EnvelopeWriter.Plain(parcel.Envelope))}"
            );

        public void CatchUp(IReadOnlyList<MissedEnvelope> missed) =>
            missed.ToList().ForEach(one => Receive(new Parcel(one.Envelope), one.IsReceipt));

        public void Flush() { }

        public void CloseAsReplaced() => script.Note($"  {name} < replaced");
    }
}
