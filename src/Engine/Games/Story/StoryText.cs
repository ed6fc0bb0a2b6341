using Fairdice.Protocol;
using Fairdice.Protocol.Story;

namespace Fairdice.Engine.Story;

/// <summary>Puts the pieces of <c>text</c> lines together in the story's order.</summary>
internal sealed class StoryText
{
    private readonly LinkedList<string> _pieces = [];
    private readonly Dictionary<int, LinkedListNode<string>> _slots = [];

    public StoryText() => _slots[0] = _pieces.AddFirst("");

    /// <summary>With marks, and with what commits hide.</summary>
    public string Whole => string.Concat(_pieces);

    /// <summary>Gives the new text without its slots.</summary>
    public string Insert(int slot, string marked)
    {
        var before = _slots.GetValueOrDefault(slot) ?? _slots[0];
        string[] pieces = marked.Split(Marks.Slot);
        for (int index = 0; index < pieces.Length; index++)
        {
            bool isSlotNumber = index % 2 == 1;
            if (isSlotNumber)
            {
                _slots[Decimals.Read(pieces[index]) ?? -1] = _pieces.AddBefore(before, "");
                pieces[index] = "";
            }
            else if (pieces[index].Length > 0)
            {
                _pieces.AddBefore(before, pieces[index]);
            }
        }

        return string.Concat(pieces);
    }
}
