using CoverPrune.Code.Binaries;
using CoverPrune.Code.Sources;
using CoverPrune.Code.Syntax;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace CoverPrune.Pruning.Analysis;

/// <summary>One file of one build, as the rules see it. Nothing is bound until a rule asks.</summary>
internal sealed class BoundFile(SourceSet build, ParsedSource source, RuleContext rules)
{
    private SemanticModel? model;

    public SourceSet Sources => build;

    public ParsedSource Source => source;

    public RuleContext Rules => rules;

    public RuleSettings Settings => rules.Settings;

    public SemanticModel Model => model ??= build.ModelOf(source);

    public IOperation? OperationOf(SyntaxNode node) => Model.GetOperation(Flow.Bare(node));

    public IMethodSymbol? MethodOf(InvocationExpressionSyntax call) =>
        Model.GetSymbolInfo(call).Symbol as IMethodSymbol;

    /// <summary>False if an <c>#if</c> inside the node may have hidden code that the build compiled.</summary>
    public bool SeesAllOf(SyntaxNode node) =>
        build.Defines is not null
        || !node.ContainsDirectives
        || !node.DescendantTrivia()
            .Any(trivia => trivia.GetStructure() is BranchingDirectiveTriviaSyntax && node.Span.Contains(trivia.Span));

    /// <summary>The method's declaration, if the sources hold it as it was compiled.</summary>
    public (SyntaxNode Node, BoundFile Code)? DeclarationOf(IMethodSymbol method)
    {
        method = (method.ReducedFrom ?? method).OriginalDefinition;
        if ((method.PartialImplementationPart ?? method).DeclaringSyntaxReferences is not [var reference])
            return null;
        var code =
            reference.SyntaxTree == source.Tree ? this
            : build.Find(reference.SyntaxTree) is var (owner, other)
            && other.Problem is null
            && owner.IsCurrent(other.File)
                ? new BoundFile(owner, other, rules)
            : null;
        var node = reference.GetSyntax();
        return code is not null && code.SeesAllOf(node) ? (node, code) : null;
    }
}
