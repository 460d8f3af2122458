using CoverPrune.Code.Il;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using Mono.Cecil.Cil;

namespace CoverPrune.Code.Decisions;

/// <summary>
/// Finds out what the jumps of one statement are. Binding is slow, so it first tries to do without. If the compiler
/// cannot have added a jump, and each operand can take only one, then as many jumps as operands can be paired in one way
/// only. A single operand needs no counting either.
/// </summary>
internal sealed class StatementReader(
    MethodCode method,
    JumpGraph graph,
    JumpShapes shapes,
    TextSpan statement,
    Func<SemanticModel> bind
)
{
    private static readonly JumpShape[] AddedShapes = [JumpShape.OnNullable, JumpShape.ToText, JumpShape.CleanUp];

    // The IL of tuples, dynamic values and user-defined && names one of these.
    private static readonly string[] OfRichTypes = ["Item1", "Item2", "Target", "op_True", "op_False"];

    private readonly SyntaxNode node = method.Source!.Root.FindNode(statement);

    private HashSet<string> Written =>
        field ??= [.. node.DescendantTokens(statement).Where(IsNoPlainDefault).Select(token => token.ValueText)];

    /// <param name="all">The statement's jumps that are not known as the compiler's or as a switch's, in order.</param>
    /// <param name="searches">The jumps with which the method's switches search for their arms.</param>
    public List<Finding> Read(List<Instruction> all, IReadOnlySet<Instruction> searches)
    {
        var unbound = new Operands(OperandTypes.None, method.IsOptimized);
        var steps = unbound.Of(node, statement);
        // A statement that tests nothing has no outcomes, whatever jumps the compiler made for it.
        var testsNothing = unbound.Tests.TrueForAll(test => test.Operand is null);
        if (testsNothing && method.Razor is null)
            return [];
        var own = all.FindAll(jump => !shapes.IsUnwritten(jump, name => Written.Contains(name)));
        if (testsNothing || own.Count == 0)
            return [new Doubt(own.FindAll(shapes.MayBeOfThePage))];
        var jumps = new StatementJumps(method, graph, statement, own, searches);
        if (
            !unbound.NeedsTypes
            && NeedsNoTypes(unbound.Tests, jumps)
            && Follow(unbound, steps, jumps) is { } plain
            && !plain.OfType<Doubt>().Any()
        )
            return plain;
        var bound = new Operands(OperandTypes.Of(bind(), Outermost(node)), method.IsOptimized);
        return Follow(bound, bound.Of(node, statement), jumps) ?? [new Doubt(own)];
    }

    // Only as an operand of its own does default(T) give the IL with which the compiler tests a type parameter.
    private static bool IsNoPlainDefault(SyntaxToken token) =>
        token.Text != "default"
        || token
            .Parent?.Ancestors()
            .First(outer =>
                outer is not (ParenthesizedExpressionSyntax or CastExpressionSyntax or PostfixUnaryExpressionSyntax)
            )
            is { } use
            && token.Parent is DefaultExpressionSyntax
            && use
                is BinaryExpressionSyntax
                    or IsPatternExpressionSyntax
                    or ConditionalAccessExpressionSyntax
                    or SwitchExpressionSyntax;

    private bool NeedsNoTypes(List<Test> tests, StatementJumps jumps) =>
        method.Razor is null
        && (
            tests.Count == 1
            || (tests.Count == jumps.All.Count && tests.TrueForAll(test => test is { Max: 1, Operand: not null }))
        )
        && !jumps.All.Exists(jump => Array.Exists(AddedShapes, shape => shapes.Has(jump, shape)))
        && !jumps.Names.Any(names => names.Exists(OfRichTypes.Contains));

    // In a page, statements without sequence points stand before and behind the others.
    private List<Finding>? Follow(Operands operands, List<Step> steps, StatementJumps jumps)
    {
        Step[] hidden = method.Razor is null ? [] : [new Added(JumpShape.Hidden, Step.Many)];
        return new OperandPairing(method, shapes, jumps, operands.Mentions)
            .Of([.. hidden, .. steps, .. hidden])
            ?.Findings.ToList();
    }

    private IEnumerable<SyntaxNode> Outermost(SyntaxNode around) =>
        statement.Contains(around.Span)
            ? [around]
            : around.ChildNodes().Where(child => child.Span.OverlapsWith(statement)).SelectMany(Outermost);
}
