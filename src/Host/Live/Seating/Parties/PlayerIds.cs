using Fairdice.Engine.Fairness;
using Fairdice.Protocol.Binary;

namespace Fairdice.Host.Live.Seating.Parties;

/// <summary>The two-byte ids in use. Each one that is taken or held must be released.</summary>
internal sealed class PlayerIds
{
    // Binary players count up through the lower half. Other players have no record of an id, so theirs follow from
    // their names.
    private const int Half = 0x8000;

    private readonly Lock _lock = new();
    private readonly Dictionary<int, int> _holders = [];
    private int _next;

    /// <summary>Null if every one is in use.</summary>
    public int? TakeNext()
    {
        lock (_lock)
        {
            if (FirstFree(_next, offset: 0) is not { } id)
            {
                return null;
            }

            _next = id + 1;
            return Hold(id);
        }
    }

    /// <summary>The same after a restart, unless two names collide.</summary>
    public int TakeFor(string game, string name)
    {
        int hash = FieldReader.ToNumber(Sha256Text.Hash($"{game} {name}").AsSpan(0, 2));
        lock (_lock)
        {
            return Hold(FirstFree(hash, Half) ?? (Half | hash));
        }
    }

    public int Hold(int id)
    {
        lock (_lock)
        {
            _holders[id] = _holders.GetValueOrDefault(id) + 1;
            return id;
        }
    }

    public void Release(int id)
    {
        lock (_lock)
        {
            _holders[id]--;
            if (_holders[id] == 0)
            {
                _holders.Remove(id);
            }
        }
    }

    private int? FirstFree(int from, int offset) =>
        Enumerable
            .Range(from, Half)
            .Select(turn => (int?)(offset + (turn % Half)))
            .FirstOrDefault(id => !_holders.ContainsKey(id!.Value));
}
