using System.Collections;
using Microsoft.CodeAnalysis.Text;

namespace CoverPrune.Code.Sources;

/// <summary>
/// Items with a place in one file, in the order in which they were added. A search looks only at those near a place:
/// the file is cut into cells of several sizes, and an item is noted in the smallest cells that are longer than it.
/// </summary>
internal sealed class SpanList<T>(Func<T, TextSpan> spanOf) : IEnumerable<T>
{
    private const int SmallestCellBits = 10;
    private const int BitsPerSize = 4;

    private readonly List<T> items = [];
    private readonly Dictionary<(int Bits, int Number), List<int>> cells = [];
    private int largestCellBits = SmallestCellBits;

    public void Add(T item)
    {
        var (span, bits) = (spanOf(item), SmallestCellBits);
        while (span.Length >> bits > 0)
            bits += BitsPerSize;
        largestCellBits = Math.Max(largestCellBits, bits);
        for (var number = span.Start >> bits; number <= span.End >> bits; number++)
        {
            if (!cells.TryGetValue((bits, number), out var cell))
                cells[(bits, number)] = cell = [];
            cell.Add(items.Count);
        }
        items.Add(item);
    }

    /// <param name="near">Every item that matches must overlap or touch it.</param>
    /// <param name="matches">Tells the items that are wanted.</param>
    public T? Find(TextSpan near, Func<T, bool> matches)
    {
        var first = items.Count;
        foreach (var cell in CellsAt(near))
        {
            for (var index = 0; index < cell.Count && cell[index] < first; index++)
                first = matches(items[cell[index]]) ? cell[index] : first;
        }
        return first < items.Count ? items[first] : default;
    }

    /// <inheritdoc cref="Find"/>
    public T? FindLast(TextSpan near, Func<T, bool> matches) =>
        CellsAt(near).SelectMany(cell => cell).OrderDescending().Select(index => items[index]).FirstOrDefault(matches);

    public IEnumerator<T> GetEnumerator() => items.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private IEnumerable<List<int>> CellsAt(TextSpan span)
    {
        for (var bits = SmallestCellBits; bits <= largestCellBits; bits += BitsPerSize)
        {
            for (var number = span.Start >> bits; number <= span.End >> bits; number++)
            {
                if (cells.TryGetValue((bits, number), out var cell))
                    yield return cell;
            }
        }
    }
}
