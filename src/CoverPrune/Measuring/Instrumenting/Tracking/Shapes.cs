using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using Mono.Cecil;
using AssemblyInformationalVersionAttribute = System.Reflection.AssemblyInformationalVersionAttribute;

namespace CoverPrune.Measuring.Instrumenting.Tracking;

/// <summary>
/// Writes down what reflection can see of an assembly, a type or a method, but for the code. Test assemblies leave out
/// nullability, since the compiler moves those attributes about when a test is added.
/// </summary>
internal static partial class Shapes
{
    /// <summary>
    /// Its name, its version and its own attributes, without what follows from the commit: the hash, and the count of
    /// commits that tools such as MinVer put before it, as in <c>1.2.0-alpha.0.7+4f2a…</c>.
    /// </summary>
    public static string LabelOf(ModuleDefinition module, string commit)
    {
        var label = Join([
            module.Assembly.FullName,
            .. module.Assembly.CustomAttributes.Select(attribute =>
                attribute.AttributeType.Name == nameof(AssemblyInformationalVersionAttribute) && commit.Length > 0
                    ? CountOfCommits().Replace($"{attribute.ConstructorArguments[0].Value}", "")
                    : Of(attribute)
            ),
        ]);
        return commit.Length > 0 ? label.Replace(commit, "", StringComparison.Ordinal) : label;
    }

    /// <summary>Without its types and its label.</summary>
    public static string Of(ModuleDefinition module) =>
        Join([
            module.Architecture,
            module.Attributes,
            module.EntryPoint?.FullName,
            Marks(module, true),
            .. module.ExportedTypes.Select(type => $"{type.FullName} {type.Scope}"),
            .. module.Resources.Select(resource =>
                $"{resource.Name} {resource.Attributes} {Convert.ToHexString(SHA256.HashData((resource as EmbeddedResource)?.GetResourceData() ?? []))}"
            ),
        ]);

    /// <param name="type">Its fields and properties count in their order, which serializers follow.</param>
    /// <param name="methods">Those of its methods that count.</param>
    /// <param name="withNullability">Whether that counts.</param>
    public static string Of(TypeDefinition type, IEnumerable<MethodDefinition> methods, bool withNullability) =>
        Join([
            type.FullName,
            type.Attributes,
            type.BaseType,
            type.PackingSize,
            type.ClassSize,
            Marks(type, withNullability),
            Generics(type, withNullability),
            .. type.Interfaces.Select(contract => contract.InterfaceType.FullName + Marks(contract, withNullability)),
            .. type.Fields.Select(field =>
                Join([
                    field.FullName,
                    field.Attributes,
                    field.Constant,
                    field.Offset,
                    field.MarshalInfo?.NativeType,
                    Convert.ToHexString(field.InitialValue),
                    Marks(field, withNullability),
                ])
            ),
            .. type.Properties.Select(property => property.FullName + Marks(property, withNullability)),
            .. type.Events.Select(item => item.FullName + Marks(item, withNullability)),
            .. methods.Select(method => Of(method, withNullability)).Order(StringComparer.Ordinal),
        ]);

    public static string Of(MethodDefinition method, bool withNullability) =>
        Join([
            method.FullName,
            method.Attributes,
            method.ImplAttributes,
            method.PInvokeInfo is { } native ? $"{native.Module.Name} {native.EntryPoint} {native.Attributes}" : "",
            Marks(method, withNullability),
            Marks(method.MethodReturnType, withNullability),
            Generics(method, withNullability),
            .. method.Overrides,
            .. method.Parameters.Select(parameter =>
                Join([
                    parameter.Name,
                    parameter.Attributes,
                    parameter.Constant,
                    parameter.MarshalInfo?.NativeType,
                    Marks(parameter, withNullability),
                ])
            ),
        ]);

    /// <summary>Its type and its arguments, as they are stored. To decode those would take the assemblies of their enums.</summary>
    public static string Of(CustomAttribute attribute) =>
        // xunit.v3 has the compiler pass each test's file and line.
        $"{attribute.Constructor.FullName} {SourcePlace().Replace(Encoding.Latin1.GetString(attribute.GetBlob()), attribute.AttributeType.Name is "FactAttribute" or "TheoryAttribute" || attribute.AttributeType.Name.EndsWith("TestMethodAttribute", StringComparison.Ordinal) ? "" : "$0")}";

    [GeneratedRegex(@"(?<=\.cs)....", RegexOptions.Singleline)]
    private static partial Regex SourcePlace();

    [GeneratedRegex(@"(?<=-[^+]*\.)\d+(?=\+)")]
    private static partial Regex CountOfCommits();

    private static string Join(IEnumerable<object?> parts) =>
        string.Join('\n', parts.Select(part => Convert.ToString(part, CultureInfo.InvariantCulture)));

    private static string Generics(IGenericParameterProvider owner, bool withNullability) =>
        Join(
            owner.GenericParameters.Select(parameter =>
                Join([
                    parameter.Name,
                    parameter.Attributes,
                    Marks(parameter, withNullability),
                    .. parameter.Constraints.Select(constraint => constraint.ConstraintType),
                ])
            )
        );

    // Those of an async method or an iterator belong to its code.
    private static string Marks(ICustomAttributeProvider owner, bool withNullability) =>
        !owner.HasCustomAttributes
            ? ""
            : Join(
                owner
                    .CustomAttributes.Where(attribute =>
                        attribute.AttributeType.Name
                            is not (
                                "AsyncStateMachineAttribute"
                                or "IteratorStateMachineAttribute"
                                or "AsyncIteratorStateMachineAttribute"
                                or "DebuggerStepThroughAttribute"
                            )
                        && (
                            withNullability
                            || attribute.AttributeType.Name is not ("NullableAttribute" or "NullableContextAttribute")
                        )
                    )
                    .Select(Of)
            );
}
