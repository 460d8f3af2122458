using System.Runtime.InteropServices;
using System.Text;

namespace CoverPrune.Platform;

/// <summary>Standard output or standard error. It <c>IsTerminal</c> if it takes the codes for colours.</summary>
internal sealed record StandardStream(TextWriter Writer, bool IsTerminal);

/// <summary>Opens the output of this process so that any file name arrives whole.</summary>
internal static class StandardStreams
{
    private const int OutputHandle = -11;
    private const int ErrorHandle = -12;
    private const uint TakesCodes = 4;

    public static (StandardStream Output, StandardStream Error) Open()
    {
        // .NET then writes to the console in UTF-16, and leaves its code page, which would outlast this process, alone.
        if (OperatingSystem.IsWindows())
            Console.OutputEncoding = Encoding.Unicode; // nocover: only Windows gets here
        return (
            Console.IsOutputRedirected
                ? Redirected(Console.OpenStandardOutput())
                : new(Console.Out, !OperatingSystem.IsWindows() || TurnOnColours(OutputHandle)),
            Console.IsErrorRedirected
                ? Redirected(Console.OpenStandardError())
                : new(Console.Error, !OperatingSystem.IsWindows() || TurnOnColours(ErrorHandle))
        );
    }

    /// <summary>In UTF-8, as <c>dotnet test</c> writes to a file or a pipe.</summary>
    public static StandardStream Redirected(Stream stream) =>
        new(
            TextWriter.Synchronized(new StreamWriter(stream, new UTF8Encoding(false)) { AutoFlush = true }),
            IsTerminal: false
        );

    /// <summary>A console of Windows prints the codes as text until it is told otherwise, and an old one refuses that.</summary>
    /// <param name="mode">That of the console. Null for another device, such as NUL.</param>
    /// <param name="setMode">Tells whether the console took the new mode.</param>
    public static bool TurnOnColours(uint? mode, Func<uint, bool> setMode) =>
        mode is { } known && ((known & TakesCodes) != 0 || setMode(known | TakesCodes));

    // nocover: only Windows gets here
    private static bool TurnOnColours(int stream)
    {
        var handle = GetStdHandle(stream);
        return TurnOnColours(GetConsoleMode(handle, out var mode) ? mode : null, wanted =>
            SetConsoleMode(handle, wanted)
        );
    }

    [DllImport("kernel32.dll")]
    private static extern nint GetStdHandle(int stream);

    [DllImport("kernel32.dll")]
    private static extern bool GetConsoleMode(nint handle, out uint mode);

    [DllImport("kernel32.dll")]
    private static extern bool SetConsoleMode(nint handle, uint mode);
}
