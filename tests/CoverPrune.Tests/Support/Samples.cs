using System.Xml.Linq;

namespace CoverPrune.Tests.Support;

/// <summary>A small source, and reports written in shorthand.</summary>
internal static class Samples
{
    /// <summary>Line 6 is prunable, and line 8 a real gap.</summary>
    public const string Cart = """
        public static class Cart
        {
            public static int Limit(int count)
            {
                if (count < 0)
                    throw new ArgumentException("Négatif.");
                if (count > 9)
                    return 9;
                return count;
            }
        }

        """;

    /// <summary>What a call with 1 covers, as number:hits or number:hits:covered/total.</summary>
    public const string CartLines = "4:1 5:1:1/2 6:0 7:1:1/2 8:0 9:1 10:1";

    /// <summary>A global.json that has <c>dotnet test</c> serve the testing platform.</summary>
    public const string ThePlatform = """{ "test": { "runner": "Microsoft.Testing.Platform" } }""";

    public static string[] PrunedCart(string path = "Shop/Cart.cs") =>
        [$"{path}:4 1", $"{path}:5 1 1/1", $"{path}:7 1 1/2", $"{path}:8 0", $"{path}:9 1", $"{path}:10 1"];

    public static Sandbox WithCart()
    {
        var sandbox = new Sandbox();
        sandbox.Write("Shop/Cart.cs", Cart);
        sandbox.Write("in.xml", Report([], Class("Shop/Cart.cs")));
        return sandbox;
    }

    public static QuickSolution CartSolution(Compile? how = null)
    {
        var solution = new QuickSolution();
        solution.Write("Shop/Cart.cs", Cart);
        solution.Library("Shop", how);
        solution.Test("Tests", "Cart.Limit(1);", new Compile("Shop"));
        return solution;
    }

    public static string Report(string[] roots, params XElement[] packages) =>
        new XElement(
            "coverage",
            new XElement("sources", roots.Select(root => new XElement("source", root))),
            new XElement("packages", packages)
        ).ToString();

    public static XElement Class(
        string path,
        string lines = CartLines,
        string assembly = "Shop",
        string name = "Cart"
    ) =>
        new(
            "package",
            new XAttribute("name", assembly),
            new XElement(
                "classes",
                new XElement(
                    "class",
                    new XAttribute("name", name),
                    new XAttribute("filename", path),
                    new XElement(
                        "methods",
                        new XElement(
                            "method",
                            new XAttribute("name", "Limit"),
                            new XAttribute("signature", "(int)"),
                            Lines(lines)
                        )
                    ),
                    Lines(lines)
                )
            )
        );

    public static XElement Lines(string lines) =>
        new(
            "lines",
            lines
                .Split(' ')
                .Select(line => line.Split(':'))
                .Select(line => new XElement(
                    "line",
                    new XAttribute("number", line[0]),
                    new XAttribute("hits", line[1]),
                    new XAttribute("branch", line.Length > 2 ? "True" : "False"),
                    line.Length > 2 ? new XAttribute("condition-coverage", $"50% ({line[2]})") : null
                ))
        );
}
