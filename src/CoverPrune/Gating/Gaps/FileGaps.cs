using CoverPrune.Code.Git;
using CoverPrune.Code.Syntax;
using CoverPrune.Gating.Gaps.Baselines;
using CoverPrune.Pruning;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace CoverPrune.Gating.Gaps;

/// <summary>Lists the gaps of one file.</summary>
internal sealed class FileGaps(PrunedFile file, SourceOutline outline, AcceptedGaps accepted, Changes? changes)
{
    private const int MaxSkippedLines = 2;

    public List<Gap> Find()
    {
        var (lines, outcomes) = (new List<Gap>(), new List<Gap>());
        PrunedLine? previous = null;
        foreach (var line in file.Lines)
        {
            if (line.IsGap)
            {
                var gap = At(line) with
                {
                    IsAccepted = accepted.Lines.Contains(line.Number),
                    OutcomesWithin = line.Branches.Missed,
                };
                if (previous is { IsGap: true } && Joins(lines[^1], gap))
                    lines[^1] = Joined(lines[^1], gap) with { Last = line.Number };
                else
                    lines.Add(gap);
            }
            else if (line.Branches.Missed > 0)
            {
                outcomes.AddRange(OutcomesOn(line));
            }
            previous = line;
        }

        var causes = new GapCauses(file, outline);
        foreach (var brace in lines.FindAll(IsOnlyBraces))
            Explain(brace, lines);
        return
        [
            .. outcomes,
            .. lines.Select(gap =>
                gap.IsUnfinished ? gap : gap with { Causes = causes.Of(FirstCodeOf(gap)), Signature = SignatureOf(gap) }
            ),
        ];
    }

    // Blank lines, comments and keywords do not part a gap.
    private static bool Joins(Gap gap, Gap next) => next.First - gap.Last - 1 <= MaxSkippedLines && IsAlike(gap, next);

    private static bool IsAlike(Gap first, Gap second) =>
        (first.Owner, first.IsAccepted, first.IsChanged) == (second.Owner, second.IsAccepted, second.IsChanged);

    private static Gap Joined(Gap gap, Gap other) =>
        gap with
        {
            Size = gap.Size + other.Size,
            OutcomesWithin = gap.OutcomesWithin + other.OutcomesWithin,
        };

    private Gap At(PrunedLine line) =>
        new(file.Path, line.Number, line.Number, outline.MemberOn(line))
        {
            // Top-level statements are one member together.
            Declaration = outline.DeclarationOn(line) is { } member and not GlobalStatementSyntax
                ? member.SpanStart
                : null,
            IsChanged = changes?.Contains(file.Path, line.Number) == true,
        };

    private IEnumerable<Gap> OutcomesOn(PrunedLine line)
    {
        var gap = At(line) with { IsOutcome = true };
        return file.MissedOn(line)
            .Select((name, index) => (Name: name, IsAccepted: accepted.Outcomes.Contains((line.Number, index))))
            .CountBy(outcome => outcome)
            .OrderBy(same => (same.Key.Name is null, same.Key.Name?.Start.Line, same.Key.Name?.Start.Column))
            .Select(same => gap with { Name = same.Key.Name, IsAccepted = same.Key.IsAccepted, Size = same.Value });
    }

    private IEnumerable<SyntaxToken> TokensOf(Gap gap) =>
        Enumerable.Range(gap.First, gap.Last - gap.First + 1).SelectMany(outline.TokensOn);

    private SyntaxNode? FirstCodeOf(Gap gap) =>
        TokensOf(gap)
            .Select(token =>
                token.Parent is BlockSyntax && token.IsKind(SyntaxKind.OpenBraceToken)
                    ? token.Parent
                    : CodeUnits.Of(token)
            )
            .FirstOrDefault(unit => unit is not null && outline.LineOf(unit.SpanStart) >= gap.First);

    private int? SignatureOf(Gap gap)
    {
        if (
            TokensOf(gap)
                .FirstOrDefault()
                .Parent?.FirstAncestorOrSelf<SyntaxNode>(node =>
                    Flow.IsFunction(node) || node is MemberDeclarationSyntax
                )
                is not { } member
            || member is AnonymousFunctionExpressionSyntax or BaseTypeDeclarationSyntax or GlobalStatementSyntax
        )
            return null;
        var (first, last) = (
            outline.LineOf(
                member.ChildNodesAndTokens().First(part => !part.IsKind(SyntaxKind.AttributeList)).SpanStart
            ),
            outline.LineOf(member.Span.End)
        );
        var measured = file.Measured.Lines;
        // From the gap upward, so that each later gap of a long member is ruled out at once.
        for (var number = gap.First - 1; number >= first; number--)
        {
            if (measured.ContainsKey(number))
                return null;
        }
        return
            first < gap.First
            && !Enumerable
                .Range(first, Math.Max(0, last - first + 1))
                .Any(number => measured.GetValueOrDefault(number)?.Hits > 0)
            ? first
            : null;
    }

    private bool IsOnlyBraces(Gap gap) =>
        TokensOf(gap).FirstOrDefault().Parent is BlockSyntax { Statements: [_, ..] }
        && TokensOf(gap)
            .All(token =>
                token.Kind()
                    is SyntaxKind.CloseBraceToken
                        or SyntaxKind.CloseParenToken
                        or SyntaxKind.SemicolonToken
                        or SyntaxKind.CommaToken
            );

    // The end of a block is missed because of another gap in it, or because its last statement never came back.
    private void Explain(Gap brace, List<Gap> gaps)
    {
        var block = (BlockSyntax)TokensOf(brace).First().Parent!;
        var start = outline.LineOf(block.SpanStart);
        var other = gaps.FindLastIndex(gap => gap.First >= start && gap.Last < brace.First && IsAlike(gap, brace));
        var own = gaps.IndexOf(brace);
        if (other >= 0)
        {
            gaps[other] = Joined(gaps[other], brace);
            gaps.RemoveAt(own);
        }
        else
        {
            var last = block.Statements.LastOrDefault(
                statement => statement is not LocalFunctionStatementSyntax,
                block.Statements[0]
            );
            gaps[own] = brace with
            {
                First = Math.Min(outline.LineOf(last.SpanStart), brace.First),
                IsUnfinished = true,
            };
        }
    }
}
