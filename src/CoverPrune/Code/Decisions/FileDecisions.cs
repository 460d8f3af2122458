using CoverPrune.Code.Binaries;
using CoverPrune.Code.Il;
using CoverPrune.Code.Sources;
using CoverPrune.Model;
using Microsoft.CodeAnalysis;
using Document = CoverPrune.Code.Binaries.Document;

namespace CoverPrune.Code.Decisions;

/// <summary>The methods that one build has in one source file, and their outcomes, each worked out when first needed.</summary>
internal sealed class FileDecisions(Build build, Document document, ParsedSource? source, RazorSource? razor = null)
{
    private readonly Binary binary = build.Binary;
    private readonly Dictionary<MethodCode, MethodOutcomes> outcomes = [];

    public IReadOnlyList<MethodCode> Methods =>
        field ??= [
            .. binary
                .Symbols!.MethodsIn(document)
                .Select(method => new MethodCode(method, () => binary.BodyOf(method.Token), document.Handle, source)
                {
                    Razor = razor,
                }),
        ];

    private Dictionary<MethodId, MethodCode> ById => field ??= Methods.ToDictionary(IdOf);

    private SemanticModel Model => field ??= build.ModelOf(source ?? razor!.Generated);

    /// <summary>Null if it has no code in this file.</summary>
    public MethodCode? Find(MethodId id) => ById.GetValueOrDefault(id);

    public MethodId IdOf(MethodCode method) => binary.IdOf(method.Token);

    public MethodOutcomes OutcomesOf(MethodCode method) =>
        outcomes.TryGetValue(method, out var known)
            ? known
            : outcomes[method] = new MethodOutcomes(method, () => Model);
}
