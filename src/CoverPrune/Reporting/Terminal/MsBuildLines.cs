namespace CoverPrune.Reporting.Terminal;

/// <summary><c>--error-format msbuild</c>: each finding as the compiler prints a warning, which editors make clickable.</summary>
internal static class MsBuildLines
{
    public const string Name = "msbuild";

    // The path is full, as the compiler's is, since editors do not know the folder that the tool ran in.
    public static void Show(Screen screen, Result result)
    {
        foreach (var (code, _, path, start, _, message) in Finding.In(result))
        {
            var line =
                $"{result.Measurement.Sources.Full(path)}({start.Line},{start.Column}): warning {code}: {message}";
            // Past the terminal's own wrapping, since an editor reads it as one line.
            screen.Command(Screen.Harmless(line));
        }
    }
}
