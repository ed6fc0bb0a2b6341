using System.Collections;

namespace Fairdice.Engine.Tables;

/// <summary>How the items of a <see cref="Scroll{T}"/> are stored.</summary>
/// <param name="Kind">Which list they belong to.</param>
/// <param name="Write">Gives an item as one line.</param>
/// <param name="Read">Reads that line back.</param>
/// <param name="LengthOf">About how long the line would be, without writing it.</param>
internal sealed record ScrollFormat<T>(
    ScrollKind Kind,
    Func<T, string> Write,
    Func<string, T> Read,
    Func<T, int> LengthOf
);

/// <summary>A <see cref="Scroll{T}"/> as the keeper of its archive sees it.</summary>
internal interface IScroll
{
    /// <summary>About how long the text of the items in memory is.</summary>
    long HeldLength { get; }

    /// <summary>About how long the text of all items is.</summary>
    long Length { get; }

    /// <summary>The next page for the archive, once enough has gathered to fill one.</summary>
    ScrollPage? TakePage();

    /// <summary>Lets go of the items before an index, which the archive now has. Any thread may call this.</summary>
    void ReleaseBefore(int index);
}

/// <summary>
/// A list that only grows, and of which only the end need be in memory. Without an archive it is a plain list.
/// </summary>
internal sealed class Scroll<T>(ScrollFormat<T> format, IArchive? archive) : IReadOnlyList<T>, IScroll
{
    // Short games never fill a page, and so store nothing but their journal.
    private const int PageLength = 32 * 1024;

    // Guards itself and _firstHeld.
    private readonly List<T> _held = [];
    private int _firstHeld;
    private int _firstUnpaged;
    private long _unpagedLength;
    private long _releasedLength;
    private WeakReference<Stretch>? _lastRead;

    public int Count { get; private set; }

    public long Length { get; private set; }

    public long HeldLength => Length - _releasedLength;

    /// <summary>The index of the first item that is in memory.</summary>
    public int FirstHeld => _firstHeld;

    public T this[int index]
    {
        get
        {
            lock (_held)
            {
                if (index >= _firstHeld)
                {
                    return _held[index - _firstHeld];
                }
            }

            // Readers go through in order, so the page that was read last mostly has the item.
            if (_lastRead?.TryGetTarget(out var stretch) != true || stretch?.Has(index) != true)
            {
                stretch = ReadPage(index);
                _lastRead = new(stretch);
            }

            return stretch.Items[index - stretch.First];
        }
    }

    public void Add(T item)
    {
        int length = format.LengthOf(item);
        bool isArchived = Count < archive?.CountOf(format.Kind);
        lock (_held)
        {
            Count++;
            Length += length;
            if (isArchived)
            {
                _firstHeld = _firstUnpaged = Count;
                _releasedLength = Length;
                return;
            }

            _held.Add(item);
            _unpagedLength += length;
        }
    }

    /// <summary>Drops every item, and goes on counting from a number. No archive has the ones before it.</summary>
    public void RestartAt(int count)
    {
        lock (_held)
        {
            _held.Clear();
            Count = _firstHeld = _firstUnpaged = count;
            Length = _releasedLength = _unpagedLength = 0;
        }
    }

    public ScrollPage? TakePage()
    {
        if (archive is null || _unpagedLength < PageLength)
        {
            return null;
        }

        int first = _firstUnpaged;
        var lines = new List<string>();
        for (int length = 0; length < PageLength; )
        {
            var item = this[_firstUnpaged++];
            lines.Add(format.Write(item));
            length += format.LengthOf(item);
            _unpagedLength -= format.LengthOf(item);
        }

        return new ScrollPage(format.Kind, first, lines.Count, string.Join('\n', lines));
    }

    public void ReleaseBefore(int index)
    {
        lock (_held)
        {
            int released = index - _firstHeld;
            if (released <= 0)
            {
                return;
            }

            _releasedLength += _held.Take(released).Sum(format.LengthOf);
            _held.RemoveRange(0, released);
            _firstHeld = index;
            if (_held.Capacity > 4 * (_held.Count + released))
            {
                _held.TrimExcess();
            }
        }
    }

    /// <summary>The items so far, from an index on. Any thread may read them later, a page at a time.</summary>
    public IEnumerable<T> From(int index)
    {
        lock (_held)
        {
            var held = _held[Math.Max(index - _firstHeld, 0)..];
            return index >= _firstHeld ? held : ReadArchived(index, _firstHeld).Concat(held);
        }
    }

    /// <summary>This list, which must have stopped growing, with one more item at its end.</summary>
    public IReadOnlyList<T> With(T last) => new Extended(this, last);

    public IEnumerator<T> GetEnumerator() => From(0).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private IEnumerable<T> ReadArchived(int index, int end)
    {
        while (index < end)
        {
            var stretch = ReadPage(index);
            for (; index < end && stretch.Has(index); index++)
            {
                yield return stretch.Items[index - stretch.First];
            }
        }
    }

    private Stretch ReadPage(int index)
    {
        var page = archive?.Read(format.Kind, index) ?? throw new InvalidOperationException("The item is gone.");
        return new Stretch(page.First, Array.ConvertAll(page.Text.Split('\n'), line => format.Read(line)));
    }

    private sealed record Stretch(int First, T[] Items)
    {
        public bool Has(int index) => index >= First && index < First + Items.Length;
    }

    private sealed class Extended(Scroll<T> items, T last) : IReadOnlyList<T>
    {
        public int Count => items.Count + 1;

        public T this[int index] => index == items.Count ? last : items[index];

        public IEnumerator<T> GetEnumerator() => items.Append(last).GetEnumerator();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    }
}
