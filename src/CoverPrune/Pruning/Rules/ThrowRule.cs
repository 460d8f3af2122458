using CoverPrune.Code.Syntax;
using CoverPrune.Model;
using CoverPrune.Pruning.Analysis;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace CoverPrune.Pruning.Rules;

/// <summary>A throw, or a call that always throws. With <c>--keep-new-errors</c>, only of a programming error.</summary>
internal sealed class ThrowRule : IRule
{
    public const string Name = "throw";
    public const string CompilersArm = "the arm that the compiler adds to a switch expression";

    private const int MaxCallDepth = 8;

    private static readonly HashSet<string> ProgrammingErrors =
    [
        "System.Diagnostics.UnreachableException",
        "System.NotImplementedException",
        "System.NotSupportedException",
        "System.ArgumentException",
        "System.ObjectDisposedException",
        "System.Runtime.CompilerServices.SwitchExpressionException",
    ];

    string IRule.Name => Name;

    public Reason? Judge(Exit exit, BoundFile code)
    {
        if (exit.Kind == ExitKind.Maker)
            return !code.Settings.KeepNewErrors && ExceptionMakers.IsPlain(exit.Node, code)
                ? new Reason("only makes an exception")
                : null;
        if (!exit.Throws)
            return null;
        if (code.Settings.KeepNewErrors && !IsProgrammingError(exit.Node, code, 0))
            return new Reason("it raises a new error, and --keep-new-errors asks for a test of it", Prunes: false);
        return new Reason(
            exit.Kind == ExitKind.Call ? $"calls {Flow.NameOf(exit.Node)}(), which always throws"
            : Thrown(exit.Node) is ObjectCreationExpressionSyntax creation ? $"throws {Flow.NameOf(creation)}"
            : "throws an exception"
        );
    }

    public static Assertion? AssertionOf(InvocationExpressionSyntax call, BoundFile code)
    {
        if (
            Flow.NameOf(call) != "Assert"
            || !code.Settings.Allows(Name)
            || call.ArgumentList.Arguments
                is not [{ NameColon: null or { Name.Identifier.ValueText: "condition" } } condition, ..] arguments
            || SymbolNames.FullName(code.MethodOf(call)) != "System.Diagnostics.Debug.Assert"
        )
            return null;
        return new Assertion(
            call,
            condition.Expression,
            arguments.Skip(1).All(message => SideEffects.None(code.OperationOf(message.Expression), code)),
            new Verdict(
                Name,
                "only makes a Debug.Assert fail, or formats its message",
                code.Source.LineOf(call.SpanStart)
            )
        );
    }

    public static ExpressionSyntax? Thrown(SyntaxNode node) =>
        (node as ThrowStatementSyntax)?.Expression ?? (node as ThrowExpressionSyntax)?.Expression;

    private static bool IsProgrammingError(SyntaxNode exit, BoundFile code, int depth)
    {
        if (exit is not InvocationExpressionSyntax call)
            return Thrown(exit) is { } thrown
                && Values
                    .Lineage(code.Model.GetTypeInfo(thrown).Type)
                    .Any(type =>
                        ProgrammingErrors.Contains(SymbolNames.FullName(type))
                        || code.Settings.ProgrammingErrors.Contains(type)
                    );
        var method = code.MethodOf(call)!;
        if (depth > MaxCallDepth || code.DeclarationOf(method) is not var (declaration, owner))
            return SymbolNames.FullName(method)
                is "System.Environment.FailFast"
                    or "System.Diagnostics.Debug.Assert"
                    or "System.Diagnostics.Debug.Fail"
                    or "System.Diagnostics.Trace.Fail";
        var exits = Flow.OwnNodes(declaration)
            .Where(node =>
                node is ThrowStatementSyntax or ThrowExpressionSyntax
                || (node is InvocationExpressionSyntax inner && ThrowingCalls.AlwaysThrows(inner, owner))
            )
            .ToList();
        return exits.Count > 0 && exits.TrueForAll(inner => IsProgrammingError(inner, owner, depth + 1));
    }
}
