using CoverPrune.Code.Binaries;
using CoverPrune.Model;
using CoverPrune.Platform;
using Mono.Cecil;

namespace CoverPrune.Measuring.Instrumenting.Tracking;

/// <summary>Makes the outline of an assembly, and has each of its methods report that it runs.</summary>
internal sealed class Outliner
{
    private readonly ModuleDefinition module;
    private readonly Binary binary;
    private readonly TestClasses? tests;
    private readonly bool isCSharp;
    private readonly List<TypeDefinition> types;
    private readonly Dictionary<string, string> alone;
    private readonly List<(MethodDefinition Method, MethodOutline Outline)> methods;

    /// <summary>Reads the code, before it gets its probes.</summary>
    public Outliner(ModuleDefinition module, Build build, MethodIds ids, bool isTest)
    {
        (this.module, binary) = (module, build.Binary);
        isCSharp = build.Symbols.Options.GetValueOrDefault("language") == "C#";
        tests = isTest && isCSharp ? new TestClasses(module) : null;
        types = [.. module.GetTypes().Skip(1).Where(type => !IsBoilerplate(type))];
        var withCode = types.SelectMany(type => type.Methods).Where(method => method.HasBody).ToList();
        var keys = new CallKeys(withCode);
        methods = withCode.ConvertAll(method => (method, OutlineOf(method, ids.Of(method), keys)));
        var shapes = types.Where(type => !MethodIds.IsMade(type)).ToDictionary(type => type, ShapeOf);
        alone = shapes
            .Where(shape => tests?.StandsAlone(shape.Key) == true)
            .ToDictionary(shape => shape.Key.FullName, shape => Fingerprint.Exact(shape.Value));
        // The names that other compilers make are not known here, so any change counts as one of the shape.
        string[] parts = isCSharp
            ?
            [
                Shapes.Of(module),
                .. shapes
                    .Where(type => !alone.ContainsKey(type.Key.FullName))
                    .Select(type => type.Value)
                    .Order(StringComparer.Ordinal),
            ]
            : [binary.Essence];
        Shape = Fingerprint.Exact(string.Join('\0', parts));
    }

    /// <summary>As in the outline.</summary>
    public string Shape { get; }

    /// <param name="slots">The first slot and the number of slots of each method that has got probes.</param>
    /// <param name="injector">That of those probes.</param>
    /// <returns>Gives the outline once the assembly is written, and its methods have their new tokens.</returns>
    public Func<AssemblyOutline> Track(
        IReadOnlyDictionary<MethodDefinition, (int First, int Size)> slots,
        TrackingInjector injector
    )
    {
        // With the probes, so that an equal hash also means that each slot stands for the same.
        var code = new CodeHash(module);
        var hashes = methods
            .GroupBy(item => (item.Outline.Type, item.Outline.Member))
            .ToDictionary(
                parts => parts.Key,
                parts =>
                    code.Of(
                        parts
                            .OrderBy(part => part.Outline.Name.Length)
                            .ThenBy(part => part.Outline.Name, StringComparer.Ordinal)
                            .Select(part => part.Method),
                        alone.GetValueOrDefault(parts.Key.Type, "")
                    )
            );

        var (outlines, found) = (new List<MethodOutline>(), new List<(MethodDefinition Method, TestOutline Test)>());
        foreach (var (method, outline) in methods)
        {
            var (first, size) = slots.GetValueOrDefault(method);
            if (tests?.Tests.Contains(method) == true)
                found.Add(
                    (
                        method,
                        new TestOutline(
                            outlines.Count,
                            Token: 0,
                            Fingerprint.Exact(
                                Shapes.Of(method, withNullability: false) + alone.GetValueOrDefault(outline.Type)
                            )[..32],
                            TestClasses.SourcesOf(method),
                            TestClasses.IsExplicit(method)
                        )
                    )
                );
            injector.Track(method, outlines.Count, size, tests?.ScopeOf(method));
            outlines.Add(
                outline with
                {
                    Hash = hashes[(outline.Type, outline.Member)],
                    FirstSlot = first,
                    Size = size,
                }
            );
        }
        var label = Fingerprint.Exact(Shapes.LabelOf(module, binary.Commit));
        var retries = tests?.Retries == true;
        return () =>
            new AssemblyOutline(
                label,
                Shape,
                outlines,
                found.ConvertAll(item => item.Test with { Token = item.Method.MetadataToken.ToInt32() }),
                retries
            );
    }

    // Anonymous types, constant data and the like follow from the code that uses them.
    private static bool IsBoilerplate(TypeDefinition type) =>
        type.IsNested
            ? IsBoilerplate(type.DeclaringType)
            : type.Name.StartsWith("<>", StringComparison.Ordinal)
                || type.Name.StartsWith("<PrivateImplementationDetails>", StringComparison.Ordinal);

    private MethodOutline OutlineOf(MethodDefinition method, MethodId id, CallKeys keys)
    {
        var facts = new MethodFacts(method);
        return new MethodOutline(
            id.Type,
            isCSharp ? id.Name : $"{id.Name} {method.MetadataToken}",
            Hash: "",
            FirstSlot: 0,
            Size: 0,
            facts.Traits,
            keys.Of(method),
            CallKeys.Of(method.Body.Instructions, method.DeclaringType),
            CallKeys.Of(facts.RunOnce, method.DeclaringType),
            facts.Uses,
            facts.Fills
        );
    }

    private string ShapeOf(TypeDefinition type) =>
        Shapes.Of(
            type,
            type.Methods.Where(method => !MethodIds.IsPart(method) && tests?.Tests.Contains(method) != true),
            withNullability: tests is null
        );
}
