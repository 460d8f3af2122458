using CoverPrune.Code.Binaries;
using CoverPrune.Measuring.Instrumenting;

namespace CoverPrune.Measuring.Reusing;

/// <summary>What the traces of all test assemblies cover, and which tests cover a line.</summary>
/// <param name="code">The methods as they are now.</param>
/// <param name="projects">The traces of each test assembly, of which no method has changed.</param>
internal sealed class Coverage(
    TrackedCode code,
    IReadOnlyList<(MethodTable Table, IReadOnlyList<Trace> Traces)> projects
)
{
    private readonly Lazy<Dictionary<TrackedAssembly, List<string[]>?[]>> owners = new(() =>
        OwnersBySlot(code, projects)
    );

    /// <summary>As ordinary probes would have recorded them.</summary>
    public IEnumerable<AssemblyHits> Hits()
    {
        var hits = code.Assemblies.ToDictionary(
            assembly => assembly.Key,
            assembly => new byte[assembly.Made.Map.Slots]
        );
        foreach (var (table, traces) in projects)
        {
            foreach (
                var (place, slots) in Footprint.Union(
                    traces.Where(trace => !trace.IsDoubtful).Select(trace => trace.Code)
                )
            )
            {
                var (assembly, method) = code[table.NumberAt(place)];
                foreach (var slot in Footprint.SlotsIn(slots))
                    hits[assembly.Key][method.FirstSlot + slot] = 1;
            }
        }
        return code
            .Assemblies.Where(assembly => assembly.Build.Role == Role.Measured)
            .Select(assembly => new AssemblyHits(assembly.Build, assembly.Made.Map, hits[assembly.Key]));
    }

    /// <summary>The tests that ran each line of a file. A line within a statement has those of that statement.</summary>
    public Func<int, IEnumerable<string>> TestsIn(string path, BuildIndex builds)
    {
        var statements = (
            from assembly in code.Assemblies
            let document = builds.Of(assembly.Build.Binary)?.DocumentOf(path)
            from slots in assembly.Made.Map.Methods
            where slots.Method.Path == document?.Name
            from statement in slots.Method.Statements.Zip(slots.Statements)
            from line in Enumerable.Range(statement.First.Line, statement.First.LastLine - statement.First.Line + 1)
            select (Line: line, Starts: line == statement.First.Line, Assembly: assembly, Slot: statement.Second)
        ).ToLookup(item => item.Line);
        return line =>
            statements[line]
                .Where(item => item.Starts == statements[line].Any(other => other.Starts))
                .SelectMany(item => owners.Value[item.Assembly][item.Slot] ?? [])
                .SelectMany(names => names);
    }

    private static Dictionary<TrackedAssembly, List<string[]>?[]> OwnersBySlot(
        TrackedCode code,
        IEnumerable<(MethodTable Table, IReadOnlyList<Trace> Traces)> projects
    )
    {
        var owners = code.Assemblies.ToDictionary(
            assembly => assembly,
            assembly => new List<string[]>?[assembly.Made.Map.Slots],
            (IEqualityComparer<TrackedAssembly>)ReferenceEqualityComparer.Instance
        );
        foreach (var (table, traces) in projects)
        {
            foreach (var trace in traces.Where(trace => trace is { IsDoubtful: false, ServesAll: false }))
            {
                var names = Array.ConvertAll(trace.Owners, TrackedAssembly.Shown);
                foreach (var (place, slots) in Footprint.Read(trace.Code))
                {
                    var (assembly, method) = code[table.NumberAt(place)];
                    var own = owners[assembly];
                    foreach (var slot in Footprint.SlotsIn(slots))
                        (own[method.FirstSlot + slot] ??= []).Add(names);
                }
            }
        }
        return owners;
    }
}
