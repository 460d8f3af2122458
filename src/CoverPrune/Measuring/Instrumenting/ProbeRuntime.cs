using System.Diagnostics.CodeAnalysis;
using System.Runtime.InteropServices;

namespace CoverPrune.Measuring.Instrumenting;

/// <summary>
/// The code that is copied into each instrumented assembly, and runs there before any other. It has to work on every
/// runtime and may add no assembly reference, so it names only types of the core library and reflects on the rest.
/// </summary>
[ExcludeFromCodeCoverage(Justification = "Only its copies run, and probes in it would be copied along.")]
internal static class ProbeRuntime
{
    /// <summary>Beside the file of hits, a process that cannot use it says why.</summary>
    public const string ComplaintSuffix = ".failed";

    /// <summary>The memory for the hits: the file, which outlasts the process however it ends, or else any.</summary>
    public static IntPtr Open(string paddedPath, int size)
    {
        try
        {
            return Map(paddedPath.Trim(), size);
        }
        catch (Exception error)
        {
            Complain(paddedPath.Trim() + ComplaintSuffix, error);
            return GCHandle.Alloc(new long[size / 8 + 1], GCHandleType.Pinned).AddrOfPinnedObject();
        }
    }

    /// <summary>The address of <c>Interlocked.Increment(ref long)</c>.</summary>
    public static IntPtr Increment() =>
        typeof(object)
            .Assembly.GetType("System.Threading.Interlocked")!
            .GetMethod("Increment", new[] { typeof(long).MakeByRefType() })!
            .MethodHandle.GetFunctionPointer();

    private static void Complain(string path, Exception error)
    {
        try
        {
            File.WriteAllText(path, error.GetBaseException().Message);
        }
        catch (Exception)
        {
            // The run is over, and this assembly was left behind or copied elsewhere.
        }
    }

    private static IntPtr Map(string path, long size)
    {
        const string Name = "System.IO.MemoryMappedFiles.MemoryMappedFile, ";
        var type = Type.GetType(Name + "System.IO.MemoryMappedFiles")
            ?? Type.GetType(Name + "System.Core, Version=4.0.0.0, Culture=neutral, PublicKeyToken=b77a5c561934e089")!;
        var access = type.Assembly.GetType("System.IO.MemoryMappedFiles.MemoryMappedFileAccess")!;
        var inheritance = Type.GetType("System.IO.HandleInheritability")
            ?? type.Assembly.GetType("System.IO.HandleInheritability")!;
        // On Windows, each process and the tool can open the file only if all the others share it.
        using var stream = new FileStream(
            path,
            FileMode.Open,
            FileAccess.ReadWrite,
            FileShare.ReadWrite | FileShare.Delete
        );
        using var file = (IDisposable)
            type.GetMethod(
                        "CreateFromFile",
                        new[] { typeof(FileStream), typeof(string), typeof(long), access, inheritance, typeof(bool) }
                    )!
                .Invoke(
                    null,
                    new object?[]
                    {
                        stream,
                        null,
                        size,
                        Enum.Parse(access, "ReadWrite"),
                        Enum.Parse(inheritance, "None"),
                        true,
                    }
                )!;
        var view = type.GetMethod("CreateViewAccessor", Type.EmptyTypes)!.Invoke(file, null)!;
        var memory = (SafeHandle)view.GetType().GetProperty("SafeMemoryMappedViewHandle")!.GetValue(view, null)!;
        // Never released, so the view stays until the process is gone.
        var held = false;
        memory.DangerousAddRef(ref held);
        return memory.DangerousGetHandle();
    }
}
