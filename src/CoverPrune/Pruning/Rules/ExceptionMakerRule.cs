using CoverPrune.Code.Syntax;
using CoverPrune.Pruning.Analysis;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace CoverPrune.Pruning.Rules;

/// <summary>Constructors and factories of exceptions that only store and format their arguments.</summary>
internal sealed class ExceptionMakerRule : IRule
{
    public string Name => ThrowRule.RuleName;

    public void Look(SyntaxNode node, Findings findings)
    {
        if (MayBe(node) && !findings.Code.Settings.KeepNewErrors && IsPlain(node, findings.Code))
            findings.AddMember(this, node, new Reason("only makes an exception"));
    }

    // By syntax alone, which spares binding all other members.
    private static bool MayBe(SyntaxNode member) =>
        member switch
        {
            ConstructorDeclarationSyntax constructor => constructor.Identifier.ValueText.EndsWith(
                "Exception",
                StringComparison.Ordinal
            ),
            MethodDeclarationSyntax method => Flow.NameOf(method.ReturnType)
                .EndsWith("Exception", StringComparison.Ordinal),
            _ => false,
        } && !member.DescendantNodes().Any(Decides);

    private static bool IsPlain(SyntaxNode member, BoundFile code) =>
        code.Model.GetDeclaredSymbol(member) is IMethodSymbol method
        && (
            member is ConstructorDeclarationSyntax
                ? !method.IsStatic && Values.IsException(method.ContainingType) && Constructors.OnlyStore(method, code)
                : Values.IsException(method.ReturnType)
                    && member
                        .DescendantNodes()
                        .OfType<BaseObjectCreationExpressionSyntax>()
                        .Any(made => Values.IsException(code.Model.GetTypeInfo(made).Type))
                    && SideEffects.NoneIn(method, code, _ => false) == true
        );

    private static bool Decides(SyntaxNode node) =>
        Flow.IsDecision(node)
        || node
            is ConditionalExpressionSyntax
                or SwitchExpressionSyntax
                or ConditionalAccessExpressionSyntax
                or AnonymousFunctionExpressionSyntax
        || node.Kind()
            is SyntaxKind.CoalesceExpression
                or SyntaxKind.CoalesceAssignmentExpression
                or SyntaxKind.LogicalAndExpression
                or SyntaxKind.LogicalOrExpression;
}
