using System.Diagnostics;
using System.Text.Json.Nodes;

namespace CoverPrune.Benchmarks;

/// <summary>Processes that run one after another in a folder, and count as one piece of work.</summary>
internal sealed record Work(string Name, string Folder, params string[][] Commands)
{
    /// <summary>Runs before each timing, outside it.</summary>
    public Action? Prepare { get; init; }

    /// <summary>Where the tool keeps its cache, if not where all other work does.</summary>
    public string? Cache { get; init; }

    /// <summary>Texts that the output must hold, so that a fast wrong answer does not count.</summary>
    public string[] Expected { get; init; } = [];
}

/// <summary>A command failed or gave a wrong result, so its time means nothing.</summary>
internal sealed class WorkFailedException(string message) : Exception(message);

/// <summary>The memory is the peak of the started process alone, without its children.</summary>
internal sealed record Timing(double Seconds, double MiB)
{
    /// <summary>The seconds of each round, if this is their median.</summary>
    public double[] Rounds { get; init; } = [];
}

/// <summary>A folder with the packed tool and its peers installed, and the means to time them.</summary>
internal sealed class Bench : IDisposable
{
    private const string CacheVariable = "XDG_CACHE_HOME";

    private readonly DirectoryInfo folder;
    private readonly bool isKept;

    /// <param name="kept">A folder to use and to leave behind, such as for a profiler.</param>
    /// <param name="tool">The command to measure, if it is not to be packed from this checkout.</param>
    public Bench(string? kept, string? tool)
    {
        isKept = kept is not null;
        folder = kept is null ? Directory.CreateTempSubdirectory("coverprune-bench-") : Directory.CreateDirectory(kept);
        Console.WriteLine(
            $"{Environment.ProcessorCount} cores, {System.Runtime.InteropServices.RuntimeInformation.OSDescription}, .NET {Environment.Version}"
        );
        Environment.SetEnvironmentVariable(CacheVariable, this["cache"]);
        Environment.SetEnvironmentVariable("DOTNET_COVERAGE_TELEMETRY_OPTOUT", "1");
        Tool = tool ?? InstallOurs("tools");
        var versions = JsonNode.Parse(File.ReadAllText(Path.Combine(Repository, "dotnet-tools.json")))!["tools"]!;
        foreach (var peer in new[] { "dotnet-reportgenerator-globaltool", "dotnet-coverage" })
            Install("tools", peer, "--version", (string)versions[peer]!["version"]!);
    }

    public static string Repository { get; } = FindRepository(AppContext.BaseDirectory);

    public string Tool { get; }

    public string this[string name] => Path.GetFullPath(name, folder.FullName);

    /// <summary>Runs the works in turn, once to warm up and then for each round, and gives the medians.</summary>
    public static Timing[] Compare(int rounds, params Work[] works)
    {
        var timings = Enumerable
            .Range(0, rounds + 1)
            .Select(_ => works.Select(Time).ToArray())
            .ToList()
            .Skip(1)
            .ToList();
        var medians = works
            .Select(
                (_, index) =>
                    new Timing(
                        Median(timings.Select(round => round[index].Seconds)),
                        Median(timings.Select(round => round[index].MiB))
                    )
                    {
                        Rounds = [.. timings.Select(round => round[index].Seconds)],
                    }
            )
            .ToArray();
        foreach (var (work, median) in works.Zip(medians))
            Console.WriteLine(
                $"  {work.Name, -52} {median.Seconds, 7:0.000} s {median.MiB, 6:0} MiB   {median.Rounds.Min():0.00} to {median.Rounds.Max():0.00} s"
            );
        return medians;
    }

    public static void Judge(string what, double value, double limit) =>
        Console.WriteLine($"  => {what}: {value:0.00}, at most {limit}: {(value <= limit ? "met" : "NOT MET")}");

    public static (string Output, double MiB) Execute(string folder, params string[] command) =>
        Execute(folder, command, cache: null);

    /// <summary>With its output and its errors on pipes.</summary>
    public static Process Start(string folder, string[] command, string? cache)
    {
        var start = new ProcessStartInfo(command[0], command[1..])
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        if (cache is not null)
            start.Environment[CacheVariable] = cache;
        return Process.Start(start)!;
    }

    public static double Median(IEnumerable<double> values) =>
        values.Order().ToList() is [_, ..] sorted ? sorted[sorted.Count / 2] : 0;

    private static (string Output, double MiB) Execute(string folder, string[] command, string? cache)
    {
        using var process = Start(folder, command, cache);
        var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        var peak = 0L;
        while (!process.WaitForExit(25))
            peak = Math.Max(peak, PeakMemory(process));
        return process.ExitCode == 0
            ? (error.Result + output.Result, peak / 1048576.0)
            : throw new WorkFailedException(
                $"{string.Join(' ', command)} ended with {process.ExitCode}:\n{output.Result}{error.Result}"
            );
    }

    public string Write(string name, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(this[name])!);
        File.WriteAllText(this[name], text);
        return this[name];
    }

    /// <summary>Packs the tool, installs it in a folder of this name, and gives its command.</summary>
    public string InstallOurs(string name, params string[] packing)
    {
        Execute(Repository, ["dotnet", "pack", "src/CoverPrune", "--output", this[$"{name}-package"], .. packing]);
        Install(name, "CoverPrune", "--source", this[$"{name}-package"]);
        return this[$"{name}/coverprune"];
    }

    public void Empty(string name) => Directory.CreateDirectory(this[name]).Delete(recursive: true);

    public void Dispose()
    {
        if (isKept)
            return;
        // Git marks its objects as read-only, and Windows then refuses to delete them.
        foreach (var file in folder.EnumerateFiles("*", SearchOption.AllDirectories).Where(file => file.IsReadOnly))
            file.IsReadOnly = false;
        folder.Delete(recursive: true);
    }

    private void Install(string name, params string[] package) =>
        Execute(Repository, ["dotnet", "tool", "install", .. package, "--tool-path", this[name]]);

    private static Timing Time(Work work)
    {
        work.Prepare?.Invoke();
        var watch = Stopwatch.StartNew();
        var results = work.Commands.Select(command => Execute(work.Folder, command, work.Cache)).ToList();
        var timing = new Timing(watch.Elapsed.TotalSeconds, results.Max(result => result.MiB));
        return
            work.Expected.FirstOrDefault(text => !results[^1].Output.Contains(text, StringComparison.Ordinal))
                is { } missing
            ? throw new WorkFailedException($"{work.Name} did not print '{missing}':\n{results[^1].Output}")
            : timing;
    }

    private static long PeakMemory(Process process)
    {
        try
        {
            process.Refresh();
            return Math.Max(process.PeakWorkingSet64, process.WorkingSet64);
        }
        catch (InvalidOperationException)
        {
            // It has just ended.
            return 0;
        }
    }

    private static string FindRepository(string folder) =>
        File.Exists(Path.Combine(folder, "CoverPrune.sln")) ? folder : FindRepository(Path.GetDirectoryName(folder)!);
}
