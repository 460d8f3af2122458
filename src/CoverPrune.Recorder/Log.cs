using System.IO.MemoryMappedFiles;
using System.Runtime.InteropServices;

namespace CoverPrune.Recorder;

/// <summary>Hands out the memory of entries, in files that outlast the process however it ends. Its caller holds a lock.</summary>
/// <param name="folder">Where the files go.</param>
/// <param name="tests">What their names start with.</param>
internal sealed class Log(string folder, string tests)
{
    private const int FirstSize = 64 << 10;
    private const int LargestSize = 4 << 20;

    private readonly string name = $"{tests}.{Guid.NewGuid():N}";
    private IntPtr next;
    private int left;
    private int size = FirstSize / 2;

    /// <summary>Writes an entry, and gives the address of the bytes behind it.</summary>
    public IntPtr Add(int bytes, params int[] numbers)
    {
        var (header, length) = (numbers.Length * sizeof(int), numbers.Length * sizeof(int) + LogFormat.Padded(bytes));
        if (length > left)
        {
            size = Math.Min(size * 2, LargestSize);
            next = Map(left = Math.Max(size, length));
        }
        var entry = next;
        // The scope goes in last, so that an entry is there whole or not at all.
        for (var index = numbers.Length - 1; index >= 0; index--)
            Marshal.WriteInt32(entry, index * sizeof(int), numbers[index]);
        (next, left) = (entry + length, left - length);
        return entry + header;
    }

    private IntPtr Map(int length)
    {
        try
        {
            using var stream = new FileStream(
                Path.Combine(folder, $"{name}.{Guid.NewGuid():N}.log"),
                FileMode.CreateNew,
                FileAccess.ReadWrite,
                FileShare.ReadWrite | FileShare.Delete
            );
            // Written out, since a store to a hole on a full disk would crash the tests.
            stream.Write(new byte[length], 0, length);
            stream.Flush();
            using var file = MemoryMappedFile.CreateFromFile(
                stream,
                null,
                length,
                MemoryMappedFileAccess.ReadWrite,
                HandleInheritability.None,
                leaveOpen: true
            );
            // Never released, so the view stays until the process is gone.
            var (memory, held) = (file.CreateViewAccessor().SafeMemoryMappedViewHandle, false);
            memory.DangerousAddRef(ref held);
            return memory.DangerousGetHandle();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            Complain(error);
            return GCHandle.Alloc(new byte[length], GCHandleType.Pinned).AddrOfPinnedObject();
        }
    }

    private void Complain(Exception error)
    {
        try
        {
            File.WriteAllText(Path.Combine(folder, LogFormat.Complaint), error.Message);
        }
        catch (Exception again) when (again is IOException or UnauthorizedAccessException)
        {
            // The run is over, and this process has outlasted it.
        }
    }
}
