using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace CoverPrune.Pruning.Analysis.Failures;

internal enum Subject
{
    /// <summary>A result or tuple that holds an error.</summary>
    Result,

    /// <summary>The error itself.</summary>
    Error,

    /// <summary>A configured status value, which is error and result in one.</summary>
    Status,
}

/// <summary>The value at <c>Path</c>, such as <c>this.last.Result</c>, is proved by <c>Test</c> to be a failure.</summary>
internal sealed record Failure(string Path, Subject Subject, SyntaxNode Test)
{
    public const string This = "this";

    /// <summary>Stands for any Try method that returned false, which leaves no value behind.</summary>
    public const string FailedTry = "()";

    public bool IsFailedTry => Path == FailedTry;

    public string Name =>
        (Path.StartsWith(This + ".", StringComparison.Ordinal) ? Path[(This.Length + 1)..] : Path).Replace(
            ".[",
            "[",
            StringComparison.Ordinal
        );

    /// <summary>The local, parameter or field that the path starts from.</summary>
    public string Variable => Name.Split('.', '[')[0];

    /// <summary>That, and the variables that index it.</summary>
    public IEnumerable<string> Variables =>
        Path.Split('.').Where(part => part.StartsWith('[')).Select(part => part[1..^1]).Prepend(Variable);

    /// <summary>Any call may change a field.</summary>
    public bool IsShared => Path.Split('.')[0] == This;

    /// <summary>Whether they are one value, or one is a part of the other, as a result and its error are.</summary>
    public static bool Overlap(Failure first, Failure second) =>
        first.Test == second.Test
        || $"{first.Path}.".StartsWith($"{second.Path}.", StringComparison.Ordinal)
        || $"{second.Path}.".StartsWith($"{first.Path}.", StringComparison.Ordinal);

    /// <summary>Within the result's own type, its error stands for it.</summary>
    public bool IsNamedBy(string identifier) =>
        identifier == Variable || (Path == This && ResultShapes.DescribesError(identifier));

    /// <summary>Null unless the operation names a variable, or a chain of members from one.</summary>
    public static string? PathOf(IOperation? operation) =>
        operation switch
        {
            ILocalReferenceOperation local => local.Local.Name,
            IParameterReferenceOperation parameter => parameter.Parameter.Name,
            IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ContainingTypeInstance } => This,
            IConversionOperation { OperatorMethod: null } conversion => PathOf(conversion.Operand),
            ISimpleAssignmentOperation assignment => PathOf(assignment.Target),
            IConditionalAccessInstanceOperation => PathOf(Receiver(operation)),
            IArrayElementReferenceOperation { Indices: [var index] } element => PathOf(element.ArrayReference, index),
            IPropertyReferenceOperation
            {
                Arguments: [var index],
                Property.ContainingNamespace.Name: "Generic" or "Immutable"
            } element => PathOf(element.Instance, index.Value),
            IFieldReferenceOperation
            or IPropertyReferenceOperation { Arguments.IsEmpty: true }
                when operation is IMemberReferenceOperation member && PathOf(member.Instance) is { } owner =>
                $"{owner}.{member.Member.Name}",
            _ => null,
        };

    private static string? PathOf(IOperation? collection, IOperation index) =>
        index
            is ILocalReferenceOperation
                or IParameterReferenceOperation
                or ILiteralOperation { ConstantValue.Value: int }
        && PathOf(collection) is { } owner
            ? $"{owner}.[{PathOf(index) ?? index.ConstantValue.Value}]"
            : null;

    private static IOperation Receiver(IOperation inside) =>
        inside.Parent is IConditionalAccessOperation access && access.WhenNotNull == inside
            ? access.Operation
            : Receiver(inside.Parent!);
}
