using CoverPrune.Measuring.Instrumenting;
using CoverPrune.Measuring.Instrumenting.Tracking;

namespace CoverPrune.Measuring.Reusing;

/// <summary>An assembly that records for each test. In the logs, its methods count from <c>FirstMethod</c>.</summary>
internal sealed record TrackedAssembly(MeasuredBuild Build, Instrumented Made, int FirstMethod)
{
    /// <summary>The same from one build to the next, and different for two frameworks.</summary>
    public string Key { get; } =
        $"{Build.Binary.Name} in {Build.Copies.Select(copy => Path.GetDirectoryName(copy.Path)).Min(StringComparer.Ordinal)}";

    public AssemblyOutline Outline => Made.Map.Outline!;

    /// <summary>Its tests, by the names that records give them.</summary>
    public Dictionary<string, TestOutline> Tests => field ??= Outline.Tests.DistinctBy(NameOf).ToDictionary(NameOf);

    /// <summary>Such as <c>CartTests.Adds</c>, for one of those names.</summary>
    public static string Shown(string test) =>
        test.Split("::") is var parts
            ? $"{parts[0].Split('.')[^1].Replace('/', '.')}.{parts[1].Split('(', '`')[0]}"
            : test;

    public string NameOf(TestOutline test) =>
        $"{Outline.Methods[test.Method].Type}::{Outline.Methods[test.Method].Name}";
}

/// <summary>The methods of all assemblies of an incremental run, as they are now.</summary>
internal sealed class TrackedCode
{
    private readonly List<(TrackedAssembly Assembly, MethodOutline Method)> methods = [];
    private readonly Dictionary<(string, string, string), int> numbers = [];

    public TrackedCode(IEnumerable<(MeasuredBuild Build, Instrumented Made)> builds)
    {
        foreach (var (build, made) in builds)
        {
            Assemblies.Add(new TrackedAssembly(build, made, methods.Count));
            foreach (var method in Assemblies[^1].Outline.Methods)
            {
                numbers[(Assemblies[^1].Key, method.Type, method.Name)] = methods.Count;
                methods.Add((Assemblies[^1], method));
            }
        }
    }

    public List<TrackedAssembly> Assemblies { get; } = [];

    public int Count => methods.Count;

    /// <summary>By its number in the logs.</summary>
    public (TrackedAssembly Assembly, MethodOutline Method) this[int number] => methods[number];

    /// <summary>Null if the method is gone, or its code has changed.</summary>
    public int? NumberOf(KnownMethod known) =>
        numbers.TryGetValue((known.Assembly, known.Outline.Type, known.Outline.Name), out var number)
        && methods[number].Method.Hash == known.Outline.Hash
            ? number
            : null;

    public byte[] ImageOf(TrackedAssembly assembly, string logs) =>
        TrackingInjector.RecordingTo(logs, Count, assembly.FirstMethod, assembly.Made.Image);
}
