using System.Text;
using CoverPrune.Measuring.Loading.Formats;
using CoverPrune.Model;
using CoverPrune.Platform;
using CoverPrune.Pruning;
using CoverPrune.Pruning.Rules;
using CoverPrune.Reporting.Formats;
using CsCheck;
using Files = System.Collections.Generic.IReadOnlyDictionary<string, CoverPrune.Model.FileCoverage>;

namespace CoverPrune.Tests.Model;

/// <summary>Each property is tried on the same few hundred seeded cases in every run.</summary>
public class PropertyTests
{
    private static readonly Gen<Verdict?> Verdicts = OneOf<Verdict?>(
        null,
        new("throw", "a", 1),
        new("nocover", "b", 2)
    );

    private static readonly Gen<Func<LineOutcomes>> Sets = Gen.Select(
        Gen.Int[0, 3],
        Gen.Int[0, 1],
        Gen.Select(Gen.Int[0, 2], Verdicts).Array[2],
        (layout, shift, parts) =>
            (Func<LineOutcomes>)(
                () =>
                    new LineOutcomes([
                        .. parts.Select(
                            (part, index) =>
                                layout < 2
                                    ? OutcomeCount.Exact(
                                        new Jump(shift, shift + 2 + index * (layout + 1), index),
                                        part.Item1 > 0
                                    )
                                    : new OutcomeCount($"M{layout}{index}", null, part.Item1, 2 + shift)
                        ),
                    ]).WithVerdicts(_ => parts[0].Item2 is { } verdict ? [verdict] : [])
            )
    );

    private static readonly Gen<Func<Files>> Runs = Gen.Select(
            OneOf("a.cs", "b & c.cs"),
            Gen.Int[1, 5],
            Gen.Int[0, 2],
            OneOf("A", "B<>"),
            Verdicts,
            Sets.Array[0, 1]
        )
        .Array[1, 12]
        .Select(lines =>
            (Func<Files>)(
                () =>
                {
                    var run = new CoverageMerger<string>();
                    foreach (var (path, number, hits, owner, verdict, sets) in lines)
                        run.Add(
                            path,
                            new FileCoverage(
                                new Dictionary<int, Line>
                                {
                                    [number] = new Line(new Member("Lib", owner, "M", "()"), hits)
                                    {
                                        Verdict = hits == 0 ? verdict : null,
                                        Branches = [.. sets.Select(set => set())],
                                    },
                                }
                            )
                        );
                    return run.Take();
                }
            )
        );

    [Fact]
    public void The_merge_depends_on_neither_order_nor_grouping() => ForAll(Runs.Array[3], runs =>
        {
            var (a, b, c) = (runs[0], runs[1], runs[2]);
            Assert.Equal(Json(Merge(Merge(a(), b()), c())), Json(Merge(c(), Merge(b(), a()))));
            Assert.Equal(Json(Merge(Merge(a(), b()), c())), Json(Merge(a(), Merge(c(), b()))));
        });

    [Fact]
    public void Pruning_changes_no_covered_count() => ForAll(Runs, run =>
        {
            var measured = run().Values.SelectMany(file => file.Lines.Values).ToList();
            var totals = Totals.Of(Pruner.Prune(run(), countsHits: true).SelectMany(file => file.Lines));
            Assert.Equal(measured.Count(line => line.Hits > 0), totals.Lines.Covered);
            Assert.Equal(measured.Sum(line => line.CountedBranches?.Tally.Covered), totals.Branches.Covered);
            Assert.Equal(measured.Sum(line => line.CountedBranches?.Tally.Total), totals.RawBranches.Total);
        });

    [Fact]
    public void A_result_reads_back_equal() => ForAll(Runs.Array[2], runs =>
        {
            var written = Json(Merge(runs[0](), runs[1]()));
            var read = new CoverageMerger<string>();
            foreach (var file in Read(written).Stored!.Files)
                read.Add(file.Path, file.Coverage);
            Assert.Equal(written, Json(read.Take()));
        });

    [Fact]
    public void Cobertura_reads_back_equal_and_pruning_it_again_changes_nothing() =>
        ForAll(Runs.Where(run => run().Values.Any(file => file.Lines.Values.Any(line => line.Hits > 0))), run =>
        {
            var written = Cobertura(run());
            var read = new CoverageMerger<string>();
            var report = Read(written).Plain!;
            foreach (var file in report.Files.ToList())
                read.Add(file.Path, report.Take(file));
            Assert.Equal(written, Cobertura(read.Take()));
        });

    [Fact]
    public void Damaged_reports_are_read_or_refused_and_never_crash()
    {
        const string Coverlet =
            """{"A.dll":{"a.cs":{"A":{"V A::M()":{"Lines":{"1":1,"2":0},"Branches":[{"Line":1,"Offset":1,"EndOffset":2,"Path":0,"Ordinal":0,"Hits":1}]}}}}}""";
        var damage = Gen.Select(
            Gen.Double.Unit,
            Gen.Int[0, 12],
            OneOf("", "null", "-1", "\"", "<", "[", "{}", "99999999999", "\0", "&", "/", "7", "x")
        );
        var refused = 0;
        ForAll(
            Gen.Select(Runs, Gen.Int[0, 2], damage.Array[1, 2]),
            item =>
            {
                var text =
                    item.Item2 == 0 ? Json(item.Item1())
                    : item.Item2 == 1 ? Cobertura(item.Item1())
                    : Coverlet;
                foreach (var (where, length, insert) in item.Item3)
                {
                    var at = (int)(where * text.Length);
                    text = text[..at] + insert + text[Math.Min(text.Length, at + length)..];
                }
                var error = Record.Exception(() => Read(text));
                Assert.True(error is null or InputException, error?.ToString());
                refused += error is null ? 0 : 1;
            },
            cases: 5000
        );
        Assert.InRange(refused, 1000, 4999);
    }

    private static Gen<T> OneOf<T>(params T[] values) => Gen.Int[0, values.Length - 1].Select(index => values[index]);

    private static void ForAll<T>(Gen<T> generator, Action<T> property, int cases = 400)
    {
        var random = new PCG(stream: 1, seed: 20261);
        for (var index = 0; index < cases; index++)
            property(generator.Generate(random, null, out _));
    }

    private static Files Merge(Files first, Files second)
    {
        var both = new CoverageMerger<string>();
        foreach (var (path, file) in first.Concat(second))
            both.Add(path, file);
        return both.Take();
    }

    private static string Json(Files run) =>
        Text(stream =>
            ResultJsonWriter.Write(
                stream,
                Pruner.Prune(run, countsHits: true),
                [],
                new CoverPrune.Gating.GateResult(null, [], [], new([])) { HasAGate = false },
                new RunFacts(),
                new RulesInUse(AllRules.Names, ""),
                _ => null
            )
        );

    private static string Cobertura(Files run) =>
        Text(stream =>
            CoberturaWriter.Write(stream, Pruner.Prune(run, countsHits: true), "/", DateTimeOffset.UnixEpoch)
        );

    private static ReportFile Read(string text) =>
        ReportFile.Open(
            "report",
            () => new MemoryStream(Encoding.UTF8.GetBytes(text)),
            stream => ReportFile.Read(stream)
        );

    private static string Text(Action<Stream> write)
    {
        using var stream = new MemoryStream();
        write(stream);
        return Encoding.UTF8.GetString(stream.ToArray());
    }
}
