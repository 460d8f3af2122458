using CoverPrune.Code.Il;
using CoverPrune.Model;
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
        return method
            .Body.ExceptionHandlers.Where(handler =>
                handler.HandlerType is ExceptionHandlerType.Catch or ExceptionHandlerType.Filter
            )
            .Select(handler =>
                points.FindAll(point =>
                    point.Offset >= handler.HandlerStart.Offset && !(point.Offset >= handler.HandlerEnd?.Offset)
                )
            )
            .Select(body => new EnteredCode(body, IsHandler: true))
            .Prepend(new EnteredCode(IsFunction(method.Body.Method) ? points : [], IsHandler: false))
            .Where(entry => entry.Points.Count > 0);
    }

    // The code of an async function or an iterator is in its state machine, and F# makes a class of each closure.
    private static bool IsFunction(MethodDefinition method) =>
        (method.Name == "Invoke" && method.DeclaringType.Name.Contains('@'))
        || Functions.Any((method.Name == "MoveNext" ? method.DeclaringType.Name : method.Name).Contains);
}
