using System.Runtime.CompilerServices;
using CoverPrune.Code.Binaries;
using CoverPrune.Code.Sources;
using CoverPrune.Code.Syntax;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace CoverPrune.Pruning.Analysis;

/// <summary>Knows the calls that always throw.</summary>
internal static class ThrowingCalls
{
    private const int MaxCallDepth = 8;

    private static readonly ConditionalWeakTable<SourceSet, Lazy<HashSet<string>>> Names = [];

    public static bool AlwaysThrows(InvocationExpressionSyntax call, BoundFile code) => AlwaysThrows(call, code, 0);

    private static bool AlwaysThrows(InvocationExpressionSyntax call, BoundFile code, int depth)
    {
        var assertsFalse =
            Flow.NameOf(call) == "Assert"
            && call.ArgumentList.Arguments is [{ Expression.RawKind: (int)SyntaxKind.FalseLiteralExpression }, ..];
        if (
            depth > MaxCallDepth
            || !(assertsFalse || NamesIn(code.Sources).Contains(Flow.NameOf(call)))
            || code.MethodOf(call) is not { } method
            || MayBeOmitted(method, code)
        )
            return false;
        var marked =
            Values.HasAttribute(method, Attributes.DoesNotReturn)
            || (assertsFalse && SymbolNames.FullName(method) == "System.Diagnostics.Debug.Assert");
        if (!Implementations.IsOverridable(method))
            return Throws(method, marked, code, depth);
        // The attribute binds no override, so each must be at hand.
        return marked
            && Implementations.AreAllAtHand(method, code)
            && Implementations.Of(method, null, code).TrueForAll(own => Throws(own, marked: true, code, depth));
    }

    private static bool Throws(IMethodSymbol method, bool marked, BoundFile code, int depth)
    {
        if (code.DeclarationOf(method) is not var (declaration, owner) || Flow.BodyOf(declaration) is not { } body)
            return marked && method.DeclaringSyntaxReferences.IsEmpty && !EndlessMethods.MayBe(method, code);

        // The attribute may be wrong. It only lets a body count that throws from within a try, a using or a lock.
        var throws =
            EveryPathThrows(body, Inner)
            || (
                marked
                && StatementEnds.AlwaysLeaves(body as StatementSyntax, Inner)
                && !Flow.OwnNodes(body).Any(node => node is ReturnStatementSyntax or YieldStatementSyntax)
            );
        return throws && !method.IsAsync && !EndlessMethods.MayBe(method, code);

        bool Inner(InvocationExpressionSyntax call) => AlwaysThrows(call, owner, depth + 1);
    }

    // Debug.Fail is not even called in a Release build, and the code behind it runs.
    private static bool MayBeOmitted(IMethodSymbol method, BoundFile code) =>
        method.IsConditional
        && !method
            .GetAttributes()
            .Any(attribute =>
                attribute
                    is { AttributeClass.Name: "ConditionalAttribute", ConstructorArguments: [{ Value: string symbol }] }
                && code.Sources.Defines?.Contains(symbol) == true
            );

    // What follows the statement that always throws, such as a dummy return, does not matter.
    private static bool EveryPathThrows(SyntaxNode body, Func<InvocationExpressionSyntax, bool> throws) =>
        (
            body is BlockSyntax block
                ? block.Statements.FirstOrDefault(statement => StatementEnds.EndsInAThrow(statement, throws))
            : StatementEnds.EndsInAThrow(body, throws) ? body
            : null
        )
            is { } last
        && !Flow.OwnNodes(body)
            .Any(node =>
                node is YieldStatementSyntax or GotoStatementSyntax
                || (
                    node is ReturnStatementSyntax
                    && node.SpanStart < last.Span.End
                    && !StatementEnds.EndsInAThrow(node, throws)
                )
            );

    /// <summary>The names that such a method may have. They prove nothing, but spare binding all other calls.</summary>
    public static IReadOnlySet<string> NamesIn(SourceSet build) =>
        Names.GetOrAdd(build, _ => new(() => FindNames(build))).Value;

    private static HashSet<string> FindNames(SourceSet build)
    {
        HashSet<string> found =
        [
            .. build.Libraries.SelectMany(library => library.NeverReturning),
            .. build.Projects.SelectMany(NamesIn),
        ];
        var functions = build.Sources.SelectMany(Functions).ToList();
        for (
            var known = -1;
            known < found.Count;
            found.UnionWith(functions.FindAll(MayAlwaysThrow).Select(Flow.NameOf))
        )
            known = found.Count;
        return found;

        bool MayAlwaysThrow(SyntaxNode function) =>
            function
                .ChildNodes()
                .OfType<AttributeListSyntax>()
                .Any(list => list.ToString().Contains("DoesNotReturn", StringComparison.Ordinal))
            || (Flow.BodyOf(function) is { } body && EveryPathThrows(body, call => found.Contains(Flow.NameOf(call))));
    }

    private static IEnumerable<SyntaxNode> Functions(ParsedSource source) =>
        source
            .Root.DescendantNodes(node =>
                node is CompilationUnitSyntax or MemberDeclarationSyntax
                || (node is BlockSyntax && Flow.IsFunction(node.Parent))
            )
            .Where(node => node is MethodDeclarationSyntax or LocalFunctionStatementSyntax);
}
