using CoverPrune.Code.Binaries;
using CoverPrune.Measuring.Instrumenting;
using CoverPrune.Measuring.Projects;
using CoverPrune.Platform;

namespace CoverPrune.Measuring.Running;

/// <summary>Applies the user's filters for coverlet to the projects that no test has loaded. Those of all tests must agree.</summary>
/// <param name="filters">Those of each test project, also of one that this run leaves to another shard.</param>
/// <param name="assemblies">With the builds that were instrumented in case a test loads them.</param>
/// <param name="log">For coverlet's warnings.</param>
internal sealed class UntestedFilters(IReadOnlyList<CoverletFilters> filters, AssemblyResults assemblies, ILog log)
{
    private readonly Lazy<List<CoverletEngine>> engines = new(() =>
        [.. filters.Select(set => new CoverletEngine(set, log))]
    );

    public bool LeaveOut(Project project) => !engines.Value.Exists(engine => engine.Admits(project.Output));

    public bool LeaveOut(Build build, string path) =>
        filters.Count == 1
        && build.HasCodeIn(path)
        && assemblies.Instrumented.FirstOrDefault(item => item.Build.Binary.Id == build.Binary.Id) is { } spare
        && !spare.Map.Methods.Exists(slots => slots.Method.Path == build.DocumentOf(path)!.Name)
        && assemblies.DroppedFrom(build).All(dropped => dropped.Path != path);
}
