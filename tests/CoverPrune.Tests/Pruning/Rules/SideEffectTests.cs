using CoverPrune.Code.Binaries;
using CoverPrune.Code.Sources;
using CoverPrune.Model;
using CoverPrune.Pruning.Analysis;
using CoverPrune.Pruning.Rules;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace CoverPrune.Tests.Pruning.Rules;

/// <summary>
/// Work anywhere in a pruned exit keeps it. An edit counts only if it compiles, and if the exit is still pruned when
/// the same edit is made with a constant. Set <c>COVERPRUNE_MUTANTS</c> to try more of each kind.
/// </summary>
public class SideEffectTests
{
    private static readonly string[] Effects = ["World.Count = 1", "Console.Read()", "await World.WorkAsync()"];

    private static readonly string[] Snippets =
    [
        "Throws",
        "ThrowingCalls",
        "Runs",
        "Rethrows",
        "Proofs",
        "PassedOn",
        "Arms",
        "TryMethods",
        "Everyday",
        "Shapes",
        "Flows",
        "Applications",
    ];

    private static readonly Lazy<List<(string Source, Verdict Exit, Mutation Mutation)>> Cases = new(() =>
        [.. Snippets.SelectMany(CasesIn)]
    );

    [Theory]
    [InlineData("run")]
    [InlineData("value")]
    [InlineData("factory")]
    [Trait("Gate", "Skip")]
    public void An_exit_with_a_side_effect_is_kept(string kind)
    {
        var count = int.Parse(Environment.GetEnvironmentVariable("COVERPRUNE_MUTANTS") ?? "60", provider: null);
        var cases = Cases.Value.Where(item => item.Mutation.Kind == kind).ToArray();
        new Random(11).Shuffle(cases);

        var tried = (
            from item in cases.Take(count)
            where IsPruned(item.Mutation.Apply(item.Source, "1"), item.Mutation, item.Exit) == true
            from effect in Effects
            let text = item.Mutation.Apply(item.Source, effect)
            let pruned = IsPruned(text, item.Mutation, item.Exit)
            where pruned is not null
            select (
                Pruned: pruned.Value,
                Text: $"{text.Split('\n')[item.Exit.Line - 1].Trim()} with {item.Mutation.Text(effect)}"
            )
        ).ToList();

        Assert.True(tried.Count >= Math.Min(count, cases.Length), $"Only {tried.Count} edits counted.");
        var faults = tried.Where(item => item.Pruned).Select(item => item.Text).ToList();
        Assert.True(faults.Count == 0, $"{faults.Count} of {tried.Count}:\n{string.Join('\n', faults)}");
    }

    private static IEnumerable<(string Source, Verdict Exit, Mutation Mutation)> CasesIn(string name)
    {
        var source =
            string.Join('\n', Snippet.Text(name).Split('\n').Select(line => line.Length > 0 ? line[1..] : ""))
            + Snippet.Text("Common");
        var code = new InMemory(source).Bind();
        var exits = Exits(code).ToList();
        return from region in exits
            // Which of several exits on a line is meant would be unclear.
            where exits.Count(other => other.Verdict.Line == region.Verdict.Line) == 1
            let exit = code
                .Source.Root.DescendantNodes(region.Span)
                .FirstOrDefault(node => region.Span.Contains(node.Span) && IsExit(node, region, code))
            where exit is not null
            from mutation in Mutants.Of(exit, region, code)
            select (source, region.Verdict, mutation);
    }

    private static bool IsExit(SyntaxNode node, Region region, BoundFile code) =>
        code.Source.LineOf(node.SpanStart) == region.Verdict.Line
        && (
            region.Verdict.Rule == ReturnErrorRule.RuleName
                ? node is ExpressionSyntax && (node.Span == region.Span || node.Parent is ReturnStatementSyntax)
                : node is ThrowStatementSyntax or ThrowExpressionSyntax
                    || (node is InvocationExpressionSyntax call && ThrowingCalls.AlwaysThrows(call, code))
        );

    private static IEnumerable<Region> Exits(BoundFile code) =>
        AllRules
            .Find(code, [code.Source.Root.Span])
            .Prunable.Where(region => region.Closed && region.Verdict.Rule != Marker.Rule);

    /// <summary>Null if the member that was edited does not compile.</summary>
    private static bool? IsPruned(string source, Mutation edit, Verdict exit)
    {
        var code = new InMemory(source).Bind();
        var member = code
            .Source.Root.FindToken(edit.Span.Start)
            .Parent!.FirstAncestorOrSelf<MemberDeclarationSyntax>()!;
        return code.Model.GetDiagnostics(member.Span).Any(problem => problem.Severity == DiagnosticSeverity.Error)
            ? null
            : AllRules
                .Find(code, [code.Source.Line(exit.Line)!.Value.Span])
                .Prunable.Any(region => region.Closed && region.Verdict == exit);
    }

    private sealed class InMemory(string text) : SourceSet
    {
        private readonly SourceFile file = new("Snippet.cs", text);

        public override IReadOnlyList<string>? Defines => ["DEBUG", "TRACE"];

        public BoundFile Bind() => new(this, Parse(file), new RuleContext(new RuleSettings(), _ => true));

        protected override IEnumerable<SourceFile> FindFiles() =>
            [file, new("Usings.cs", Support.QuickSolution.Usings)];

        protected override IEnumerable<(Library, string[])> FindLibraries() => [];
    }
}
