using CoverPrune.Code.Syntax;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace CoverPrune.Pruning.Analysis.Failures;

/// <summary>Works out which failures a guard proves.</summary>
/// <example>
/// <code>
/// if (!price.IsSuccess || price.Error != null)
/// </code>
/// Where this holds, only one side is known to. Each proves that <c>price</c> is a failure, so the guard does too. With
/// <c>|| isClosed</c> as the second side it would prove nothing.
/// </example>
internal sealed class Proofs(BoundFile code)
{
    public List<Failure> From(Guard guard)
    {
        if (guard.Test is CatchClauseSyntax clause)
            return clause.Declaration is { Identifier.ValueText: [_, ..] name }
                ? [new Failure(name, Subject.Error, clause.Declaration)]
                : [];
        if (OnlyCompares(guard.Test))
            return [];
        var test = code.OperationOf(guard.Test);
        if (guard.Switched is null)
            return When(test, guard.Holds);
        var tested = TestedValue.Of(code.OperationOf(guard.Switched), guard.Test);
        return test is IPatternOperation pattern
            ? Matching(tested, pattern, guard.Holds)
            : Comparing(tested, test, guard.Holds);
    }

    // Syntax alone rules out tests such as "count > 0" and "letter == 'a'", which spares binding their methods.
    private static bool OnlyCompares(SyntaxNode test) =>
        Flow.Bare(test) switch
        {
            PrefixUnaryExpressionSyntax { OperatorToken.Text: "!" } not => OnlyCompares(not.Operand),
            BinaryExpressionSyntax { OperatorToken.Text: "&&" or "||" } both => OnlyCompares(both.Right)
                && OnlyCompares(both.Left),
            BinaryExpressionSyntax { OperatorToken.Text: "==" or "!=" } both => IsNumberOrText(both.Right),
            BinaryExpressionSyntax { OperatorToken.Text: "<" or "<=" or ">" or ">=" } => true,
            ConstantPatternSyntax constant => IsNumberOrText(constant.Expression),
            var label => IsNumberOrText(label),
        };

    private static bool IsNumberOrText(SyntaxNode value) =>
        value.Kind()
            is SyntaxKind.NumericLiteralExpression
                or SyntaxKind.CharacterLiteralExpression
                or SyntaxKind.StringLiteralExpression;

    private List<Failure> When(IOperation? test, bool holds)
    {
        return test switch
        {
            IUnaryOperation { OperatorKind: UnaryOperatorKind.Not, OperatorMethod: null } not => When(
                not.Operand,
                !holds
            ),
            IBinaryOperation
            {
                OperatorKind: BinaryOperatorKind.ConditionalAnd or BinaryOperatorKind.ConditionalOr
            } both => Combine(
                When(both.LeftOperand, holds),
                When(both.RightOperand, holds),
                bothKnown: holds == (both.OperatorKind == BinaryOperatorKind.ConditionalAnd)
            ),
            IBinaryOperation { OperatorKind: BinaryOperatorKind.Equals or BinaryOperatorKind.NotEquals } both =>
                Comparing(both, holds == (both.OperatorKind == BinaryOperatorKind.Equals)),
            ICoalesceOperation { WhenNull.ConstantValue.Value: bool otherwise } either when otherwise != holds => When(
                either.Value,
                holds
            ),
            IIsTypeOperation match
                when holds && ResultShapes.IsFailureCase(match.TypeOperand, match.ValueOperand.Type) => OfType(
                TestedValue.Of(match.ValueOperand, match.Syntax),
                match.TypeOperand,
                null
            ),
            IIsPatternOperation match => Matching(TestedValue.Of(match.Value, match.Syntax), match.Pattern, holds),
            IInvocationOperation call
                when !holds
                    && TryMethods.NeedsATestOfItsFailure(call.TargetMethod, Flow.FunctionOf(call.Syntax), code) =>
            [
                new Failure(Failure.FailedTry, Subject.Status, call.Syntax),
            ],
            IInvocationOperation call
                when (holds ? code.Settings.FailureFlags : code.Settings.SuccessFlags).Contains(call.TargetMethod) =>
            [
                new Failure(
                    Failure.PathOf(call.Instance ?? call.Arguments.FirstOrDefault()?.Value) ?? "",
                    Subject.Result,
                    call.Syntax
                ),
            ],
            ILocalReferenceOperation local => Writes.OnlyValueOf(local, code) is { } initial
                ? When(initial, holds)
                : Deconstructed.ProvedBy(local, holds, code),
            _ => Flag(TestedValue.Of(test, test?.Syntax!), holds),
        };
    }

    // If only one of two tests is known to have gone this way, only what both prove is sure.
    private static List<Failure> Combine(List<Failure> left, List<Failure> right, bool bothKnown) =>
        bothKnown
            ? [.. left, .. right]
            :
            [
                .. left.Concat(right)
                    .Where(failure =>
                        left.Exists(other => other.Path == failure.Path)
                        && right.Exists(other => other.Path == failure.Path)
                    ),
            ];

    private List<Failure> Comparing(IBinaryOperation test, bool equal) =>
        Values.Unconverted(test.LeftOperand).ConstantValue.HasValue
            ? Comparing(TestedValue.Of(test.RightOperand, test.Syntax), test.LeftOperand, equal)
            : Comparing(TestedValue.Of(test.LeftOperand, test.Syntax), test.RightOperand, equal);

