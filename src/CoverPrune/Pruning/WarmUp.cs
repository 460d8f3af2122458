using CoverPrune.Analysis;
using CoverPrune.Binaries;
using CoverPrune.Sources;

namespace CoverPrune.Pruning;

/// <summary>
/// Most of the time of a small solution's pruning goes into compiling Roslyn itself. Running the rules on a sample gets
/// that done while MSBuild leaves a core idle.
/// </summary>
internal sealed class WarmUp : SourceSet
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

    public override IReadOnlyList<string>? Defines => [];

    public static FileRegions Run()
    {
        var build = new WarmUp();
        var source = build.Parse(Sample);
        return RuleSet.Find(
            new BoundFile(build, source, new RuleContext(new RuleSettings(), _ => true)),
            [source.Root.Span]
        );
    }

    protected override IEnumerable<SourceFile> FindFiles() => [Sample];

    protected override IEnumerable<(Library, string[])> FindLibraries() => [];
}
