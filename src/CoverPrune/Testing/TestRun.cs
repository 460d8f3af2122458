using System.Text;
using CoverPrune.Formats;
using CoverPrune.Platform;
using CoverPrune.Sources;

namespace CoverPrune.Testing;

/// <summary>One test assembly, run under coverlet.</summary>
/// <param name="project">The test project.</param>
/// <param name="command">How to run it.</param>
/// <param name="measured">The file names of the assemblies to measure.</param>
/// <param name="session">The run that it is part of.</param>
/// <param name="measurement">Receives the report.</param>
internal sealed class TestRun(
    Project project,
    TestCommand command,
    IReadOnlySet<string> measured,
    TestSession session,
    Measurement measurement
) : ICoverletHost
{
    private readonly Dictionary<string, BinaryBuild?> builds = [];
    private readonly List<string> warnings = [];
    private Originals originals = null!;

    /// <summary>The measured assemblies that lie beside the tests.</summary>
    public HashSet<string> Offered { get; } = [];

    /// <summary>Those that the user's filters let through, and that the engine did not report on all the same.</summary>
    public HashSet<string> Lost { get; } = [];

    public bool RanMeasuredCode { get; private set; }

    /// <summary>Gives the runner's output if a test failed.</summary>
    public async Task<string?> RunAsync(CancellationToken cancellation)
    {
        try
        {
            using (originals = await Originals.AcquireAsync(project.OutputFolder, session.Log, cancellation))
            using (session.Log.Step($"Testing {project.Title}"))
                return await MeasureAsync(cancellation);
        }
        catch (Exception error) when (InputException.IsFileError(error))
        {
            throw new InputException($"{project.Title} wrote no coverage report: {error.Message}", error);
        }
    }

    private async Task<string?> MeasureAsync(CancellationToken cancellation)
    {
        foreach (var name in measured)
            Originals.Recover(Path.Combine(project.OutputFolder, name));
        var coverlet = new Coverlet(
            project.Output,
            [.. project.CoverletOptions, .. command.Settings.CoverletOptions, .. session.Arguments.Coverlet],
            session.Options.CountHits,
            this
        );
        using (session.Log.Step($"Instrumenting for {project.Title}", quiet: true))
            coverlet.Instrument();
        var result = await session.DotnetAsync(command.Call(), cancellation);
        // Also after a failure, since this deletes the files of hits.
        using var step = session.Log.Step($"Collecting from {project.Title}", quiet: true);
        var report = CoverletJsonReader.Read(new MemoryStream(Encoding.UTF8.GetBytes(coverlet.Collect())));
        if (!command.Passed(result))
        {
            // The .NET host prints this address in any language when it has no runtime for a program.
            return result.AllText.Contains("aka.ms/dotnet/app-launch-failed", StringComparison.Ordinal)
                ? throw new InputException(
                    $"{project.Title} wrote no coverage report, since it could not start. Install its runtime, or choose another with -- -f <framework>.\n{result.AllText}"
                )
                : result.AllText;
        }
        Lost.UnionWith(builds.Keys.Except(report.Assemblies));
        foreach (var warning in warnings)
            session.Log.Warn($"{project.Title}: coverlet: {warning}");
        measurement.Add(report, (file, location, lines) =>
        {
            RanMeasuredCode |= lines.Lines.Values.Any(line => line.Hits > 0);
            return new Origin(file.Assembly, location.Path, builds.GetValueOrDefault(file.Assembly));
        });
        return null;
    }

    bool ICoverletHost.IsCandidate(string module) =>
        measured.Contains(Path.GetFileName(module)) && Offered.Add(Path.GetFileNameWithoutExtension(module));

    bool ICoverletHost.Admit(string module)
    {
        Originals.Recover(module);
        var binary = Binary.Read(module);
        if (binary is { IsInstrumented: true })
            throw new InputException(
                $"{module} is still instrumented by a coverage run that was cut short, and would give wrong numbers. Build again, without --no-build."
            );
        var name = Path.GetFileNameWithoutExtension(module);
        builds[name] = measurement.Builds.Add(module, binary);
        return true;
    }

    void ICoverletHost.Save(string module) => originals.Save(module);

    void ICoverletHost.Restore(string module) => Originals.Restore(module);

    // Without the stack trace that some of them end in.
    void ICoverletHost.Warn(string message) =>
        warnings.Add(string.Join(' ', message.Split('\n', StringSplitOptions.TrimEntries).Take(2)));
}
