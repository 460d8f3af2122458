using Spectre.Console;

namespace CoverPrune.Reporting;

internal enum Tone
{
    Plain,
    Strong,
    Faint,
    Good,
    Warning,
    Bad,
}

/// <summary>One output stream: coloured on a terminal, plain lines elsewhere. Whatever is written stays text.</summary>
internal sealed class Screen(TextWriter writer, bool isTerminal)
{
    private readonly Lock turn = new();

    /// <summary>Null unless this is a terminal.</summary>
    public IAnsiConsole? Terminal => isTerminal ? field ??= Open(writer) : null;

    public void Line(string text = "", Tone tone = Tone.Plain)
    {
        lock (turn)
        {
            foreach (var line in text.ReplaceLineEndings("\n").Split('\n').Select(Harmless))
            {
                if (isTerminal)
                    Paint(line, tone);
                else
                    writer.WriteLine(line);
            }
        }
    }

    /// <summary>A line for a program to read, such as a CI service, whose parts the caller has escaped.</summary>
    public void Command(string command) => writer.WriteLine(command);

    /// <summary>Without what a terminal or a CI service would take as a command.</summary>
    public static string Harmless(string line)
    {
        line = string.Concat(line.Select(letter => char.IsControl(letter) && letter != '\t' ? '\uFFFD' : letter))
            .Replace("##[", "## [", StringComparison.Ordinal)
            .Replace("##vso[", "## vso[", StringComparison.OrdinalIgnoreCase);
        return line.TrimStart().StartsWith("::", StringComparison.Ordinal)
            ? line.Insert(line.IndexOf(':', StringComparison.Ordinal) + 1, " ")
            : line;
    }

    private static IAnsiConsole Open(TextWriter writer) =>
        AnsiConsole.Create(
            new AnsiConsoleSettings
            {
                Out = new AnsiConsoleOutput(writer),
                Ansi = AnsiSupport.Yes,
                Interactive = InteractionSupport.Yes,
                ColorSystem = ColorSystemSupport.Standard,
                Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
            }
        );

    private void Paint(string line, Tone tone)
    {
        var style = tone switch
        {
            Tone.Strong => new Style(decoration: Decoration.Bold),
            Tone.Faint => new Style(decoration: Decoration.Dim),
            Tone.Good => new Style(Color.Green),
            Tone.Warning => new Style(Color.Olive),
            Tone.Bad => new Style(Color.Red),
            _ => Style.Plain,
        };
        Terminal!.Write(new Text(line + "\n", style));
    }
}
