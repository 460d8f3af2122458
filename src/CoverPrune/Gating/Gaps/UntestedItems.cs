using CoverPrune.Code.Sources;
using CoverPrune.Model;
using CoverPrune.Pruning;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace CoverPrune.Gating.Gaps;

/// <summary>One unit of code that never ran, or one missed outcome, as a baseline counts them.</summary>
internal sealed class UntestedItem(GapKey key, int line)
{
    public GapKey Key => key;

    public int Line => line;
}

/// <summary>
/// The items behind each gap of one file. They follow the syntax and not the lines, so a statement is one item however
/// it is wrapped, and braces are none.
/// </summary>
internal sealed class UntestedItems
{
    private const string Unnamed = "taken";

    private readonly PrunedFile file;
    private readonly SourceOutline outline;
    private readonly Dictionary<SyntaxNode, UntestedItem> units = [];
    private readonly List<UntestedItem> others = [];
    private readonly Dictionary<int, GapKey> unnamed = [];

    public UntestedItems(PrunedFile file, SourceOutline outline)
    {
        (this.file, this.outline) = (file, outline);
        var gaps = file.Lines.Where(line => line.IsGap).ToList();
        Lines = gaps.ToDictionary(line => line.Number, CodeOn);
        foreach (var line in gaps.Where(line => Lines[line.Number].Count == 0))
            Lines[line.Number] = BehindBraces(line);

        foreach (var line in file.Lines.Where(line => line.Branches.Missed > 0))
        {
            foreach (var (index, name) in file.MissedOn(line).Index())
                Outcomes[(line.Number, index)] = Of(name, line);
        }
        foreach (var line in file.Lines.Where(line => line.Verdict is null))
        {
            foreach (var unit in UnrunOn(line.Number))
                Of(unit, line);
        }
    }

    /// <summary>By the numbers of the lines that never ran.</summary>
    public Dictionary<int, List<UntestedItem>> Lines { get; }

    /// <summary>By the line and the index among its missed outcomes.</summary>
    public Dictionary<(int Line, int Index), List<UntestedItem>> Outcomes { get; } = [];

    public IEnumerable<UntestedItem> All => units.Values.Concat(others);

    private static string MemberOf(SyntaxNode node) =>
        MemberNames.Around(node) is { } member ? MemberNames.Of(member) : "";

    private List<SyntaxNode> UnitsOn(PrunedLine line) =>
        [.. outline.TokensOn(line.Number).Select(CodeUnits.Of).OfType<SyntaxNode>().Distinct()];

    // These fail no gate until they are given lines of their own.
    private IEnumerable<SyntaxNode> UnrunOn(int number) =>
        file.Measured.Lines[number].Unrun is [_, ..] columns
            ? outline
                .TokensOn(number)
                .Where(token => columns.Contains(token.SpanStart - outline.Line(number)!.Value.Start + 1))
                .Select(CodeUnits.StartingAt)
                .OfType<SyntaxNode>()
            : [];

    // A statement that ran may have tokens on the line of a lambda or a section that did not.
    private List<UntestedItem> CodeOn(PrunedLine line)
    {
        var all = UnitsOn(line);
        // An exit that would be pruned on a line of its own is not among those that the probes list.
        if (UnrunOn(line.Number).ToList() is [_, ..] unrun)
            all.RemoveAll(unit =>
                unit is ThrowStatementSyntax or ReturnStatementSyntax or ExpressionStatementSyntax
                && outline.LineOf(unit.SpanStart) == line.Number
                && !unrun.Contains(unit)
            );
        List<SyntaxNode> parts =
        [
            .. all,
            .. outline.TokensOn(line.Number).Select(token => token.Parent).OfType<BlockSyntax>(),
        ];
        return
        [
            .. all.Where(unit => !parts.Exists(other => other != unit && unit.Contains(other)) || !Ran(unit))
                .Select(unit => Of(unit, line)),
        ];
    }

    private bool Ran(SyntaxNode unit) =>
        CodeUnits
            .TokensOf(unit)
            .Any(token => file.Measured.Lines.GetValueOrDefault(outline.LineOf(token.SpanStart))?.Hits > 0);

    // A brace stands or falls with the code in its block.
    private List<UntestedItem> BehindBraces(PrunedLine line)
    {
        var tokens = outline.TokensOn(line.Number);
        if (tokens.Select(token => token.Parent).OfType<BlockSyntax>().LastOrDefault() is not { } block)
            return [Other(line, CodeUnits.TextOf(outline.Line(line.Number)?.ToString() ?? ""), null)];
        var within = block.DescendantTokens().Select(CodeUnits.Of).OfType<SyntaxNode>().Distinct().ToList();
        var candidates = within.FindAll(units.ContainsKey) is [_, ..] missed ? missed : within;
        return
        [
            Of(
                candidates.Count == 0 ? block.Parent!
                    : tokens.Contains(block.OpenBraceToken) ? candidates[0]
                    : candidates[^1],
                line
            ),
        ];
    }

    private List<UntestedItem> Of(OutcomeName? name, PrunedLine line)
    {
        if (name is null || outline.SpanOf(name) is not { } span || outline.Root is not { } root)
            return [Other(line, UnnamedOn(line))];
        // Given lines of its own, a function or catch is no outcome but code that never ran.
        var node = root.FindNode(span, getInnermostNodeForTie: true);
        var body =
            name.Never != OutcomeName.Entered ? null
            : node is AnonymousFunctionExpressionSyntax function ? function.Body
            : node is CatchClauseSyntax or LocalFunctionStatementSyntax ? node
            : null;
        return
            body
                ?.DescendantTokens()
                .Select(CodeUnits.Of)
                .OfType<SyntaxNode>()
                .Distinct()
                .Select(unit => Of(unit, line))
                .ToList()
                is [_, ..] items
            ? items
            :
            [
                Other(
                    line,
                    CodeUnits.TextOf(Tokens.In(root, span).Where(token => span.Contains(token.Span))),
                    name.Never,
                    node
                ),
            ];
    }

    // A long statement may have thousands of them.
    private GapKey UnnamedOn(PrunedLine line) =>
        unnamed.TryGetValue(line.Number, out var key)
            ? key
            : unnamed[line.Number] = new GapKey(
                file.Path,
                outline.MemberOn(line),
                UnitsOn(line) is [var unit, ..]
                    ? CodeUnits.TextOf(CodeUnits.TokensOf(unit))
                    : CodeUnits.TextOf(outline.Line(line.Number)?.ToString() ?? ""),
                Unnamed
            );

    private UntestedItem Of(SyntaxNode unit, PrunedLine line)
    {
        if (!units.TryGetValue(unit, out var item))
            units[unit] = item = new UntestedItem(
                new GapKey(file.Path, MemberOf(unit), CodeUnits.TextOf(CodeUnits.TokensOf(unit))),
                line.Number
            );
        return item;
    }

    private UntestedItem Other(PrunedLine line, string text, string? never, SyntaxNode? node = null) =>
        Other(line, new GapKey(file.Path, node is null ? outline.MemberOn(line) : MemberOf(node), text, never));

    private UntestedItem Other(PrunedLine line, GapKey key)
    {
        others.Add(new UntestedItem(key, line.Number));
        return others[^1];
    }
}
