using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace CoverPrune.Pruning.Analysis;

/// <summary>Tells the statements that only prepare an exit from those that do real work.</summary>
internal static class InertStatements
{
    public static StatementSyntax? FirstWork(IReadOnlyList<StatementSyntax> run, StatementSyntax exit, BoundFile code)
    {
        // Locals that the run declares, and of those the ones that hold a new object, which nothing else can see.
        var own = new HashSet<string>();
        var fresh = new HashSet<string>();
        foreach (var (index, statement) in run.Index())
        {
            var inert = statement switch
            {
                EmptyStatementSyntax => true,
                LocalDeclarationStatementSyntax
                {
                    UsingKeyword.RawKind: 0,
                    Declaration: { Type: not RefTypeSyntax } declaration
                } => declaration.Variables.All(variable => Declares(variable, [.. run.Skip(index + 1), exit])),
                ExpressionStatementSyntax { Expression: var expression } => IsInert(code.OperationOf(expression)),
                _ => false,
            };
            if (!inert)
                return statement;
        }
        return null;

        bool Declares(VariableDeclaratorSyntax variable, StatementSyntax[] later)
        {
            var name = variable.Identifier.ValueText;
            own.Add(name);
            if (variable.Initializer?.Value is BaseObjectCreationExpressionSyntax)
                fresh.Add(name);
            return later.Any(statement => statement.DescendantTokens().Any(token => token.ValueText == name))
                && (
                    variable.Initializer is null || SideEffects.None(code.OperationOf(variable.Initializer.Value), code)
                );
        }

        bool IsInert(IOperation? operation) =>
            operation switch
            {
                IConditionalAccessOperation access => SideEffects.None(access.Operation, code)
                    && IsInert(access.WhenNotNull),
                ISimpleAssignmentOperation
                {
                    Target: IParameterReferenceOperation { Parameter.RefKind: RefKind.Out }
                } assignment => Values.IsDefault(assignment.Value)
                    || (
                        assignment.Value is ISimpleAssignmentOperation { Target: IParameterReferenceOperation } chained
                        && IsInert(chained)
                    ),
                IAssignmentOperation { Target: ILocalReferenceOperation local } assignment => own.Contains(
                    local.Local.Name
                ) && SideEffects.None(assignment.Value, code),
                IAssignmentOperation assignment => IsFresh(assignment.Target)
                    && assignment.ChildOperations.All(part => SideEffects.None(part, code)),
                IInvocationOperation call when Logging.IsLogging(call, code) => call.ChildOperations.All(part =>
                    SideEffects.None(part, code)
                    || (
                        ((part as IArgumentOperation)?.Value ?? part) is IInvocationOperation chained
                        && IsInert(chained)
                    )
                ),
                IInvocationOperation call => Builds(call),
                _ => false,
            };

        // message.Append(...).Append(...), or error.Data.Add(...)
        bool Builds(IInvocationOperation call) =>
            SymbolNames.FullName(call.TargetMethod.ContainingType)
                is "System.Text.StringBuilder"
                    or "System.Collections.IDictionary"
            && (call.Instance is IInvocationOperation earlier ? Builds(earlier) : IsFresh(call.Instance))
            && call.Arguments.All(argument => SideEffects.None(argument, code));

        bool IsFresh(IOperation? target) =>
            target is IMemberReferenceOperation member
                ? IsFresh(member.Instance)
                : target is ILocalReferenceOperation local && fresh.Contains(local.Local.Name);
    }
}
