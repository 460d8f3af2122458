using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using CoverPrune.Code.Binaries;
using CoverPrune.Code.Decisions;
using CoverPrune.Code.Il;
using CoverPrune.Model;
using CoverPrune.Platform;
using Mono.Cecil;
using Mono.Cecil.Cil;
using MethodDefinition = Mono.Cecil.MethodDefinition;
using ModuleDefinition = Mono.Cecil.ModuleDefinition;

namespace CoverPrune.Measuring.Instrumenting;

/// <summary>An assembly with probes, and with its PDB embedded, that does not know its file of hits yet.</summary>
internal sealed record Instrumented(byte[] Image, ProbeMap Map);

/// <summary>Puts probes into one assembly: at the sequence points that coverlet counts, and on the edges of outcomes.</summary>
internal sealed class Instrumenter
{
    private readonly Build build;
    private readonly ProbeInjector injector;
    private readonly List<Member> members = [];
    private readonly Dictionary<DocumentHandle, FileLayout> files = [];
    private readonly Dictionary<int, int> shared = [];
    private int slots;

    private Instrumenter(Build build, ProbeInjector injector) => (this.build, this.injector) = (build, injector);

    /// <param name="path">A copy of the assembly, with its PDB and at best its references beside it.</param>
    /// <param name="build">Its sources.</param>
    /// <param name="filters">The user's, for coverlet.</param>
    /// <param name="countsHits">Whether to record how often each line ran.</param>
    /// <param name="log">For coverlet's warnings.</param>
    public static Instrumented Run(string path, Build build, CoverletFilters filters, bool countsHits, ILog log)
    {
        var coverlet = new CoverletEngine(filters, log);
        var counted = coverlet.Choose(path, build);
        using var resolver = coverlet.ResolverFor(path);
        using var module = ModuleDefinition.ReadModule(
            path,
            new ReaderParameters
            {
                ReadSymbols = true,
                InMemory = true,
                AssemblyResolver = resolver,
                MetadataResolver = new AbsentEnums(resolver),
            }
        );
        var dropped = (
            filters.KeepingCompilerMade() is { } wider ? new CoverletEngine(wider, log).Choose(path, build) : []
        )
            .ExceptBy(counted.Select(method => method.Token), method => method.Token)
            .Where(method => IsHandWritten((MethodDefinition)module.LookupToken(method.Token)))
            .SelectMany(method =>
                build.Symbols.MethodAt(method.Token).Points.Where(point => method.Offsets.Contains(point.Offset))
            )
            .Select(point => new DroppedLine(MetadataTokens.GetRowNumber(point.Document) - 1, point.StartLine))
            .ToList();
        var instrumenter = new Instrumenter(build, new ProbeInjector(module, countsHits));
        foreach (var method in counted)
            instrumenter.Add((MethodDefinition)module.LookupToken(method.Token), method);
        return instrumenter.Finish(module, dropped);
    }

    // The compiler marks the accessors and record members that it writes, and under names of its own what it only moves.
    // The constructor of a record goes with the accessors on its line.
    private static bool IsHandWritten(MethodDefinition method) =>
        method.Name.StartsWith('<')
        || (
            !method.IsConstructor
            && method.CustomAttributes.All(attribute => attribute.AttributeType.Name != "CompilerGeneratedAttribute")
        );

    private void Add(MethodDefinition method, CountedMethod counted)
    {
        var points = build.Symbols.MethodAt(counted.Token);
        var probes = new ProbeWriter(method.Body, injector);
        members.Add(Member.Parse(build.Binary.Name, method.DeclaringType.FullName, method.FullName));
        IReadOnlyDictionary<Edge, Route> routes = new Dictionary<Edge, Route>();
        foreach (
            var document in points
                .Points.Where(point => counted.Offsets.Contains(point.Offset))
                .GroupBy(point => point.Document)
        )
        {
            if (!files.TryGetValue(document.Key, out var file))
                files[document.Key] = file = new FileLayout(build.Symbols.DocumentAt(document.Key).Name);
            foreach (var point in document)
                file.AddPoint(point, members.Count - 1, probes.Points[point.Offset] = slots++);
            var decides = method.Body.Instructions.Any(ControlFlow.IsJump);
            var code = new MethodCode(
                points,
                () => method.Body,
                document.Key,
                decides ? build.SourceOf(document.Key) : null
            );
            AddEntries(code, probes, file);
            if (decides)
                routes = AddOutcomes(new MethodOutcomes(code), probes, file);
        }
        probes.Write(routes);
        foreach (var (slot, other) in probes.Shared)
            shared[slot] = other;
    }

    private static void AddEntries(MethodCode code, ProbeWriter probes, FileLayout file)
    {
        foreach (var entry in EnteredCode.In(code))
        {
            int[] own =
            [
                .. entry
                    .Points.Select(point => probes.Points.GetValueOrDefault(point.Offset, -1))
                    .Where(slot => slot >= 0),
            ];
            if (own.Length > 0)
                file.AddEntry(entry.Line, new OutcomeProbes(entry.Decision, entry.Jump, own));
        }
    }

    private IReadOnlyDictionary<Edge, Route> AddOutcomes(MethodOutcomes outcomes, ProbeWriter probes, FileLayout file)
    {
        foreach (var (line, decision, jump, edges) in outcomes.All)
        {
            foreach (var edge in edges.Where(edge => !probes.Edges.ContainsKey(edge)))
                probes.Edges[edge] = slots++;
            file.AddOutcome(line, new OutcomeProbes(decision, jump, [.. edges.Select(edge => probes.Edges[edge])]));
        }
        return outcomes.Graph.Routes;
    }

    private Instrumented Finish(ModuleDefinition module, List<DroppedLine> dropped)
    {
        injector.Finish(slots);
        using var image = new MemoryStream();
        module.Write(image, new WriterParameters { SymbolWriterProvider = new EmbeddedPdb() });
        return new Instrumented(
            image.ToArray(),
            new ProbeMap(slots, injector.SlotSize, members, [.. files.Values.Select(file => file.Finish())])
            {
                Dropped = dropped,
                Shared = shared,
            }
        );
    }

    // Cecil's own wants the name of a file, which a stream does not have.
    private sealed class EmbeddedPdb : ISymbolWriterProvider
    {
        public ISymbolWriter GetSymbolWriter(ModuleDefinition module, string fileName) =>
            new EmbeddedPortablePdbWriterProvider().GetSymbolWriter(module, module.Name);

        public ISymbolWriter GetSymbolWriter(ModuleDefinition module, Stream symbolStream) =>
            throw new NotSupportedException();
    }
}
