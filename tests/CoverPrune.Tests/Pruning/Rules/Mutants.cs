using CoverPrune.Code.Syntax;
using CoverPrune.Pruning.Analysis;
using CoverPrune.Pruning.Rules;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using Microsoft.CodeAnalysis.Text;

namespace CoverPrune.Tests.Pruning.Rules;

/// <summary>An edit that puts an integer expression somewhere. It keeps each line's number.</summary>
internal sealed record Mutation(string Kind, TextSpan Span, Func<string, string> Text)
{
    public string Apply(string source, string expression) =>
        source[..Span.Start] + Text(expression) + source[Span.End..];
}

/// <summary>The places at which work would become a part of a pruned exit.</summary>
internal static class Mutants
{
    public static IEnumerable<Mutation> Of(SyntaxNode exit, Region region, BoundFile code) =>
        [.. InTheRun(exit, region), .. InTheValue(exit, code), .. InFactories(exit, code)];

    private static IEnumerable<Mutation> InTheRun(SyntaxNode exit, Region region)
    {
        if ((exit as StatementSyntax ?? exit.Parent as StatementSyntax) is not { } last)
            return [];
        return Flow.Before(last)
            .TakeWhile(statement => region.Span.Contains(statement.Span))
            .Prepend(last)
            .Select(statement => Before("run", statement));
    }

    private static Mutation Before(string kind, StatementSyntax statement) =>
        new(kind, statement.Span, effect =>
            statement.Parent is BlockSyntax or SwitchSectionSyntax
                ? $"{Statement(effect)} {statement}"
                : $"{{ {Statement(effect)} {statement} }}"
        );

    // A constant stands for the edit without an effect.
    private static string Statement(string effect) => char.IsDigit(effect[0]) ? ";" : $"{effect};";

    private static IEnumerable<Mutation> InTheValue(SyntaxNode exit, BoundFile code) =>
        Flow.OwnNodes(exit)
            .OfType<ArgumentSyntax>()
            .Where(argument => Flow.NameOf(argument.Parent!.Parent) != "nameof" && !argument.ToString().Contains('\n'))
            .Select(argument => argument.Expression)
            .Select(value => new Mutation("value", value.Span, effect =>
                code.Model.GetTypeInfo(value).Type?.SpecialType == SpecialType.System_String
                    ? $"({value}) + ({effect})"
                    : $"({effect}) > 0 ? {value} : {value}"
            ));

    private static IEnumerable<Mutation> InFactories(SyntaxNode exit, BoundFile code)
    {
        var value = code.OperationOf(exit);
        while (value?.Parent is IConversionOperation)
            value = value.Parent;
        return value
            .DescendantsAndSelf()
            .Select(part =>
                (part as IInvocationOperation)?.TargetMethod
                ?? (part as IObjectCreationOperation)?.Constructor
                ?? (part as IConversionOperation)?.OperatorMethod
            )
            .OfType<IMethodSymbol>()
            .Where(method =>
                !code.Settings.FailureFactories.Contains(method) && !code.Settings.LoggingMethods.Contains(method)
            )
            .Select(method => Inside(method, code.DeclarationOf(method)?.Node))
            .OfType<Mutation>();
    }

    private static Mutation? Inside(IMethodSymbol method, SyntaxNode? declaration) =>
        declaration switch
        {
            BaseMethodDeclarationSyntax { Body: { } body } => new("factory", body.OpenBraceToken.Span, effect =>
                $"{{ {Statement(effect)}"
            ),
            BaseMethodDeclarationSyntax { ExpressionBody: { Expression: var value } arrow } whole => new(
                "factory",
                TextSpan.FromBounds(arrow.SpanStart, whole.Span.End),
                effect =>
                    $"{{ {Statement(effect)} {(method.ReturnsVoid || value is ThrowExpressionSyntax ? "" : "return")}{arrow.ToString()[2..]}; }}"
            ),
            _ => null,
        };
}
