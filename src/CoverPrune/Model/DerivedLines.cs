namespace CoverPrune.Model;

/// <summary>Works out a file's lines, as coverlet counts them, from the statements and outcomes of its methods.</summary>
/// <example>
/// <code>
/// 1  var total = prices.Sum(      The statement of Total spans lines 1 to 3, and ran.
/// 2      price => price.Net       The lambda's statement lies wholly within it, and never ran.
/// 3  );
/// 4  names.ForEach(x => Add(x));  A statement that ran, and a lambda that never did.
/// </code>
/// Lines 1 and 3 ran, and line 2 did not, since a statement does not speak for the lines of one within it. Line 4 ran.
/// Its lambda has no line of its own, so entering it is an outcome of line 4, which was missed.
/// </example>
internal sealed class DerivedLines
{
    private readonly Dictionary<int, Draft> lines = [];
    private readonly Dictionary<StatementId, List<Draft>> linesOf = [];

    /// <param name="methods">Those of one file, in coverlet's order: the first on a line is the one that owns it.</param>
    public static FileCoverage Of(IReadOnlyList<MethodCoverage> methods)
    {
        var derived = new DerivedLines();
        derived.AddStatements(methods);
        derived.AddOutcomes(methods);
        return new FileCoverage(derived.lines.ToDictionary(line => line.Key, line => line.Value.Finish()));
    }

    private static IEnumerable<int> Range(Statement statement) =>
        Enumerable.Range(statement.Line, statement.LastLine - statement.Line + 1);

    private void AddStatements(IReadOnlyList<MethodCoverage> methods)
    {
        var all = new List<Counted>();
        foreach (var (method, hits, _) in methods)
        {
            foreach (var (index, statement) in method.Statements.Index())
            {
                all.Add(new Counted(new StatementId(method.Id, statement.Offset), statement, hits[index]));
                foreach (var number in Range(statement).Where(number => !lines.ContainsKey(number)))
                    lines[number] = new Draft(method.Owner);
                lines[statement.Line].Starting.Add(all[^1]);
            }
        }
        all = [.. all.OrderBy(counted => (counted.Place.Line, counted.Place.LastLine))];
        foreach (var (index, counted) in all.Index())
        {
            linesOf[counted.Id] = LinesOf(all, index);
            linesOf[counted.Id].ForEach(line => line.Statements.Add(counted));
        }
    }

    private List<Draft> LinesOf(List<Counted> sorted, int index)
    {
        var outer = sorted[index].Place;
        var nested = new HashSet<int>();
        for (var next = index + 1; next < sorted.Count && sorted[next].Place.Line < outer.LastLine; next++)
        {
            if (sorted[next].Place is var inner && inner.Line > outer.Line && inner.LastLine < outer.LastLine)
                nested.UnionWith(Range(inner));
        }
        return [.. Range(outer).Where(number => !nested.Contains(number)).Select(number => lines[number])];
    }

    private void AddOutcomes(IReadOnlyList<MethodCoverage> methods)
    {
        var shown = methods
            .SelectMany(coverage =>
                coverage.Method.Outcomes.Zip(coverage.Taken, (outcome, taken) =>
                    (coverage.Method, Outcome: outcome, IsTaken: taken)
                )
            )
            .Where(item => !HasALineOfItsOwn(item.Method.Id, item.Outcome.Statements))
            .OrderBy(item => item.Outcome.Decision, StringComparer.Ordinal)
            .ThenBy(item => item.Outcome.Kind == OutcomeKind.Entered);
        // An outcome on a line that does not count is in code that coverlet left out.
        foreach (var (method, outcome, isTaken) in shown)
            lines
                .GetValueOrDefault(outcome.Line)
                ?.Outcomes.Add(
                    new OutcomeCount(outcome.Decision, outcome.Jump, isTaken ? 1 : 0, 1)
                    {
                        Id = OutcomeId.Of(method.Id, outcome.Kind, outcome.Jump),
                    }
                );
    }

    // Such a line already tells whether the code was entered.
    private bool HasALineOfItsOwn(MethodId method, int[] offsets)
    {
        var own = offsets.Select(offset => new StatementId(method, offset)).ToHashSet();
        return own.Any(id => linesOf[id].Exists(line => line.Statements.TrueForAll(other => own.Contains(other.Id))));
    }

    private sealed record Counted(StatementId Id, Statement Place, long Hits);

    private sealed class Draft(Member owner)
    {
        /// <summary>Those that speak for the line.</summary>
        public List<Counted> Statements { get; } = [];

        public List<Counted> Starting { get; } = [];
        public List<OutcomeCount> Outcomes { get; } = [];

        public Line Finish() =>
            new(owner, Statements.Sum(statement => statement.Hits))
            {
                IsProbed = true,
                Unrun =
                    Statements.Count < 2
                        ? []
                        :
                        [
                            .. Starting
                                .GroupBy(statement => statement.Place.Column, statement => statement.Hits)
                                .Where(same => same.Sum() == 0)
                                .Select(same => same.Key)
                                .Order(),
                        ],
                Branches = Outcomes.Count > 0 ? [new LineOutcomes([.. Outcomes])] : [],
            };
    }
}
