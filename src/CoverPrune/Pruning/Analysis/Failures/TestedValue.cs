using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace CoverPrune.Pruning.Analysis.Failures;

/// <summary>The value that a test looks at. <c>Path</c> names it, and <c>Owner</c> the value it is a <c>Member</c> of.</summary>
internal sealed record TestedValue(
    SyntaxNode Test,
    IOperation? Operation,
    ITypeSymbol? Type,
    string? Path,
    ISymbol? Member,
    string? Owner,
    ITypeSymbol? OwnerType
)
{
    public static TestedValue Of(IOperation? operation, SyntaxNode test)
    {
        var value = operation is null ? null : Values.Unconverted(operation);
        var inner = value is IConditionalAccessOperation access ? access.WhenNotNull : value;
        var member = inner as IMemberReferenceOperation;
        return new TestedValue(
            test,
            value,
            value?.Type,
            Failure.PathOf(inner),
            member?.Member,
            Failure.PathOf(member?.Instance),
            member?.Instance?.Type
        );
    }

    public TestedValue Part(IOperation member) => Part((member as IMemberReferenceOperation)?.Member, member.Type);

    public TestedValue Part(ISymbol? member, ITypeSymbol? type) =>
        new(Test, null, type, Path is null ? null : $"{Path}.{member?.Name}", member, Path, Type);

    /// <summary>The value is an error, and so its owner a failure. A value without a name gets the empty path.</summary>
    public List<Failure> Proved(Subject subject) =>
        Owner is null
            ? [new Failure(Path ?? "", subject, Test)]
            : [new Failure(Owner, Subject.Result, Test), new Failure(Path!, subject, Test)];
}
