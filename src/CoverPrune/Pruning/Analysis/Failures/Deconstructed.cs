using CoverPrune.Code.Syntax;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace CoverPrune.Pruning.Analysis.Failures;

/// <summary>After <c>var (_, isFailure, value, error) = result;</c> each local stands for a member of the result.</summary>
internal static class Deconstructed
{
    public static List<Failure> ProvedBy(ILocalReferenceOperation flag, bool value, BoundFile code)
    {
        if (
            flag.Local.DeclaringSyntaxReferences is not [var reference]
            || reference.GetSyntax().FirstAncestorOrSelf<AssignmentExpressionSyntax>() is not { } assignment
            || code.OperationOf(assignment)
                is not IDeconstructionAssignmentOperation { Target: var target, Value: var whole }
            || Declared(target) is not ITupleOperation locals
        )
            return [];
        var result = Values.Unconverted(whole);
        var function = Flow.FunctionOf(assignment);
        var parts = locals
            .Elements.Zip(MembersTaken(assignment, result.Type!, code), (local, member) =>
                (Name: Failure.PathOf(Declared(local)), Member: member)
            )
            .Where(part => part.Name is not null && !Writes.AnyTo(part.Name, function, code))
            .ToList();
        if (
            parts.Find(part => part.Name == flag.Local.Name).Member is not { } tested
            || ResultShapes.FailsWhen(tested, code.Settings) != value
            || !ResultShapes.IsFlagOfAResult(tested, result.Type, code.Settings)
        )
            return [];
        var failures = parts
            .Where(part => ResultShapes.IsErrorMember(part.Member, code.Settings))
            .Select(part => new Failure(part.Name!, Subject.Error, flag.Syntax))
            .ToList();
        if (
            result is ILocalReferenceOperation or IParameterReferenceOperation
            && Failure.PathOf(result) is { } name
            && !Writes.AnyTo(name, function, code)
        )
            failures.Add(new Failure(name, Subject.Result, flag.Syntax));
        return failures;
    }

    private static IOperation Declared(IOperation target) =>
        target is IDeclarationExpressionOperation declaration ? declaration.Expression : target;

    // Deconstruct names its parameters after them.
    private static IEnumerable<ISymbol?> MembersTaken(
        AssignmentExpressionSyntax assignment,
        ITypeSymbol type,
        BoundFile code
    ) =>
        type is INamedTypeSymbol { IsTupleType: true } tuple
            ? tuple.TupleElements
            : (code.Model.GetDeconstructionInfo(assignment).Method?.Parameters ?? [])
                .Where(parameter => parameter.RefKind == RefKind.Out)
                .Select(parameter =>
                    ResultShapes
                        .MembersOf(type)
                        .FirstOrDefault(member =>
                            member.Name.Equals(parameter.Name, StringComparison.OrdinalIgnoreCase)
                        )
                );
}
