using System.Text;
using Fairdice.Protocol;
using Fairdice.Protocol.Story;

namespace Fairdice.Engine.Story.Evaluation;

/// <summary>Collects the text that becomes visible, by the slot that it goes into.</summary>
internal sealed class Page(Budget budget)
{
    private List<(int Slot, StringBuilder Text)> _written = [];
    private int _slot;
    private int _lastNumber;
    private int? _shareable;

    public void MoveTo(int slot)
    {
        _slot = slot;
        _shareable = null;
    }

    public void Write(string marked)
    {
        if (marked.Length == 0)
        {
            return;
        }

        budget.Characters.Spend(marked.Length);
        if (_written.Count == 0 || _written[^1].Slot != _slot)
        {
            _written.Add((_slot, new StringBuilder()));
        }

        _written[^1].Text.Append(marked);
        _shareable = null;
    }

    public int NewSlot()
    {
        _lastNumber++;
        Write($"{Marks.Slot}{Decimals.Write(_lastNumber)}{Marks.Slot}");
        _shareable = _lastNumber;
        return _lastNumber;
    }

    /// <summary>
    /// A slot for paused text. It can use the slot just before it, since it waits for whatever fills that.
    /// </summary>
    public int SlotForPause() => _shareable ?? NewSlot();

    /// <summary>The next pause may not be waiting for the latest slot.</summary>
    public void StopSharing() => _shareable = null;

    public List<(int Slot, string Text)> Take()
    {
        var taken = _written;
        _written = [];
        return taken.ConvertAll(piece => (piece.Slot, piece.Text.ToString()));
    }
}
