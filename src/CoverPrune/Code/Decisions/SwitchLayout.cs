using CoverPrune.Code.Il;
using CoverPrune.Code.Syntax;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using Mono.Cecil;
using Mono.Cecil.Cil;
using SequencePoint = System.Reflection.Metadata.SequencePoint;

namespace CoverPrune.Code.Decisions;

/// <summary>Where the arms of one switch and their <c>when</c> clauses lie in the IL.</summary>
internal sealed class SwitchLayout
{
    private readonly MethodCode method;
    private readonly JumpGraph graph;
    private readonly List<SyntaxNode> arms;
    private readonly HashSet<int?> offsets;
    private readonly HashSet<int?> guards;
    private readonly ILookup<SyntaxNode?, SequencePoint> pointsOfArms;

    /// <param name="choice">A switch statement or expression.</param>
    /// <param name="points">The method's sequence points within it.</param>
    /// <param name="method">Its method.</param>
    /// <param name="graph">That method's jumps.</param>
    public SwitchLayout(SyntaxNode choice, IEnumerable<SequencePoint> points, MethodCode method, JumpGraph graph)
    {
        (this.method, this.graph, Choice) = (method, graph, choice);
        arms = [.. choice.ChildNodes().Where(node => node is SwitchSectionSyntax or SwitchExpressionArmSyntax)];
        Points = [.. points.Where(point => arms.Count > 0 && SpanOf(point).Start >= arms[0].SpanStart)];
        offsets = [.. Points.Select(point => (int?)point.Offset)];
        pointsOfArms = Points.ToLookup(ArmOf);
        guards = [.. Points.Where(IsGuard).Select(point => (int?)point.Offset)];
    }

    public SyntaxNode Choice { get; }

    /// <summary>Those of the arms, in the order of the IL.</summary>
    public List<SequencePoint> Points { get; }

    public bool HasAnArmWithoutCode => !arms.TrueForAll(pointsOfArms.Contains);

    /// <summary>What the arm that the compiler adds to a switch expression calls.</summary>
    public static bool IsNoMatch(MethodReference called) =>
        called
            is {
                DeclaringType.Name: "<PrivateImplementationDetails>",
                Name: "ThrowSwitchExpressionException"
                    or "ThrowSwitchExpressionExceptionParameterless"
                    or "ThrowInvalidOperationException"
            };

    public bool IsAPoint(Instruction? stop) => offsets.Contains(stop?.Offset);

    /// <summary>The start of a <c>when</c> clause, or a jump before one of the points within it.</summary>
    public bool IsInAGuard(Instruction? stop) =>
        guards.Contains(stop?.Offset)
        || (
            stop is not null
            && ControlFlow.IsJump(stop)
            && !method.StartsVisibly(stop)
            && guards.Contains(method.StepAfter(stop)?.Offset)
        );

    /// <summary>The <c>when</c> clauses that have no sequence point, by the offset of their arm's first one.</summary>
    public Dictionary<int, WhenClauseSyntax> GuardsWithoutAPoint() =>
        arms.Where(pointsOfArms.Contains)
            .SelectMany(
                arm =>
                    GuardsOf(arm)
                        .Where(clause => !pointsOfArms[arm].Any(point => clause.Span.Contains(SpanOf(point))))
                        .Take(1),
                (arm, clause) => (pointsOfArms[arm].First().Offset, clause)
            )
            .ToDictionary();

    /// <summary>Those of these jumps that belong to <c>when</c> clauses.</summary>
    public IEnumerable<Instruction> OfGuards(IEnumerable<Instruction> jumps) =>
        (guards.Count == 0 ? [] : jumps)
            .Where(jump => guards.Contains(method.PointOf(jump).Offset))
            .GroupBy(jump => ArmOf(method.PointOf(jump)))
            .SelectMany(clause => WithoutStartOf(clause.Key, [.. clause]));

    /// <summary>Those of these jumps that lie between an offset and the code of the first arm.</summary>
    public List<Instruction> BeforeTheArms(List<Instruction> jumps, int start) =>
        WithoutStartOf(arms[0], jumps.FindAll(jump => jump.Offset >= start && jump.Offset < Points[0].Offset));

    /// <summary>Whether a jump can go back to before its point, or past this offset.</summary>
    public bool Leaves(Instruction jump, int offset) =>
        ControlFlow
            .EdgesOf(jump)
            .Any(edge =>
                graph.Routes[edge].Stop?.Offset is var stop
                && (stop > offset || stop < Math.Min(method.PointOf(jump).Offset, jump.Offset))
            );

    /// <summary>Whether code that lies behind the start of the search is still the switch's.</summary>
    public bool Holds(Instruction code) =>
        code.Offset <= Points[^1].Offset || (Choice is SwitchExpressionSyntax && ThrowsForNoMatch(code));

    private static IEnumerable<WhenClauseSyntax> GuardsOf(SyntaxNode arm) =>
        (
            arm is SwitchSectionSyntax section
                ? section.Labels.SelectMany(label => label.ChildNodes())
                : arm.ChildNodes()
        ).OfType<WhenClauseSyntax>();

    private TextSpan SpanOf(SequencePoint point) => method.SpanOf(point)!.Value;

    private SyntaxNode? ArmOf(SequencePoint point) => Flow.ArmAround(SpanOf(point), Choice);

    private bool IsGuard(SequencePoint point) =>
        ArmOf(point) is { } arm && GuardsOf(arm).Any(clause => clause.Span.Contains(SpanOf(point)));

    // An expression's arm that needs statements has them before its sequence point. Their jumps stay within the arm.
    private List<Instruction> WithoutStartOf(SyntaxNode? arm, List<Instruction> jumps)
    {
        if (Choice is SwitchStatementSyntax)
            return jumps;
        var end = pointsOfArms[arm].Select(point => point.Offset).DefaultIfEmpty(Points[0].Offset).Max();
        return jumps[..(jumps.FindLastIndex(jump => Leaves(jump, end)) + 1)];
    }

    private bool ThrowsForNoMatch(Instruction landing)
    {
        // That of a switch around this one lies behind a point that is not of these arms.
        if (!offsets.Contains(method.PointOf(landing).Offset))
            return false;
        for (var at = landing; at is not null && !method.StartsVisibly(at) && !ControlFlow.IsJump(at); at = at.Next)
        {
            if (
                at.Operand is MethodReference called
                && (IsNoMatch(called) || called.DeclaringType.Name == "SwitchExpressionException")
            )
                return true;
        }
        return false;
    }
}
