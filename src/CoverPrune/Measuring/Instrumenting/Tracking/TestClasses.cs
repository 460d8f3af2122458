using CoverPrune.Code.Binaries;
using CoverPrune.Recorder;
using Mono.Cecil;

namespace CoverPrune.Measuring.Instrumenting.Tracking;

/// <summary>
/// Finds the tests of an assembly by their attributes. One that is not found here is never left out of a run, so a miss
/// only costs time.
/// </summary>
internal sealed class TestClasses
{
    private static readonly string[] BeyondTheClass =
    [
        "Assembly",
        "Module",
        "Before",
        "After",
        "Global",
        "Definition",
        "SetUpFixture",
    ];

    private readonly ModuleDefinition module;
    private readonly HashSet<TypeDefinition> declaring;
    private readonly HashSet<TypeDefinition> instantiated;

    public TestClasses(ModuleDefinition module)
    {
        this.module = module;
        Tests =
        [
            .. module
                .GetTypes()
                .Where(type => !type.IsValueType)
                .SelectMany(type => type.Methods)
                .Where(method =>
                    method.HasBody
                    && method.CustomAttributes.Any(attribute => Attributes.MarksATest(attribute.AttributeType.Name))
                ),
        ];
        declaring = [.. Tests.Select(method => method.DeclaringType)];
        instantiated =
        [
            .. module.GetTypes().Where(type => AndBases(type).Any(declaring.Contains)).SelectMany(AndBases),
        ];
    }

    public HashSet<MethodDefinition> Tests { get; }

    public bool Retries =>
        module
            .GetTypeReferences()
            .Any(type =>
                type.Name.Contains("Retry", StringComparison.Ordinal)
                && type.Name.EndsWith(nameof(Attribute), StringComparison.Ordinal)
            );

    public static bool IsExplicit(MethodDefinition test) =>
        test
            .CustomAttributes.Concat(test.DeclaringType.CustomAttributes)
            .Any(attribute => attribute.AttributeType.Name == "ExplicitAttribute");

    public static string SourcesOf(MethodDefinition test) =>
        string.Join(
            '\n',
            test.CustomAttributes.Concat(test.Parameters.SelectMany(parameter => parameter.CustomAttributes))
                .Where(attribute =>
                    attribute.AttributeType.Name.Split('`')[0]
                        is "MemberDataAttribute"
                            or "ClassDataAttribute"
                            or "DynamicDataAttribute"
                            or "TestCaseSourceAttribute"
                            or "ValueSourceAttribute"
                )
                .Select(Shapes.Of)
        );

    /// <summary>Whether the shape of this class matters only to its own tests, and to those that run its code.</summary>
    public bool StandsAlone(TypeDefinition type) =>
        declaring.Contains(type)
        && !AndBases(type).Skip(1).Any(declaring.Contains)
        && !type
            .CustomAttributes.Concat(type.Methods.Except(Tests).SelectMany(method => method.CustomAttributes))
            .Any(attribute =>
                BeyondTheClass.Any(word => attribute.AttributeType.Name.Contains(word, StringComparison.Ordinal))
            );

    /// <summary>Null for the program's entry, within which the whole runner works.</summary>
    public ScopeKind? ScopeOf(MethodDefinition method) =>
        Tests.Contains(method) ? ScopeKind.Test
        : method.HasThis && instantiated.Contains(method.DeclaringType) ? ScopeKind.Instance
        : MethodIds.HomeOf(method.DeclaringType) == module.EntryPoint?.DeclaringType ? null
        : ScopeKind.Support;

    private static IEnumerable<TypeDefinition> AndBases(TypeDefinition type)
    {
        for (var current = type; current is not null; current = current.BaseType?.GetElementType() as TypeDefinition)
            yield return current;
    }
}
