namespace CoverPrune.Benchmarks;

/// <summary>A class of the corpus, with the marked lines of each of its methods.</summary>
internal sealed record Service(string Name, string[][] Methods);

/// <summary>Seeded sources of 200 coverable lines each. Every method has an error exit that is never taken.</summary>
/// <param name="mixed">Whether four exits in ten are of the kinds that need binding, or all are plain throws.</param>
internal sealed class Corpus(bool mixed)
{
    /// <summary>What the sources use. It has no part in the totals.</summary>
    public const string Common = """
        namespace Company.Product;
        public record Result<T>(T Value, string Error) { public bool IsFailure => Error != null; }
        public static class Result { public static Result<T> Ok<T>(T value) => new(value, null); public static Result<T> Fail<T>(string error) => new(default, error); }
        public static class Guard { public static void Refuse(string name) => throw new ArgumentException(name); }
        public abstract class Service { protected virtual void Note(int value) { } }
        """;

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

    private readonly string[] kinds = mixed
        ? [.. Enumerable.Repeat(Throws, 6), CallsAHelper, Rethrows, ReturnsAnError, ReturnsAnError]
        : [Throws];

    private readonly List<Service> services = [];
    private readonly HashSet<string[]> run = [];
    private readonly Random random = new(2026);

    /// <summary>The figures that the tool must print.</summary>
    public string[] Totals
    {
        get
        {
            var all = services.SelectMany(service => service.Methods).ToList();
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

    public List<Service> WriteSources(string folder, int count)
    {
        Directory.CreateDirectory(folder);
        for (var index = 0; index < count; index++)
        {
            var service = new Service(
                $"Service{services.Count}",
                [
                    .. Enumerable
                        .Range(0, MethodsPerFile)
                        .Select(number => kinds[random.Next(kinds.Length)].Replace("NUMBER", $"{number}").Split('\n')),
                ]
            );
            services.Add(service);
            File.WriteAllLines(
                Path.Combine(folder, $"{service.Name}.cs"),
                [
                    $"namespace Company.Product; public class {service.Name} : Service {{",
                    .. service.Methods.SelectMany(lines => lines).Select(line => line[1..]),
                    "}",
                ]
            );
        }
        return services[^count..];
    }

    /// <summary>Draws how often a method runs, which is not at all but in so many cases of ten.</summary>
    public int Hits(string[] method, int tenths)
    {
        if (random.Next(10) >= tenths)
            return 0;
        run.Add(method);
        return random.Next(1, 50);
    }

    private static string Method(string type, string body) =>
        $" public {type} HandleNUMBER(string name, int count)\n+{{\n{body.ReplaceLineEndings("\n")}\n+}}";
}
