using System.Runtime.Loader;

namespace CoverPrune.Platform;

/// <summary>
/// Has the runtime load and compile, on a thread of its own, the code of this tool that the last run needed. It does so
/// while we wait for MSBuild. This affects the whole process, and works once in each.
/// </summary>
/// <remarks>
/// The runtime crashes on a damaged profile, and damages one that several processes share. So it gets a copy of its own,
/// and the cache has none meanwhile: after a crash, the next run starts without.
/// </remarks>
internal sealed class StartupProfile : IDisposable
{
    private const string Name = "profile";

    private readonly ScratchFolder folder = new();
    private readonly Cache cache;
    private readonly string key;

    /// <param name="cache">Keeps the profile from one run to the next.</param>
    /// <param name="kindOfRun">Runs of different kinds need different code.</param>
    public StartupProfile(Cache cache, object kindOfRun)
    {
        (this.cache, key) = (cache, cache.Key("startup", Environment.Version, kindOfRun));
        cache.MoveOut(key, Path.Combine(folder.Path, Name));
        AssemblyLoadContext.Default.SetProfileOptimizationRoot(folder.Path);
        AssemblyLoadContext.Default.StartProfileOptimization(Name);
    }

    public void Dispose()
    {
        // Ends the recording, and writes it.
        AssemblyLoadContext.Default.StartProfileOptimization(null);
        cache.CopyIn(key, Path.Combine(folder.Path, Name));
        folder.Dispose();
    }
}
