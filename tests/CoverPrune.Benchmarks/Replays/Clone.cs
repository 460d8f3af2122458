using System.Diagnostics;

namespace CoverPrune.Benchmarks.Replays;

/// <summary>A clone of the repository that holds a target, with a cache of its own. The repository itself is only read.</summary>
internal sealed class Clone
{
    private readonly Bench bench;

    public Clone(Bench bench, string target)
    {
        var repository = Bench
            .Execute(Path.GetDirectoryName(target)!, "git", "rev-parse", "--show-toplevel")
            .Output.Trim();
        (this.bench, Target) = (bench, Path.GetRelativePath(repository, target));
        Folder = bench[$"clone-{Guid.NewGuid():N}"];
        Bench.Execute(repository, "git", "clone", "--quiet", ".", Folder);
    }

    public string Folder { get; }

    /// <summary>Relative to the folder.</summary>
    public string Target { get; }

    public string Cache => Folder + "-cache";

    public string Json => Folder + ".json";

    /// <summary>The tool on the target, with its report outside the clone.</summary>
    public string[] Command(params string[] arguments) =>
        [bench.Tool, Target, "--output", Folder + ".xml", .. arguments];

    public string Git(params string[] arguments) => Bench.Execute(Folder, ["git", .. arguments]).Output.Trim();

    public Verdict Run(params string[] arguments)
    {
        File.Delete(Json);
        var watch = Stopwatch.StartNew();
        using var process = Bench.Start(Folder, Command(["--json", Json, .. arguments]), Cache);
        var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        process.WaitForExit();
        return new Verdict(process.ExitCode, watch.Elapsed.TotalSeconds, error.Result + output.Result, Json);
    }

    /// <summary>That of the last run, for one that does not end with its process.</summary>
    public Verdict LastReport() => new(0, 0, "", Json);

    /// <summary>A run in which all tests must pass.</summary>
    public Verdict Pass(params string[] arguments) =>
        Run(arguments) is var verdict && verdict.ExitCode is 0 or 2
            ? verdict
            : throw new WorkFailedException(verdict.Text);
}
