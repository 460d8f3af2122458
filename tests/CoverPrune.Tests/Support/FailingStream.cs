namespace CoverPrune.Tests.Support;

/// <summary>Reads until the given number of bytes has passed, like a disk that breaks; or, if it cannot seek, a pipe.</summary>
internal sealed class FailingStream(byte[] content, int failsAfter = int.MaxValue, bool canSeek = true)
    : MemoryStream(content)
{
    public override bool CanSeek => canSeek;

    public override int Read(byte[] buffer, int offset, int count) =>
        Position >= failsAfter
            ? throw new IOException("Input/output error")
            : base.Read(buffer, offset, Math.Min(count, 16));
}