    private List<Failure> Comparing(TestedValue tested, IOperation? other, bool equal)
    {
        other = other is null ? null : Values.Unconverted(other);
        if (
            other is IFieldReferenceOperation { Field: var named }
            && (equal ? code.Settings.FailureFlags : code.Settings.SuccessFlags).Contains(named)
        )
            return tested.Proved(Subject.Status);
        return other?.ConstantValue switch
        {
            { HasValue: true, Value: null } when !equal => NotNull(tested),
            // Where the flag may be null, "not true" is not "false".
            { HasValue: true, Value: bool truth }
                when equal || tested.Type?.SpecialType == SpecialType.System_Boolean => tested.Member is null
                ? When(tested.Operation, truth == equal)
                : Flag(tested, truth == equal),
            _ => [],
        };
    }

    private List<Failure> Matching(TestedValue tested, IPatternOperation pattern, bool matched)
    {
        return pattern switch
        {
            INegatedPatternOperation not => Matching(tested, not.Pattern, !matched),
            IConstantPatternOperation constant => Comparing(tested, constant.Value, matched),
            IBinaryPatternOperation both => Combine(
                Matching(tested, both.LeftPattern, matched),
                Matching(tested, both.RightPattern, matched),
                bothKnown: matched == (both.OperatorKind == BinaryOperatorKind.And)
            ),
            IDeclarationPatternOperation { MatchesNull: false } type when matched => OfType(
                tested,
                type.NarrowedType,
                type.DeclaredSymbol
            ),
            ITypePatternOperation type when matched => OfType(tested, type.NarrowedType, null),
            IRecursivePatternOperation parts when matched => MatchingParts(tested, parts),
            IRecursivePatternOperation
            {
                PropertySubpatterns: [var only],
                DeconstructionSubpatterns.IsEmpty: true
            } parts when Values.Same(parts.InputType, parts.NarrowedType) => Matching(
                tested.Part(only.Member),
                only.Pattern,
                false
            ),
            _ => [],
        };
    }

    private List<Failure> MatchingParts(TestedValue tested, IRecursivePatternOperation pattern)
    {
        var named = tested with { Path = tested.Path ?? pattern.DeclaredSymbol?.Name };
        var elements = (pattern.NarrowedType as INamedTypeSymbol)?.TupleElements is { IsDefault: false } fields
            ? fields
            : [];
        List<(TestedValue Part, IPatternOperation Pattern)> parts =
        [
            .. pattern.PropertySubpatterns.Select(part => (named.Part(part.Member), part.Pattern)),
            .. elements.Zip(pattern.DeconstructionSubpatterns, (element, part) =>
                (named.Part(element, element.Type), part)
            ),
        ];
        var failures = parts.Count == 0 ? OfType(tested, pattern.NarrowedType, pattern.DeclaredSymbol) : [];
        var errors = new List<Failure>();
        foreach (var (part, subpattern) in parts)
        {
            var proved = Matching(part, subpattern, true);
            failures.AddRange(proved);
            if (proved.Count > 0 || subpattern is IDiscardPatternOperation)
                continue;
            // Any further test of the value picks some failures out from the others.
            if (subpattern is not IDeclarationPatternOperation { MatchesNull: true } capture)
                return [];
            if (ResultShapes.IsErrorMember(part.Member, code.Settings) && capture.DeclaredSymbol is { } error)
                errors.Add(new Failure(error.Name, Subject.Error, tested.Test));
        }
        if (failures.Count > 0 && named.Path is null)
            return [.. failures.Where(failure => failure.Path.Length > 0), .. errors];
        var alias =
            pattern.DeclaredSymbol is { } symbol && failures.Exists(failure => failure.Path == named.Path)
                ? [new Failure(symbol.Name, Subject.Result, tested.Test)]
                : Array.Empty<Failure>();
        return failures.Count == 0 ? [] : [.. failures, .. errors, .. alias];
    }

    // Narrowing one exception type to another is a choice by kind, and no proof.
    private List<Failure> OfType(TestedValue tested, ITypeSymbol type, ISymbol? variable)
    {
        if (ResultShapes.IsFailureCase(type, tested.Type))
            return
            [
                .. new[] { tested.Path, variable?.Name }
                    .OfType<string>()
                    .Select(path => new Failure(path, Subject.Status, tested.Test)),
            ];
        var failures =
            Values.Same(type, Values.NotNullable(tested.Type)) ? NotNull(tested)
            : Values.IsException(type) && !Values.IsException(tested.Type)
                ? [new Failure(tested.Path ?? "", Subject.Error, tested.Test)]
            : [];
        return failures.Count > 0 && variable is not null
            ? [.. failures, new Failure(variable.Name, Subject.Error, tested.Test)]
            : failures;
    }

    private List<Failure> NotNull(TestedValue tested) =>
        ResultShapes.IsErrorOfResult(tested.Member, code.Settings) ? tested.Proved(Subject.Error)
        : (Values.IsError(tested.Type) && tested.Member?.Name != "InnerException") || IsErrorOfTuple(tested)
            ? [new Failure(tested.Path ?? "", Subject.Error, tested.Test)]
        : [];

    // var (value, error) = Step();
    private static bool IsErrorOfTuple(TestedValue tested) =>
        tested.Operation is ILocalReferenceOperation { Local: var local }
        && (ResultShapes.IsErrorName(local.Name) || local.Name.EndsWith("Error", StringComparison.Ordinal))
        && local.DeclaringSyntaxReferences[0].GetSyntax().Parent
            is ParenthesizedVariableDesignationSyntax
                or DeclarationExpressionSyntax { Parent.Parent: TupleExpressionSyntax };

    private List<Failure> Flag(TestedValue tested, bool value) =>
        ResultShapes.FailsWhen(tested.Member, code.Settings) == value
        && ResultShapes.IsFlagOfAResult(tested.Member!, tested.OwnerType, code.Settings)
            ? [new Failure(tested.Owner ?? "", Subject.Result, tested.Test)]
            : [];
}
