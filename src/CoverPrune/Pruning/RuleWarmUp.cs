using CoverPrune.Code.Binaries;
using CoverPrune.Code.Sources;
using CoverPrune.Pruning.Analysis;
using CoverPrune.Pruning.Rules;

namespace CoverPrune.Pruning;

/// <summary>
/// The part of judging that needs no coverage, and so can be done while tests run: parsing a build, reading its
/// types and its IL, and having the runtime load and compile Roslyn's binder, by running the rules on a sample.
/// </summary>
internal sealed class RuleWarmUp(VerdictCache cache)
{
    private static readonly SourceFile Sample = new(
        "Sample.cs",
        """
        using System;
        namespace Sample;
        public sealed record Result<T>(T? Value, string? Error) { public bool IsFailure => Error is not null; }
        public sealed class Job(Func<int, Result<int>> step)
        {
            static Result<T> Fail<T>(string error) => new(default, error);
            bool TryStep(int value) => !step(value).IsFailure;
            public bool TryRun() { if (!TryStep(0)) return false; return true; }
            public Result<int> Run(int[] values)
            {
                foreach (var value in values)
                {
                    var result = step(value);
                    if (result.IsFailure)
                        return Fail<int>($"At {value}: {result.Error}");
                }
                try { return step(0); }
                catch (Exception error) { Console.Error.WriteLine(error); throw; }
            }
        }
        """
    );

    private readonly Lazy<FileRegions> sample = new(JudgeSample);

    /// <summary>With an empty cache, as in most CI jobs, it is certain from the start that Roslyn will be needed.</summary>
    public void Start()
    {
        if (cache.IsEmpty)
            _ = sample.Value;
    }

    public void Prepare(Build build)
    {
        if (cache.Knows(build) || !build.StaysInMemory)
            return;
        ThrowingCalls.NamesIn(build);
        Implementations.HeirsIn(build);
        build.Binary.ReadMethods();
        _ = sample.Value;
    }

    private static FileRegions JudgeSample()
    {
        var build = new SampleSet();
        var source = build.Parse(Sample);
        return AllRules.Find(
            new BoundFile(build, source, new RuleContext(new RuleSettings(), _ => true)),
            [source.Root.Span]
        );
    }

    private sealed class SampleSet : SourceSet
    {
        public override IReadOnlyList<string>? Defines => [];

        protected override IEnumerable<SourceFile> FindFiles() => [Sample];

        protected override IEnumerable<(Library, string[])> FindLibraries() => [];
    }
}
