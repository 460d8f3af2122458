using CoverPrune.Code.Binaries;
using CoverPrune.Code.Decisions;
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
    /// <param name="log">For coverlet's warnings.</param>
    public static Instrumented Run(MeasuredBuild subject, Build build, ProbeKind kind, ILog log)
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
        var plans = ProbePlanner.Plan(build, definitions.Zip(counted));
        var outliner =
            kind == ProbeKind.MarksOfEachTest ? new Outliner(module, build, ids, subject.Role == Role.Tests) : null;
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

    private void Add(MethodDefinition method, MethodId id, List<ProbePlan> plans)
    {
        var probes = new ProbeWriter(method.Body, injector);
        var owner = Member.Parse(build.Binary.Name, method.DeclaringType.FullName, method.FullName);
        var first = methods.Count;
        foreach (var plan in plans)
        {
            foreach (var point in plan.Points)
                probes.Points[point.Offset] = slots++;
            List<(MeasuredOutcome Outcome, int[] Slots)> outcomes =
            [
                .. plan.Outcomes.Select(outcome => Probe(outcome, probes)),
                .. plan.Entered.Select(entered => Probe(entered, probes)).Where(entered => entered.Slots.Length > 0),
            ];
            methods.Add(
                new MethodSlots(
                    new MeasuredMethod(
                        id,
                        owner,
                        plan.Path,
                        [
                            .. plan.Points.Select(point => new Statement(
                                point.Offset,
                                point.StartLine,
                                point.StartColumn,
                                point.EndLine
                            )),
                        ],
                        [.. outcomes.Select(item => item.Outcome)]
                    ),
                    [.. plan.Points.Select(point => probes.Points[point.Offset])],
                    [.. outcomes.Select(item => item.Slots)]
                )
            );
        }
        var standIns = probes.Write(plans.SelectMany(plan => plan.Bypasses).Distinct());
        for (var index = first; index < methods.Count; index++)
            methods[index] = methods[index].With(standIns);
    }

    private (MeasuredOutcome Outcome, int[] Slots) Probe(Outcome outcome, ProbeWriter probes)
    {
        var edges = outcome.CountsPassing ? probes.Passings : probes.Edges;
        foreach (var edge in outcome.Edges.Where(edge => !edges.ContainsKey(edge)))
            edges[edge] = slots++;
        return (
            new MeasuredOutcome(outcome.Kind, outcome.Line, outcome.Decision, outcome.Jump, []),
            [.. outcome.Edges.Select(edge => edges[edge])]
        );
    }

    // Entered code needs no probe beyond those of its statements.
    private static (MeasuredOutcome Outcome, int[] Slots) Probe(EnteredCode entered, ProbeWriter probes)
    {
        int[] offsets = [.. entered.Points.Select(point => point.Offset).Where(probes.Points.ContainsKey)];
        return (
            new MeasuredOutcome(OutcomeKind.Entered, entered.Line, entered.Decision, entered.Jump, offsets),
            Array.ConvertAll(offsets, offset => probes.Points[offset])
        );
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
