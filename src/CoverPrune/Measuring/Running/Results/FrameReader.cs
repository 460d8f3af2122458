using System.Text;

namespace CoverPrune.Measuring.Running.Results;

/// <summary>Reads frames as they arrive, and never holds one whole, since it may carry all that a test has printed.</summary>
internal sealed class FrameReader(Stream stream)
{
    private const int TextLimit = 32 << 10;

    private readonly byte[] buffer = new byte[TextLimit];
    private long position;

    /// <summary>Waits for the next frame, hands its kind to the reader of its body, and skips what that leaves.</summary>
    public T Frame<T>(Func<int, T> read)
    {
        var end = Size() + position;
        var result = read(Size());
        SkipTo(end);
        return result;
    }

    /// <summary>The caller may read each value, before it asks for the next.</summary>
    public IEnumerable<(int Number, int Size)> Fields()
    {
        for (var left = Short(); left > 0; left--)
        {
            var (number, size) = (Short(), Size());
            var end = position + size;
            yield return (number, size);
            SkipTo(end);
        }
    }

    /// <summary>Calls the reader for each item of a list.</summary>
    public void List(Action read)
    {
        for (var left = Size(); left > 0; left--)
            read();
    }

    public byte Byte() => Read(1)[0];

    public int Short() => BitConverter.ToUInt16(Read(2));

    public int Size() => BitConverter.ToInt32(Read(4)) is >= 0 and var size ? size : throw new InvalidDataException();

    /// <summary>Only the start of a long one.</summary>
    public string Text(int size)
    {
        var end = position + size;
        var text = Encoding.UTF8.GetString(Read(Math.Min(size, TextLimit)));
        SkipTo(end);
        return size > TextLimit ? $"{text}\n[{size - TextLimit:N0} bytes are left out]" : text;
    }

    private void SkipTo(long end)
    {
        while (position < end)
            Read((int)Math.Min(end - position, TextLimit));
    }

    private ReadOnlySpan<byte> Read(int count)
    {
        stream.ReadExactly(buffer, 0, count);
        position += count;
        return buffer.AsSpan(0, count);
    }
}
