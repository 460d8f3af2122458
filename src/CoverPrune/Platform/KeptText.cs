using System.Text;

namespace CoverPrune.Platform;

/// <summary>Collects what a process prints. Past the limit it keeps only the start and the end, which tell most about a failure.</summary>
/// <param name="limit">How many characters to keep of each.</param>
internal sealed class KeptText(int limit)
{
    private readonly StringBuilder start = new();
    private readonly Lock turn = new();
    private char[]? ring;
    private long later;

    public void Append(ReadOnlySpan<char> text)
    {
        lock (turn)
        {
            var fitting = Math.Min(text.Length, limit - start.Length);
            start.Append(text[..fitting]);
            for (var rest = text[fitting..]; !rest.IsEmpty; )
            {
                var room = (ring ??= new char[limit]).AsSpan((int)(later % limit));
                var count = Math.Min(room.Length, rest.Length);
                rest[..count].CopyTo(room);
                rest = rest[count..];
                later += count;
            }
        }
    }

    public override string ToString()
    {
        lock (turn)
        {
            var next = (int)(later % limit);
            return later <= limit
                ? $"{start}{ring.AsSpan(0, (int)later)}"
                : $"{start}\n[{later - limit:N0} characters are left out]\n{ring.AsSpan(next)}{ring.AsSpan(0, next)}";
        }
    }
}
