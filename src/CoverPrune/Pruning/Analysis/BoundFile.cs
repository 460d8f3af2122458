using CoverPrune.Code.Binaries;
using CoverPrune.Code.Sources;
using CoverPrune.Code.Syntax;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace CoverPrune.Pruning.Analysis;

/// <summary>One file of one build, as the rules see it. Nothing is bound until a rule asks.</summary>
internal sealed class BoundFile(SourceSet build, ParsedSource source, RuleContext rules)
{
    private readonly Dictionary<(SyntaxNode Scope, Type Kind), object> indexes = [];
    private SemanticModel? model;
    private bool isLookedInto;

    // The other files that a look into this one has led to, so that each method of theirs is bound once.
    private Dictionary<SyntaxTree, BoundFile?> others = [];

    /// <summary>The build in which the look began. It may have overrides of what the builds that it references declare.</summary>
    public SourceSet Caller { get; private init; } = build;

    public SourceSet Sources { get; } = build;

    public ParsedSource Source => source;

    public RuleContext Rules => rules;

    public RuleSettings Settings => rules.Settings;

    public SemanticModel Model => model ??= isLookedInto ? Sources.SharedModelOf(source) : Sources.ModelOf(source);

    public IOperation? OperationOf(SyntaxNode node) => Model.GetOperation(Flow.Bare(node));

    /// <summary>With the conversions, or the <c>operator true</c>, that the compiler applies where the value is used.</summary>
    public IOperation? ConvertedValueOf(ExpressionSyntax expression)
    {
        var value = OperationOf(expression);
        while (value?.Parent is (IConversionOperation or IUnaryOperation) and { IsImplicit: true })
            value = value.Parent;
        return value;
    }

    public IMethodSymbol? MethodOf(InvocationExpressionSyntax call) =>
        Model.GetSymbolInfo(call).Symbol as IMethodSymbol;

    /// <summary>The one index of this type for a function or a file, so that its exits need not each search all of it.</summary>
    public T IndexOf<T>(SyntaxNode scope, Func<T> make)
        where T : class
    {
        if (!indexes.TryGetValue((scope, typeof(T)), out var index))
            indexes[(scope, typeof(T))] = index = make();
        return (T)index;
    }

    /// <summary>False if an <c>#if</c> inside the node may have hidden code that the build compiled.</summary>
    public bool SeesAllOf(SyntaxNode node) =>
        Sources.Defines is not null
        || !node.ContainsDirectives
        || !node.DescendantTrivia()
            .Any(trivia => trivia.GetStructure() is BranchingDirectiveTriviaSyntax && node.Span.Contains(trivia.Span));

    /// <summary>The method's declaration, if the sources hold it as it was compiled.</summary>
    public (SyntaxNode Node, BoundFile Code)? DeclarationOf(IMethodSymbol method)
    {
        method = (method.ReducedFrom ?? method).OriginalDefinition;
        return
            (method.PartialImplementationPart ?? method).DeclaringSyntaxReferences is [var reference]
            && At(reference) is var (node, code)
            && code.SeesAllOf(node)
            ? (node, code)
            : null;
    }

    /// <summary>Null unless its file is at hand as it was compiled.</summary>
    public (SyntaxNode Node, BoundFile Code)? At(SyntaxReference reference)
    {
        var code = this;
        if (reference.SyntaxTree != source.Tree && !others.TryGetValue(reference.SyntaxTree, out code))
            others[reference.SyntaxTree] = code =
                (Sources.Find(reference.SyntaxTree) ?? Caller.Find(reference.SyntaxTree)) is var (owner, other)
                && other.Problem is null
                && owner.IsCurrent(other.File)
                    ? new BoundFile(owner, other, rules)
                    {
                        others = others,
                        isLookedInto = true,
                        Caller = Caller,
                    }
                    : null;
        return code is null ? null : (reference.GetSyntax(), code);
    }
}
