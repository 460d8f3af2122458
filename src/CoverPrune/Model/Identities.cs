namespace CoverPrune.Model;

/// <summary>
/// Names a method within its assembly, and stays the same from one build to the next wherever the method moves in its
/// type. A lambda, a local function and a state machine are named after the method that they are written in.
/// </summary>
/// <param name="Type">The full name of the type that someone wrote it in.</param>
/// <param name="Name">Its signature, such as <c>Total(System.Int32) System.Decimal</c>.</param>
internal sealed record MethodId(string Type, string Name);

/// <summary>
/// Names a statement by where its IL starts. That holds for as long as its method's body compiles to the same code,
/// whatever happens to lines, comments, other members and coverlet's filters.
/// </summary>
internal readonly record struct StatementId(MethodId Method, int Offset);

internal enum OutcomeKind
{
    /// <summary>One way of an operand, or of a jump that no source explains.</summary>
    Jump,

    /// <summary>An arm of a switch, or no match. The jump of a <c>when</c> clause serves both kinds.</summary>
    Arm,

    /// <summary>A lambda, a local function or a <c>catch</c> was entered.</summary>
    Entered,
}

/// <summary>Names an outcome by the first edge that takes it, and holds for as long as a <see cref="StatementId"/> does.</summary>
internal sealed record OutcomeId(MethodId Method, OutcomeKind Kind, int Offset, int Path)
{
    public static OutcomeId Of(MethodId method, OutcomeKind kind, Jump jump) =>
        new(method, kind, jump.Offset, jump.Path);
}
