using Fairdice.Protocol;

namespace Fairdice.Engine.Tray.Checking;

/// <summary>
/// Gathers what one key has signed about one tray, from any sources, and finds where that contradicts itself.
/// </summary>
internal sealed class Witness
{
    private readonly Dictionary<int, string> _hashes = [];
    private readonly HashSet<int> _complete = [];
    private readonly HashSet<int> _voided = [];
    private int? _fork;

    /// <summary>How many entries have been spoken of more than once, and alike.</summary>
    public int Agreed { get; private set; }

    /// <summary>
    /// Each of these proves fraud. A fork is named where it begins, since all after that must differ too.
    /// </summary>
    public IEnumerable<string> Proofs
    {
        get
        {
            if (_fork is { } fork)
            {
                yield return $"the server has signed for two different headers as entry {fork}, and so forked the ledger";
            }

            foreach (int roll in _complete.Intersect(_voided).Where(roll => !(roll >= _fork)).Order())
            {
                yield return $"roll {roll} has all of its secrets, and yet the server has recorded it as void";
            }
        }
    }

    /// <summary>Takes a certificate whose signature holds.</summary>
    public void Add(Header header, TrayEntry? entry)
    {
        Add(header.Number - 1, header.Previous, counts: false);
        Add(header.Number, header.ToHead().Hash, counts: true);
        if (entry is { State: TrayEntryState.Complete, Results.Count: > 0 })
        {
            _complete.Add(header.Number);
        }

        if (header.Name == Names.Server && Act.Read(header.Text) is Act.Voiding record)
        {
            _voided.Add(record.Number);
        }
    }

    public void Add(int number, string hash, bool counts)
    {
        if (_hashes.TryAdd(number, hash))
        {
            return;
        }

        if (_hashes[number] != hash)
        {
            _fork = Math.Min(number, _fork ?? number);
        }
        else if (counts)
        {
            Agreed++;
        }
    }
}
