namespace CoverPrune.Cli.Parsing;

/// <summary>The help, in 80 columns. The library's own has no place for <c>--</c>, examples or exit codes.</summary>
internal static class HelpText
{
    private const int Width = 79;
    private const int Indent = 32;

    public static void Write(TextWriter output)
    {
        Wrap(
            "",
            "Runs the tests, records the lines and branches they take, drops code that only throws or passes an error on, and enforces a threshold.",
            output
        );
        output.WriteLine(
            """

            Usage:
              coverprune [<solution | project | folder>...] [options]
                         [-- <arguments for dotnet test>]

            With no target it takes the solution in the current folder, else every project
            below it. Lasting options go in coverprune.json.

            Options:
            """
        );
        foreach (var (flag, arity, help) in CommandLine.Flags)
            Wrap($"  {flag}".PadRight(Indent), arity == Arity.Many ? $"{help} Repeatable." : help, output);
        output.WriteLine(
            """

            Examples:
              coverprune --init                      start here: accept today's gaps
              coverprune -e                          every line must be covered or pruned
              coverprune -e --since origin/main      only the lines that you changed
              coverprune -e --baseline gaps.json     only gaps newer than --accept-gaps
              coverprune --report review             then open coverage-report/review.html
              coverprune -- --filter Category=Unit   pass arguments to dotnet test

            To keep a statement out of the count, write // nocover: <reason> above it.

            Exit codes: 0 done, 1 the build or a test failed, 2 a gate failed,
            3 wrong usage, unusable input or nothing measured, 130 interrupted.
            """
        );
    }

    private static void Wrap(string start, string text, TextWriter output)
    {
        var line = start;
        foreach (var word in text.Split(' '))
        {
            if (line.Length + word.Length > Width)
            {
                output.WriteLine(line.TrimEnd());
                line = new string(' ', start.Length);
            }
            line += word + " ";
        }
        output.WriteLine(line.TrimEnd());
    }
}
