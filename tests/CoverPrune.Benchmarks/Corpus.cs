using System.Text;

namespace CoverPrune.Benchmarks;

/// <summary>
/// Seeded sources of 200 coverable lines each, and reports of them as coverlet writes Cobertura. Every method has an
/// error exit that no report takes, and each report runs three methods in ten.
/// </summary>
internal sealed class Corpus
{
    private const int MethodsPerFile = 20;

    // The first column: + runs, ? is a guard, = takes both outcomes, - is prunable. Each has ten coverable lines.
    private static readonly string Throws = Method(
        "int",
        """
        ?    if (name is null)
        -    {
        -        throw new ArgumentNullException(nameof(name));
             }
        +    var total = count * NUMBER + name.Length;
        +    Note(total);
        =    if (total > 99)
        +        return 99;
        +    return total;
        """
    );

    private static readonly string CallsAHelper = Method(
        "int",
        """
        ?    if (count < 0)
        -    {
        -        Guard.Refuse(nameof(count));
        -    }
        +    Note(count + NUMBER);
        =    if (name.Length > 9)
        +        return 9;
        +    return count;
        """
    );

    private static readonly string Rethrows = Method(
        "int",
        """
             try
        +    {
        =        if (count > NUMBER)
        +            Note(count);
        +        return int.Parse(name);
             }
        -    catch (FormatException error)
        -    {
        -        Console.Error.WriteLine($"Not a number: {name}");
        -        throw new InvalidOperationException("Cannot read.", error);
             }
        """
    );

    private static readonly string ReturnsAnError = Method(
        "Result<string>",
        """
        +    var step = Result.Ok(count + NUMBER);
        ?    if (step.IsFailure)
        -    {
        -        return Result.Fail<string>(step.Error);
             }
        +    Note(step.Value);
        =    if (name.Length > 9)
        +        return Result.Ok("long");
        +    return Result.Ok(name);
        """
    );

    private readonly List<(string Name, string[][] Methods)> files = [];
    private readonly HashSet<string[]> run = [];
    private readonly Random random = new(2026);
    private readonly string folder;

    /// <param name="folder">Receives the sources.</param>
    /// <param name="count">How many.</param>
    /// <param name="mixed">Whether four exits in ten are of the kinds that need binding, or all are plain throws.</param>
    public Corpus(string folder, int count, bool mixed)
    {
        this.folder = folder;
        string[] kinds = mixed
            ? [.. Enumerable.Repeat(Throws, 6), CallsAHelper, Rethrows, ReturnsAnError, ReturnsAnError]
            : [Throws];
        Directory.CreateDirectory(Path.Combine(folder, "Lib"));
        File.WriteAllText(Path.Combine(folder, "Lib", "Lib.csproj"), "<Project />");
        File.WriteAllText(
            Path.Combine(folder, "Lib", "Common.cs"),
            """
            namespace Company.Product;
            public record Result<T>(T Value, string Error) { public bool IsFailure => Error != null; }
            public static class Result { public static Result<T> Ok<T>(T value) => new(value, null); public static Result<T> Fail<T>(string error) => new(default, error); }
            public static class Guard { public static void Refuse(string name) => throw new ArgumentException(name); }
            public abstract class Service { protected abstract void Note(int value); }
            """
        );
        for (var index = 0; index < count; index++)
        {
            var methods = Enumerable
                .Range(0, MethodsPerFile)
                .Select(number => kinds[random.Next(kinds.Length)].Replace("NUMBER", $"{number}").Split('\n'))
                .ToArray();
            files.Add(($"Service{index}", methods));
            File.WriteAllLines(
                Path.Combine(folder, "Lib", $"Service{index}.cs"),
                [
                    $"namespace Company.Product; public abstract class Service{index} : Service {{",
                    .. methods.SelectMany(lines => lines).Select(line => line[1..]),
                    "}",
                ]
            );
        }
    }

    /// <summary>The figures that the tool must print for the reports written so far.</summary>
    public string[] Totals
    {
        get
        {
            var all = files.SelectMany(file => file.Methods).ToList();
            return
            [
                $"({Count(run, "+?=")}/{Count(all, "+?=")};",
                $"({Count(run, "?==")}/{Count(all, "?==")};",
                $"Pruned {Count(all, "-")} lines and {Count(all, "?")} branches",
            ];

            static int Count(IEnumerable<string[]> methods, string marks) =>
                methods.Sum(lines => lines.Sum(line => marks.Count(mark => mark == line[0])));
        }
    }

    public void WriteReports(string name, int count)
    {
        Directory.CreateDirectory(Path.Combine(folder, name));
        for (var index = 0; index < count; index++)
        {
            using var report = new StreamWriter(Path.Combine(folder, name, $"{index}.xml"));
            report.Write(
                $"""
                <?xml version="1.0" encoding="utf-8"?>
                <coverage line-rate="0.3" branch-rate="0.3" version="1.9" timestamp="{1_800_000_000
                    + index}" lines-covered="1" lines-valid="1" branches-covered="1" branches-valid="1">
                  <sources><source>{folder}/</source></sources>
                  <packages><package name="Lib" line-rate="0.3" branch-rate="0.3" complexity="1"><classes>

                """
            );
            foreach (var file in files)
                WriteClass(report, file.Name, file.Methods);
            report.Write("</classes></package></packages></coverage>");
        }
    }

    private static string Method(string type, string body) =>
        $" public {type} HandleNUMBER(string name, int count)\n+{{\n{body.ReplaceLineEndings("\n")}\n+}}";

    private void WriteClass(StreamWriter report, string name, string[][] methods)
    {
        var all = new StringBuilder();
        var number = 1;
        report.Write(
            $"""        <class name="Company.Product.{name}" filename="Lib/{name}.cs" line-rate="0.3" branch-rate="0.3" complexity="80"><methods>{'\n'}"""
        );
        foreach (var (index, method) in methods.Index())
        {
            var hits = random.Next(10) < 3 ? random.Next(1, 50) : 0;
            if (hits > 0)
                run.Add(method);
            var lines = string.Concat(method.Select(line => Line(++number, line[0], hits)));
            report.Write(
                $"""            <method name="Handle{index}" signature="(System.String,System.Int32)" line-rate="0.3" branch-rate="0.3" complexity="4"><lines>{'\n'}{lines}</lines></method>{'\n'}"""
            );
            all.Append(lines);
        }
        report.Write($"</methods><lines>\n{all}</lines></class>\n");
    }

    private static string Line(int number, char mark, int hits)
    {
        var taken =
            hits == 0 ? 0
            : mark == '?' ? 1
            : 2;
        return mark switch
        {
            ' ' => "",
            '+' or '-' =>
                $"""        <line number="{number}" hits="{(mark == '+' ? hits : 0)}" branch="False" />{'\n'}""",
            _ =>
                $"""        <line number="{number}" hits="{hits}" branch="True" condition-coverage="{taken * 50}% ({taken}/2)"><conditions><condition number="{number % 40}" type="jump" coverage="{taken * 50}%" /></conditions></line>{'\n'}""",
        };
    }
}
