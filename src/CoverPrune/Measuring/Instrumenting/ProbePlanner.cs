using System.Reflection.Metadata;
using CoverPrune.Code.Binaries;
using CoverPrune.Code.Decisions;
using CoverPrune.Code.Il;
using CoverPrune.Code.Sources;
using CoverPrune.Platform;
using Microsoft.CodeAnalysis;
using Document = CoverPrune.Code.Binaries.Document;
using MethodBody = Mono.Cecil.Cil.MethodBody;
using MethodDefinition = Mono.Cecil.MethodDefinition;

namespace CoverPrune.Measuring.Instrumenting;

/// <summary>What needs a probe in the part of a method that comes from the source file at <c>Path</c>.</summary>
internal sealed record ProbePlan(
    string Path,
    List<SequencePoint> Points,
    List<Outcome> Outcomes,
    List<EnteredCode> Entered,
    List<Bypass> Bypasses
);

/// <summary>Finds the outcomes of the methods of one source file. That is the slow part of instrumenting, and it only reads.</summary>
internal sealed class ProbePlanner
{
    private readonly Build build;
    private readonly Document document;
    private readonly Lazy<RazorSource?> page;
    private SemanticModel? model;

    private ProbePlanner(Build build, DocumentHandle handle)
    {
        (this.build, document) = (build, build.Symbols.DocumentAt(handle));
        page = new(() => build.RazorOf(document));
    }

    /// <summary>Works on the files side by side. The plans of each method are in the order of its code.</summary>
    public static ILookup<MethodDefinition, ProbePlan> Plan(
        Build build,
        IEnumerable<(MethodDefinition Method, CountedMethod Counted)> methods
    )
    {
        var files = (
            from method in methods
            let all = build.Symbols.MethodAt(method.Counted.Token)
            from points in all
                .Points.Where(point => method.Counted.Offsets.Contains(point.Offset))
                .GroupBy(point => point.Document)
            group (method.Method.Body, All: all, Counted: points.ToList()) by points.Key into file
            orderby file.Count() descending
            select file
        ).ToList();
        return Workers
            .Map(
                files,
                parts =>
                {
                    var planner = new ProbePlanner(build, parts.Key);
                    return parts
                        .Select(part => (part.Body.Method, Plan: planner.Plan(part.Body, part.All, part.Counted)))
                        .ToList();
                },
                CancellationToken.None
            )
            .SelectMany(plans => plans)
            .OrderBy(item => item.Plan.Points[0].Offset)
            .ToLookup(item => item.Method, item => item.Plan);
    }

    private ProbePlan Plan(MethodBody body, MethodPoints all, List<SequencePoint> counted)
    {
        var decides = body.Instructions.Any(ControlFlow.IsJump);
        var code = new MethodCode(all, () => body, document.Handle, decides ? build.SourceOf(document.Handle) : null)
        {
            Razor = decides ? page.Value : null,
        };
        var decisions = decides ? new MethodOutcomes(code, () => model ??= build.ModelOf(code.Source!)) : null;
        return new ProbePlan(
            document.Name,
            counted,
            [.. decisions?.All ?? []],
            [.. EnteredCode.In(code)],
            [.. decisions?.Bypasses ?? []]
        );
    }
}
