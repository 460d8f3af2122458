using CoverPrune.Code.Binaries;
using CoverPrune.Code.Decisions;
using CoverPrune.Code.Il;
using CoverPrune.Measuring.Instrumenting.Tracking;
using CoverPrune.Model;
using CoverPrune.Platform;
using Mono.Cecil;
using Mono.Cecil.Cil;

namespace CoverPrune.Measuring.Instrumenting;

/// <summary>An assembly with probes, and with its PDB embedded, that does not know its file of hits yet.</summary>
internal sealed record Instrumented(byte[] Image, ProbeMap Map);

/// <summary>Puts probes into one assembly: at the sequence points that coverlet counts, and on the edges of outcomes.</summary>
internal sealed class Instrumenter
{
    private readonly Build build;
    private readonly ProbeInjector injector;
    private readonly List<MethodSlots> methods = [];
    private int slots;

    private Instrumenter(Build build, ProbeInjector injector) => (this.build, this.injector) = (build, injector);

    /// <param name="subject">The assembly, at best with its references beside it, and the user's filters for coverlet.</param>
    /// <param name="build">Its sources.</param>
    /// <param name="kind">What to record.</param>
    /// <param name="cache">In an incremental run, has the plans of the files that were not edited.</param>
    /// <param name="log">For coverlet's warnings.</param>
    public static Instrumented Run(MeasuredBuild subject, Build build, ProbeKind kind, Cache cache, ILog log)
    {
        var (path, filters, isMeasured) = (subject.Binary.Location, subject.Filters, subject.Role == Role.Measured);
        var coverlet = new CoverletEngine(filters, log);
        var counted = isMeasured ? ChooseWhileParsing(coverlet, path, build) : [];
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
        var attributes = new AttributeFilters(build, module, filters);
        var dropped =
            !isMeasured || filters.ExcludeByAttribute.Length == 0
                ? []
                : attributes.Unmarked(
                    new CoverletEngine(filters with { ExcludeByAttribute = "" }, log)
                        .Choose(path, build)
                        .ExceptBy(counted.Select(method => method.Token), method => method.Token)
                );
        counted.RemoveAll(attributes.IsOfAnExcludedExtension);
        // Before any probe is written, since a lambda is named after the code that refers to it.
        var ids = new MethodIds();
        var definitions = counted.ConvertAll(method => (MethodDefinition)module.LookupToken(method.Token));
        var subjects = definitions.ConvertAll(method => (method, ids.Of(method)));
        var outliner =
            kind == ProbeKind.MarksOfEachTest ? new Outliner(module, build, ids, subject.Role == Role.Tests) : null;
        var earlier = isMeasured && outliner is not null ? new PlanCache(cache, build, outliner.Shape) : null;
        var plans = ProbePlanner.Plan(build, definitions.Zip(counted), earlier);
        if (earlier is not null)
            log.Detail($"The cache had the outcomes of {Plural.Of(earlier.Reused, "file")} of {build.Binary.Name}.");
        var injector = outliner is null
            ? new ProbeInjector(module, kind == ProbeKind.Counts)
            : new TrackingInjector(module);
        var (instrumenter, ranges) = (
            new Instrumenter(build, injector),
            new Dictionary<MethodDefinition, (int, int)>()
        );
        foreach (var (method, id) in subjects)
        {
            var first = instrumenter.slots;
            injector.Begin(method, first);
            instrumenter.Add(method, id, [.. plans[method]]);
            ranges[method] = (first, instrumenter.slots - first);
        }
        return instrumenter.Finish(module, dropped, outliner?.Track(ranges, (TrackingInjector)injector));
    }

    // Coverlet works on one core, and the sources are needed next.
    private static List<CountedMethod> ChooseWhileParsing(CoverletEngine coverlet, string path, Build build) =>
        BackgroundWork
            .BesideAsync(
                () => Task.FromResult(coverlet.Choose(path, build)),
                build.Symbols.Documents,
                document => build.SourceOf(document.Handle),
                CancellationToken.None
            )
            .GetAwaiter()
            .GetResult();

    private void Add(MethodDefinition method, MethodId id, List<(MethodPart Part, ProbePlan Plan)> plans)
    {
        var probes = new ProbeWriter(method.Body, injector);
        var owner = Member.Parse(build.Binary.Name, method.DeclaringType.FullName, method.FullName);
        var code = method.Body.Instructions.ToDictionary(instruction => instruction.Offset);
        var first = methods.Count;
        foreach (var (part, plan) in plans)
        {
            foreach (var point in part.Counted)
                probes.Points[point.Offset] = slots++;
            methods.Add(
                new MethodSlots(
                    new MeasuredMethod(
                        id,
                        owner,
                        part.Document.Name,
                        [
                            .. part.Counted.Select(point => new Statement(
                                point.Offset,
                                point.StartLine,
                                point.StartColumn,
                                point.EndLine
                            )),
                        ],
                        [.. plan.Outcomes.Select(planned => planned.Outcome)]
                    ),
                    [.. part.Counted.Select(point => probes.Points[point.Offset])],
                    [.. plan.Outcomes.Select(SlotsOf)]
                )
            );
        }
        var standIns = probes.Write(
            plans
                .SelectMany(item => item.Plan.Bypasses)
                .Distinct()
                .Select(bypass => new Bypass(EdgeOf(bypass.Edge), code[bypass.Jump]))
        );
        for (var index = first; index < methods.Count; index++)
            methods[index] = methods[index].With(standIns);

        Edge EdgeOf(PlannedEdge edge) => new(code[edge.Jump], edge.Path);

        int[] SlotsOf(PlannedOutcome planned)
        {
            var (edges, own) = (
                planned.CountsPassing ? probes.Passings : probes.Edges,
                Array.ConvertAll(planned.Edges, EdgeOf)
            );
            foreach (var edge in own.Where(edge => !edges.ContainsKey(edge)))
                edges[edge] = slots++;
            return
            [
                .. own.Select(edge => edges[edge]),
                .. planned.Outcome.Statements.Select(offset => probes.Points[offset]),
            ];
        }
    }

    private Instrumented Finish(ModuleDefinition module, List<DroppedLine> dropped, Func<AssemblyOutline>? outline)
    {
        injector.Finish(slots);
        using var image = new MemoryStream();
        module.Write(image, new WriterParameters { SymbolWriterProvider = new EmbeddedPdb() });
        return new Instrumented(
            image.ToArray(),
            new ProbeMap(slots, injector.SlotSize, methods) { Dropped = dropped, Outline = outline?.Invoke() }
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
