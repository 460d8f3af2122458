using static CoverPrune.Tests.Support.Samples;

namespace CoverPrune.Tests.Pruning.Rules;

/// <summary>What the rules take when another file, or the report, is all that they have to go by.</summary>
public sealed class EvidenceTests
{
    private const string Guard = "public static class Guard { public static void Refuse() => throw new Exception(); }";

    [Theory]
    [InlineData(Guard, true)]
    [InlineData(Guard + " class {", false)]
    [InlineData(
        "public static class Guard { public static void Refuse() {\n#if OLD\nreturn;\n#endif\nthrow new Exception(); } }",
        false
    )]
    public async Task A_helper_counts_as_throwing_only_if_all_of_it_can_be_read(string helper, bool isPruned)
    {
        using var sandbox = WithCart();
        sandbox.Write("Shop/Shop.csproj", "<Project />");
        sandbox.Write("Shop/Guard.cs", helper);
        sandbox.Edit("Shop/Cart.cs", "throw new ArgumentException(\"Négatif.\")", "Guard.Refuse()");

        (await sandbox.RunAsync("-l", "in.xml")).Is(0);

        Assert.Equal(isPruned, !sandbox.Lines().Contains("Shop/Cart.cs:6 0"));
    }

    [Fact]
    public async Task A_helper_that_changed_after_the_build_proves_nothing()
    {
        using var solution = CartSolution();
        solution.Write("Shop/Guard.cs", "public static class Guard { public static void Refuse() => Console.Beep(); }");
        solution.Edit("Shop/Cart.cs", "throw new ArgumentException(\"Négatif.\")", "Guard.Refuse()");
        solution.Library("Shop");
        solution.Test("Tests", "Cart.Limit(1);", new Compile("Shop"));
        solution.Write("Shop/Guard.cs", Guard);

        (await solution.RunAsync("--no-build")).Is(0, "Pruned nothing.");
    }

    [Theory]
    [InlineData("if (a) throw null; else Work();\nWork();", "2:1:1/2 3:1")]
    [InlineData("if (a && Work()) throw null;\nWork();", "2:1:2/4 3:1")]
    [InlineData("if (a) throw null;\nagain: Work();", "2:1:1/2 3:1")]
    [InlineData("if (a) throw null; Work();\n", "2:1:1/2")]
    [InlineData("if (a)\nthrow null;\nWork();", "2:1:1/2 4:1")]
    [InlineData("try { await Work(); } catch { await Work();\nthrow;\n}", "3:1:1/2", "--disable-rule", "rethrow")]
    [InlineData(
        "try { await Work(); } catch { await Work();\nthrow;\n} switch (a) { case true: Work(); break; }",
        "3:1:1/2"
    )]
    public async Task A_counted_outcome_stays_unless_line_hits_show_that_it_was_the_missed_one(
        string code,
        string lines,
        params string[] arguments
    )
    {
        using var sandbox = new Sandbox();
        sandbox.Write("Job.cs", $"class Job {{ async Task Run(bool a) {{\n{code}\n}} }}");
        sandbox.Write("in.xml", Report([], Class("Job.cs", lines)));

        (await sandbox.RunAsync(["-l", "in.xml", .. arguments])).Is(0, "Pruned nothing.");
    }

    [Theory]
    [InlineData("// nocover\nclass A { int One() => 1;\n}", "")]
    [InlineData("using System; // nocover\nclass A { int One() => 1;\n}", "unattached")]
    [InlineData("[assembly: CLSCompliant(true)] // nocover\nclass A { int One() => 1;\n}", "unattached")]
    [InlineData("class A {\nint One() => 1; }\n// notest", "unattached")]
    [InlineData("class A { int[] Two() => new[] { Use(),\nUse(),\n} // nocover\n; }", "")]
    public async Task A_marker_at_an_edge_covers_what_it_stands_at_or_nothing(string source, string fault)
    {
        using var sandbox = new Sandbox();
        sandbox.Write("A.cs", source);
        sandbox.Write("in.xml", Report([], Class("A.cs", "2:0")));

        (await sandbox.RunAsync("-l", "in.xml", "-e")).Is(fault.Length == 0 ? 0 : 2, fault);
    }

    [Theory]
    [InlineData("--disable-rule", "throw")]
    [InlineData("--keep-new-errors")]
    public async Task An_option_that_asks_for_tests_of_errors_keeps_their_makers(params string[] arguments)
    {
        using var sandbox = new Sandbox();
        sandbox.Write(
            "A.cs",
            "class LateException : Exception {\npublic LateException() { }\nvoid Check(int count) => System.Diagnostics.Debug.Assert(message: \"No.\", condition: count > 0); }"
        );
        sandbox.Write("in.xml", Report([], Class("A.cs", "2:0 3:1:1/2")));

        (await sandbox.RunAsync(["-l", "in.xml", .. arguments])).Is(0, "Pruned nothing.");
    }
}
