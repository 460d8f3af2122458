using CoverPrune.Code.Il;
using CoverPrune.Code.Syntax;
using CoverPrune.Model;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Mono.Cecil;
using Mono.Cecil.Cil;
using SequencePoint = System.Reflection.Metadata.SequencePoint;

namespace CoverPrune.Code.Decisions;

/// <summary>
/// A lambda, local function or <c>catch</c>, by its visible sequence points. Where it has no line of its own, having
/// been entered is an outcome.
/// </summary>
internal sealed record EnteredCode(IReadOnlyList<SequencePoint> Points, bool IsHandler)
{
    // As C# and Visual Basic name them.
    private static readonly string[] Functions = [">b__", ">g__", "_Lambda$"];

    public int Line => Points[0].StartLine;

    public string Decision => MethodPlaces.Of(Points[0]);

    public Jump Jump => new(Points[0].Offset, Points[0].Offset, -1);

    public static IEnumerable<EnteredCode> In(MethodCode method)
    {
        var points = method.Visible.Where(point => point.Document == method.Document).ToList();
        var handlers = method
            .Body.ExceptionHandlers.Where(handler =>
                handler.HandlerType is ExceptionHandlerType.Catch or ExceptionHandlerType.Filter
            )
            .Select(handler =>
                points.FindAll(point =>
                    point.Offset >= handler.HandlerStart.Offset && !(point.Offset >= handler.HandlerEnd?.Offset)
                )
            )
            .ToList();
        return handlers
            .Concat(handlers.Exists(body => body.Count == 0) ? AwaitingCatches(method, points) : [])
            .Select(body => new EnteredCode(body, IsHandler: true))
            .Prepend(new EnteredCode(IsFunction(method.Body.Method) ? points : [], IsHandler: false))
            .Where(entry => entry.Points.Count > 0);
    }

    // The compiler moves the code of such a catch out of its handler.
    private static IEnumerable<List<SequencePoint>> AwaitingCatches(MethodCode method, List<SequencePoint> points)
    {
        var places = new MethodPlaces(method);
        return points
            .SelectMany(
                point =>
                    places
                        .NodeOf(point)
                        ?.AncestorsAndSelf()
                        .TakeWhile(node => !Flow.IsFunction(node))
                        .Where(node => node is BlockSyntax { Parent: CatchClauseSyntax })
                    ?? [],
                (point, block) => (point, block)
            )
            .GroupBy(item => item.block, item => item.point)
            .Where(block =>
                Flow.OwnNodes(block.Key)
                    .Any(node => node.ChildTokens().Any(token => token.IsKind(SyntaxKind.AwaitKeyword)))
            )
            .Select(block => block.ToList());
    }

    // The code of an async function or an iterator is in its state machine, and F# makes a class of each closure.
    private static bool IsFunction(MethodDefinition method) =>
        (method.Name == "Invoke" && method.DeclaringType.Name.Contains('@'))
        || Functions.Any((method.Name == "MoveNext" ? method.DeclaringType.Name : method.Name).Contains);
}
