using CoverPrune.Code.Syntax;
using Microsoft.CodeAnalysis;

namespace CoverPrune.Pruning.Analysis.Failures;

/// <summary>What a function's own code assigns to one variable or member, in the order of the source.</summary>
internal sealed class Assignments(IEnumerable<SyntaxNode> all)
{
    public IEnumerable<SyntaxNode> All => all;

    /// <summary>An assignment counts for every loop around it.</summary>
    public List<(SyntaxNode Assignment, SyntaxNode Loop)> FirstInEachLoop =>
        field ??= [
            .. all.SelectMany(
                    assignment => assignment.Ancestors().Where(Flow.IsLoop),
                    (assignment, loop) => (assignment, loop)
                )
                .DistinctBy(first => first.loop),
        ];

    public static Assignments To(string name, SyntaxNode function, BoundFile code) =>
        code.IndexOf(function, () =>
                Flow.OwnNodes(function)
                    .GroupBy(node => Flow.NameOf(Flow.Written(node)))
                    .ToDictionary(same => same.Key, same => new Assignments(same))
            )
            .GetValueOrDefault(name)
        ?? new Assignments([]);
}
