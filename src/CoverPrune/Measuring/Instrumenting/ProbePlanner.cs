using CoverPrune.Code.Binaries;
using CoverPrune.Code.Decisions;
using CoverPrune.Code.Il;
using CoverPrune.Code.Sources;
using CoverPrune.Model;
using CoverPrune.Platform;
using Microsoft.CodeAnalysis;
using Mono.Cecil;
using Document = CoverPrune.Code.Binaries.Document;
using MethodBody = Mono.Cecil.Cil.MethodBody;
using SequencePoint = System.Reflection.Metadata.SequencePoint;

namespace CoverPrune.Measuring.Instrumenting;

/// <summary>The part of a method that comes from one source file, with the points in it that count.</summary>
internal sealed record MethodPart(Document Document, MethodBody Body, MethodPoints All, List<SequencePoint> Counted);

/// <summary>Finds the outcomes of the methods of one source file. That is the slow part of instrumenting, and it only reads.</summary>
internal sealed class ProbePlanner(Build build, Document document)
{
    private readonly Lazy<RazorSource?> page = new(() => build.RazorOf(document));
    private SemanticModel? model;

    /// <summary>Works on the files side by side. The parts of each method are in the order of its code.</summary>
    public static ILookup<MethodDefinition, (MethodPart Part, ProbePlan Plan)> Plan(
        Build build,
        IEnumerable<(MethodDefinition Method, CountedMethod Counted)> methods,
        PlanCache? cache
    )
    {
        var files = (
            from method in methods
            let all = build.Symbols.MethodAt(method.Counted.Token)
            from points in all
                .Points.Where(point => method.Counted.Offsets.Contains(point.Offset))
                .GroupBy(point => point.Document)
            group new MethodPart(
                build.Symbols.DocumentAt(points.Key),
                method.Method.Body,
                all,
                [.. points]
            ) by points.Key into file
            orderby file.Count() descending
            select file.ToList()
        ).ToList();
        var plans = Workers.Map(files, PlanFile, CancellationToken.None);
        cache?.Save();
        return files
            .SelectMany(parts => parts)
            .Zip(plans.SelectMany(own => own))
            .OrderBy(item => item.First.Counted[0].Offset)
            .ToLookup(item => item.First.Body.Method);

        ProbePlan[] PlanFile(List<MethodPart> parts)
        {
            return cache?.GetOrAdd(parts[0].Document, parts, Anew) ?? Anew();

            ProbePlan[] Anew() => [.. parts.Select(new ProbePlanner(build, parts[0].Document).Plan)];
        }
    }

    private static PlannedEdge Planned(Edge edge) => new(edge.Jump.Offset, edge.Path);

    private static PlannedOutcome Planned(Outcome outcome) =>
        new(
            new MeasuredOutcome(outcome.Kind, outcome.Line, outcome.Decision, outcome.Jump, []),
            [.. outcome.Edges.Select(Planned)],
            outcome.CountsPassing
        );

    private ProbePlan Plan(MethodPart part)
    {
        var decides = part.Body.Instructions.Any(ControlFlow.IsJump);
        var code = new MethodCode(
            part.All,
            () => part.Body,
            document.Handle,
            decides ? build.SourceOf(document.Handle) : null
        )
        {
            Razor = decides ? page.Value : null,
        };
        var decisions = decides ? new MethodOutcomes(code, () => model ??= build.ModelOf(code.Source!)) : null;
        var counted = part.Counted.Select(point => point.Offset).ToHashSet();
        var entered =
            from entry in EnteredCode.In(code)
            let offsets = entry.Points.Select(point => point.Offset).Where(counted.Contains).ToArray()
            where offsets.Length > 0
            select new PlannedOutcome(
                new MeasuredOutcome(OutcomeKind.Entered, entry.Line, entry.Decision, entry.Jump, offsets),
                [],
                CountsPassing: false
            );
        return new ProbePlan(
            [.. (decisions?.All ?? []).Select(Planned), .. entered],
            [
                .. (decisions?.Bypasses ?? []).Select(bypass => new PlannedBypass(
                    Planned(bypass.Edge),
                    bypass.Jump.Offset
                )),
            ]
        );
    }
}
