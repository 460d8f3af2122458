using CoverPrune.Code.Sources;
using CoverPrune.Model;
using CoverPrune.Pruning;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace CoverPrune.Gating.Gaps.Baselines;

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
    private readonly Dictionary<SyntaxNode, UntestedItem> arms = [];
    private readonly Dictionary<int, UntestedItem> unnamed = [];

    public UntestedItems(PrunedFile file, SourceOutline outline)
    {
        (this.file, this.outline) = (file, outline);
        var gaps = file.Lines.Where(line => line.IsGap).ToList();
        Lines = gaps.ToDictionary(line => line.Number, CodeOn);
        foreach (var line in gaps.Where(line => Lines[line.Number].Count == 0))
            Lines[line.Number] = BehindBraces(line);

        List<MissedOutcome> missed =
        [
            .. file
                .Lines.Where(line => line.Branches.Missed > 0)
                .SelectMany(line => file.MissedOn(line).Select((name, index) => new MissedOutcome(line, index, name))),
        ];
        foreach (var outcome in missed)
            Outcomes[outcome.Place] = Of(outcome.Name, outcome.Line);
        Behind = ArmsBehind(missed)
            .Concat(StatementsBehind(missed))
            .ToLookup(own => own.Outcome.Place, own => own.Item);
    }

    /// <summary>By the numbers of the lines that never ran.</summary>
    public Dictionary<int, List<UntestedItem>> Lines { get; }

    /// <summary>By the line and the index among its missed outcomes.</summary>
    public Dictionary<(int Line, int Index), List<UntestedItem>> Outcomes { get; } = [];

    /// <summary>For each outcome, the code that it leads to and that has no line of its own to be a gap.</summary>
    public ILookup<(int Line, int Index), UntestedItem> Behind { get; }

    public IEnumerable<UntestedItem> All => units.Values.Concat(others).Concat(arms.Values);

    private static string MemberOf(SyntaxNode node) =>
        MemberNames.Around(node) is { } member ? MemberNames.Of(member) : "";

    private List<SyntaxNode> UnitsOn(PrunedLine line) =>
        [.. outline.TokensOn(line.Number).Select(CodeUnits.Of).OfType<SyntaxNode>().Distinct()];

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
            return [Other(AsItsLine(line, never: null))];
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
            return [Other(UnnamedOn(line).Twin())];
        // Given lines of its own, a function or catch is no outcome but code that never ran.
        var node = root.FindNode(span, getInnermostNodeForTie: true);
        var tokens = Tokens.In(root, span).Where(token => span.Contains(token.Span));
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
            : [Other(Item(line, MemberOf(node), GapText.Plain(tokens), tokens, name.Never))];
    }

    // A long statement may have thousands of them.
    private UntestedItem UnnamedOn(PrunedLine line) =>
        unnamed.TryGetValue(line.Number, out var item)
            ? item
            : unnamed[line.Number] = UnitsOn(line) is [var unit, ..]
                ? Item(line, outline.MemberOn(line), GapText.TokensOf(unit), CodeUnits.TokensOf(unit), Unnamed)
                : AsItsLine(line, Unnamed);

    // Without a name, an outcome may lead to any of the code on its line.
    private IEnumerable<(MissedOutcome Outcome, UntestedItem Item)> ArmsBehind(List<MissedOutcome> missed)
    {
        if (outline.Root is not { } root)
            return [];
        var untaken = new UntakenArms(root, new MissedOutcomes(missed.Select(outcome => outcome.Name), outline));
        return missed
            .GroupBy(outcome => (outcome.Line, outcome.Name))
            .SelectMany(
                same =>
                    same.Key.Name is { } name && outline.SpanOf(name) is { } span
                        ? untaken.Behind(span, name.Never)
                        : UnitsOn(same.Key.Line).Skip(1),
                (same, arm) => (same, arm)
            )
            .SelectMany(own => own.same, (own, outcome) => (outcome, Arm(own.arm, outcome.Line)));
    }

    // As in `if (all) Clean();`. Where the cause is not known, any outcome of the line may be it.
    private IEnumerable<(MissedOutcome Outcome, UntestedItem Item)> StatementsBehind(List<MissedOutcome> missed)
    {
        var causes = new GapCauses(file, outline);
        var (byName, byLine) = (
            missed.ToLookup(outcome => outcome.Name),
            missed.ToLookup(outcome => outcome.Line.Number)
        );
        foreach (var line in file.Lines.Where(line => line.Verdict is null))
        {
            foreach (var unit in UnrunOn(line.Number).Where(unit => !units.ContainsKey(unit)))
            {
                var item = Of(unit, line);
                foreach (
                    var outcome in causes.Of(unit) is [_, ..] names
                        ? names.SelectMany(name => byName[name])
                        : byLine[line.Number]
                )
                    yield return (outcome, item);
            }
        }
    }

    private UntestedItem Of(SyntaxNode unit, PrunedLine line) =>
        units.TryGetValue(unit, out var item)
            ? item
            : units[unit] = Item(line, MemberOf(unit), GapText.TokensOf(unit), CodeUnits.TokensOf(unit), null);

    private UntestedItem Arm(SyntaxNode arm, PrunedLine line) =>
        arms.TryGetValue(arm, out var item)
            ? item
            : arms[arm] = Item(line, MemberOf(arm), GapText.TokensOf(arm), null, GapKey.Run);

    private UntestedItem Other(UntestedItem item)
    {
        others.Add(item);
        return item;
    }

    private UntestedItem Item(
        PrunedLine line,
        string member,
        List<SyntaxToken> tokens,
        IEnumerable<SyntaxToken>? ofVersion1,
        string? never
    ) =>
        new(
            new GapKey(file.Path, member, GapText.Of(tokens), never),
            line.Number,
            tokens,
            ofVersion1 is null ? null : new(() => CodeUnits.TextOf(ofVersion1))
        );

    private UntestedItem AsItsLine(PrunedLine line, string? never)
    {
        var text = CodeUnits.TextOf(outline.Line(line.Number)?.ToString() ?? "");
        return new(new GapKey(file.Path, outline.MemberOn(line), text, never), line.Number, [], new(text));
    }

    private sealed record MissedOutcome(PrunedLine Line, int Index, OutcomeName? Name)
    {
        public (int Line, int Index) Place => (Line.Number, Index);
    }
}
