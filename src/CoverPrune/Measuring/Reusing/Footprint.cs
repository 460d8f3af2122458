using System.Runtime.InteropServices;

namespace CoverPrune.Measuring.Reusing;

/// <summary>
/// Collects which methods ran, and which of their slots, as few bytes: a suite may have 50,000 of these. Each method is its
/// number, a count of bytes, and a bit for each slot.
/// </summary>
internal sealed class Footprint
{
    private readonly List<byte> bytes = [];

    /// <summary>In the order of their numbers, if the bytes are from <see cref="ToArray"/>.</summary>
    public static IEnumerable<(int Method, ReadOnlyMemory<byte> Slots)> Read(byte[] bytes)
    {
        for (var at = 0; at < bytes.Length; )
        {
            var (method, count) = (Number(bytes, ref at), Number(bytes, ref at));
            yield return (method, bytes.AsMemory(at, count));
            at += count;
        }
    }

    /// <summary>The slots of each method that are set in any of them.</summary>
    public static Dictionary<int, byte[]> Union(IEnumerable<byte[]> footprints)
    {
        var methods = new Dictionary<int, byte[]>();
        foreach (var (method, slots) in footprints.SelectMany(Read))
        {
            if (!methods.TryGetValue(method, out var all))
                methods[method] = all = new byte[slots.Length];
            Include(all, slots.Span);
        }
        return methods;
    }

    public static IEnumerable<int> SlotsIn(ReadOnlyMemory<byte> slots) =>
        Enumerable.Range(0, slots.Length * 8).Where(slot => (slots.Span[slot >> 3] & (1 << (slot & 7))) != 0);

    /// <param name="method">Its number.</param>
    /// <param name="probes">A byte for each slot, as the log has them.</param>
    public void Add(int method, ReadOnlySpan<byte> probes)
    {
        Write(method);
        Write((probes.Length + 7) / 8);
        for (var slot = 0; slot < probes.Length; slot++)
        {
            if ((slot & 7) == 0)
                bytes.Add(0);
            bytes[^1] |= (byte)(probes[slot] << (slot & 7));
        }
    }

    /// <summary>With each method once.</summary>
    public byte[] ToArray() =>
        Joined([
            [.. bytes],
        ]);

    public static byte[] Joined(IEnumerable<byte[]> footprints)
    {
        var all = footprints.SelectMany(Read).ToArray();
        Array.Sort(Array.ConvertAll(all, item => item.Method), all);
        var (joined, last) = (new Footprint(), -1);
        foreach (var (method, slots) in all)
        {
            if (method == last)
            {
                Include(CollectionsMarshal.AsSpan(joined.bytes)[^slots.Length..], slots.Span);
                continue;
            }
            joined.Write(last = method);
            joined.Write(slots.Length);
            joined.bytes.AddRange(slots.Span);
        }
        return [.. joined.bytes];
    }

    private static void Include(Span<byte> all, ReadOnlySpan<byte> slots)
    {
        for (var index = 0; index < slots.Length; index++)
            all[index] |= slots[index];
    }

    private static int Number(byte[] bytes, ref int at)
    {
        var number = 0;
        for (var shift = 0; ; shift += 7)
        {
            number |= (bytes[at] & 0x7F) << shift;
            if (bytes[at++] < 0x80)
                return number;
        }
    }

    private void Write(int number)
    {
        for (; number >= 0x80; number >>= 7)
            bytes.Add((byte)(number | 0x80));
        bytes.Add((byte)number);
    }
}
