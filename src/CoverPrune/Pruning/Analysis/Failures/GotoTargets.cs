using CoverPrune.Code.Syntax;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace CoverPrune.Pruning.Analysis.Failures;

/// <summary>A goto gets past the guards before its label. One to a case may lead to any section of its switch.</summary>
internal sealed class GotoTargets
{
    private readonly List<int> labels = [];
    private readonly HashSet<SyntaxNode?> switches = [];

    private GotoTargets(SyntaxNode function)
    {
        foreach (var node in Flow.OwnNodes(function))
        {
            if (node is LabeledStatementSyntax label && Labels.IsAWayIn(label))
                labels.Add(node.SpanStart);
            else if (node is GotoStatementSyntax && !node.IsKind(SyntaxKind.GotoStatement))
                switches.Add(node.FirstAncestorOrSelf<SwitchStatementSyntax>());
        }
    }

    /// <summary>The last position before the node, in its function, that a goto may lead to. 0 if there is none.</summary>
    public static int LastBefore(SyntaxNode node, BoundFile code)
    {
        var function = node.FirstAncestorOrSelf<SyntaxNode>(Flow.IsFunction) ?? node.SyntaxTree.GetRoot();
        var targets = code.IndexOf(function, () => new GotoTargets(function));
        var label = targets.labels.BinarySearch(node.SpanStart);
        return node.AncestorsAndSelf()
            .OfType<SwitchSectionSyntax>()
            .Where(section => targets.switches.Contains(section.Parent))
            .Select(section => section.Labels.Span.End)
            .Where(start => start <= node.SpanStart)
            .Append(targets.labels.ElementAtOrDefault(label >= 0 ? label : ~label - 1))
            .Max();
    }
}
