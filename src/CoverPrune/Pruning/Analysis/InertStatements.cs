using CoverPrune.Code.Syntax;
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
                IfStatementSyntax => IsGuardedLogging(statement, code),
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
                    variable.Initializer is null
                    || SideEffects.None(code.ConvertedValueOf(variable.Initializer.Value), code)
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
                ICompoundAssignmentOperation
                    when !UnnamedCalls.AreInert(
                        operation,
                        new Surroundings(code, IsCalled: false),
                        new SideEffects()
                    ) => false,
                IAssignmentOperation { Target: ILocalReferenceOperation local } assignment => Assigns(
                    local.Local.Name,
                    assignment
                ),
                IAssignmentOperation assignment => OwnObjects.IsPartOf(assignment.Target, IsFresh)
                    && Constructors.OnlySets(assignment.Target, code, new SideEffects())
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
            && (
                call.Instance is IInvocationOperation earlier
                    ? Builds(earlier)
                    : IsFresh(call.Instance) || OwnObjects.IsDataOf(call.Instance, IsFresh)
            )
            && call.Arguments.All(argument => SideEffects.None(argument, code));

        // From then on, the local may hold an object that others see.
        bool Assigns(string local, IAssignmentOperation assignment)
        {
            fresh.Remove(local);
            return own.Contains(local) && SideEffects.None(assignment.Value, code);
        }

        bool IsFresh(IOperation? target) =>
            target is ILocalReferenceOperation local && fresh.Contains(local.Local.Name);
    }

    /// <summary>An <c>if</c> that asks a logger whether it is enabled, and then only logs.</summary>
    public static bool IsGuardedLogging(StatementSyntax statement, BoundFile code) =>
        statement is IfStatementSyntax { Else: null } guard
        && Flow.NameOf(guard.Condition).EndsWith("Enabled", StringComparison.Ordinal)
        && Logging.AsksALogger(code.OperationOf(guard.Condition), code)
        && (guard.Statement is BlockSyntax block ? block.Statements.ToList() : [guard.Statement]) is var body
        && body.All(inner => inner is ExpressionStatementSyntax { Expression: InvocationExpressionSyntax })
        && FirstWork(body, guard, code) is null;
}
