using static CoverPrune.Tests.Support.Samples;

namespace CoverPrune.Tests.Measuring.Accounting;

/// <summary>Code that someone wrote never drops out unnamed for a mark that they did not write.</summary>
public sealed class MarkTests : IDisposable
{
    private readonly QuickSolution solution = CartSolution();

    public void Dispose() => solution.Dispose();

    [Fact]
    public async Task Only_code_that_the_compiler_or_a_generator_has_marked_is_named()
    {
        (string Name, string Code)[] theirs =
        [
            ("Cursor", "public ref struct Cursor { public int Next() => 1; }"),
            ("Order", "public class Order { public required int Id; public Order() => Id = 1; }"),
            ("Later", "public class Later { public async Task Run() => await Task.Yield(); }"),
            ("Context", "public partial class Context { public int Own() => 1; }"),
        ];
        (string Name, string Code)[] users =
        [
            ("Old", "[Obsolete] public ref struct Old { public Func<int> Next() => () => 1; }"),
            ("Member", "public class Member { int first = 1; [System.ObsoleteAttribute] public Member() => first++; }"),
            ("Half", "public partial class Half { public int One() => 1; }"),
            ("OtherHalf", "[Obsolete] public partial class Half;"),
            ("Stale", "[Obsolete] public class Stale { public int One() => 1; }"),
        ];
        foreach (var (name, code) in theirs.Concat(users))
            solution.Write($"Shop/{name}.cs", code);
        solution.Library(
            "Shop",
            new Compile
            {
                Generated = ["[System.CodeDom.Compiler.GeneratedCode(\"Tool\", \"1\")] partial class Context;"],
            }
        );
        solution.Test(
            "Tests",
            "Cart.Limit(1);",
            new Compile("Shop")
            {
                Facts = ["Coverlet=ExcludeByAttribute=Obsolete,DebuggerStepThroughAttribute,GeneratedCodeAttribute"],
            }
        );
        solution.Edit("Shop/Stale.cs", "=> 1", "=> 2");

        (await solution.RunAsync())
            .Is(
                0,
                [
                    .. theirs.Select(file =>
                        $"warning: Shop/{file.Name}.cs:1: not measured: your filter for an attribute drops"
                    ),
                ]
            )
            .Without([.. users.Select(file => $"{file.Name}.cs:1")]);
    }

    [Fact]
    public async Task Code_behind_a_line_directive_is_named_unless_it_is_counted_or_marked()
    {
        solution.Write("Shop/Hidden.cs", "#line hidden\nclass Hidden { int One() => 1; }");
        solution.Write("Shop/Moved.cs", "class Moved { int One() => 1;\n#line 5 \"Made.g.cs\"\nint Two() => 2; }");
        solution.Write(
            "Shop/Marked.cs",
            "class Marked {\n#line hidden\nint One() => 1; // nocover: only for the debugger\n}"
        );
        solution.Write("Shop/Renumbered.cs", "#line 9\nclass Renumbered { int One() => 1; }");
        solution.Library("Shop");
        solution.Test("Tests", "Cart.Limit(1);", new Compile("Shop"));

        (await solution.RunAsync())
            .Is(
                0,
                "warning: Shop/Hidden.cs:2: not measured: a #line directive hides",
                "warning: Shop/Moved.cs:3: not measured: a #line"
            )
            .Without("Marked.cs", "Renumbered.cs");
    }

    [Fact]
    public async Task An_extension_property_can_be_left_out_by_its_attribute()
    {
        solution.Write(
            "Shop/Texts.cs",
            """
            public static class Texts { extension(string text) {
                [System.Diagnostics.CodeAnalysis.ExcludeFromCodeCoverage]
                public int Blanks => text.Count(letter => letter == ' ');
                public int Size => text.Length;
            } }
            """
        );
        solution.Library("Shop");
        solution.Test("Tests", "Cart.Limit(1);", new Compile("Shop"));

        (await solution.RunAsync()).Is(0).Without("warning");

        Assert.Equal([.. PrunedCart(), "Shop/Texts.cs:4 0"], solution.Lines());
    }

    [Fact]
    public async Task A_referenced_project_with_tests_of_its_own_is_no_look_alike()
    {
        solution.Write(
            "Shared/Base.cs",
            "class FactAttribute : Attribute; public abstract class Base { [Fact] public void Holds() => Console.Beep(); }"
        );
        solution.Library("Shared", new Compile { Facts = ["IsTestProject=true"] });
        solution.Test("Tests", "Cart.Limit(1);", new Compile("Shop", "Shared"));

        (await solution.RunAsync()).Is(0).Without("warning");
    }

    [Fact]
    public async Task Filters_for_coverlet_apply_to_a_project_that_no_test_references_if_all_tests_have_them()
    {
        solution.Write("Tool/Tool.cs", "class Tool { int Run() => 1; }");
        solution.Write("Tool/Setup.cs", "class Setup { int Run() => 1; }");
        solution.Library("Tool");
        solution.Test("Tests", "Cart.Limit(1);", new Compile("Shop") { Facts = ["Coverlet=Exclude=[Tool]*"] });
        (await solution.RunAsync("--threshold", "1")).Is(0, "warning: Tool is absent from the reports");

        solution.Test("Tests", "Cart.Limit(1);", new Compile("Shop") { Facts = ["Coverlet=Exclude=[Tool]Setup"] });
        (await solution.RunAsync("--threshold", "1")).Is(2, "Tool/Tool.csproj: not measured");
        (await solution.RunAsync("--threshold", "1", "--exclude", "Tool.cs")).Is(0);

        solution.Test("Tests", "Cart.Limit(1);", new Compile("Shop") { Facts = ["Coverlet=Exclude=[Tool]*"] });
        solution.Test("Unfiltered", "Cart.Limit(1);", new Compile("Shop"));
        (await solution.RunAsync("--shard", "1/2")).Is(0, "Tool/Tool.csproj: not measured");
    }
}
