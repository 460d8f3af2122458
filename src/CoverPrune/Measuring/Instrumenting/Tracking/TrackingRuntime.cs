using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Reflection;
using System.Runtime.InteropServices;
using CoverPrune.Recorder;

namespace CoverPrune.Measuring.Instrumenting.Tracking;

/// <summary>
/// The code that is copied into each assembly of an incremental run, under the same limits as <see cref="ProbeRuntime"/>.
/// Its settings are four lines: the folder of the logs, the recorder, the number of all methods, and that of its first.
/// </summary>
[ExcludeFromCodeCoverage(Justification = "Only its copies run, and probes in it would be copied along.")]
internal static class TrackingRuntime
{
    public static int FirstMethod(string settings) => int.Parse(Line(settings, 3), CultureInfo.InvariantCulture);

    /// <summary>For an assembly that was left behind, and finds no recorder.</summary>
    public static IntPtr Memory(int size) =>
        GCHandle.Alloc(new long[size / 8 + 1], GCHandleType.Pinned).AddrOfPinnedObject();

    /// <summary>The address of a method of <see cref="Scopes"/>, or else that of its stand-in.</summary>
    public static IntPtr Connect(string settings, string name, IntPtr standIn)
    {
        try
        {
            var scopes = Assembly.LoadFrom(Line(settings, 1)).GetType("CoverPrune.Recorder.Scopes")!;
            scopes
                .GetMethod(nameof(Scopes.Start))!
                .Invoke(
                    null,
                    new object[] { Line(settings, 0), int.Parse(Line(settings, 2), CultureInfo.InvariantCulture) }
                );
            return scopes.GetMethod(name)!.MethodHandle.GetFunctionPointer();
        }
        catch (Exception error)
        {
            Complain(Path.Combine(Line(settings, 0), LogFormat.Complaint), error);
            return standIn;
        }
    }

    public static object? OpenNothing(int _, int _1, object? _2) => null;

    public static void CloseNothing(object? _, object? _1) { }

    private static string Line(string settings, int index) => settings.Split("\n".ToCharArray())[index].Trim();

    private static void Complain(string path, Exception error)
    {
        try
        {
            File.WriteAllText(path, error.GetBaseException().Message);
        }
        catch (Exception)
        {
            // The run is over.
        }
    }
}
