using System.Reflection.Metadata;

namespace CoverPrune.Code.Binaries;

/// <summary>Reads attributes straight from metadata, which is far cheaper than through a compilation.</summary>
internal static class Attributes
{
    public const string DoesNotReturn = "DoesNotReturnAttribute";

    private static readonly string[] TestEndings = ["Fact", "Theory", "TestCase", "TestCaseSource", "TestMethod"];

    public static string NameOf(MetadataReader metadata, CustomAttributeHandle attribute) =>
        NameOf(metadata, metadata.GetCustomAttribute(attribute).Constructor);

    /// <summary>Knows the attributes of the usual test frameworks, and those that are named after them.</summary>
    public static bool MarksATest(string attribute) =>
        attribute == "TestAttribute"
        || TestEndings.Any(ending => attribute.EndsWith(ending + nameof(Attribute), StringComparison.Ordinal));

    public static bool HasATest(MetadataReader metadata) =>
        metadata.CustomAttributes.Any(handle =>
            metadata.GetCustomAttribute(handle).Parent.Kind == HandleKind.MethodDefinition
            && MarksATest(NameOf(metadata, handle))
        );

    public static List<string> MethodsThatDoNotReturn(MetadataReader metadata)
    {
        var names = new List<string>();
        var constructors = new Dictionary<EntityHandle, bool>();
        foreach (var handle in metadata.CustomAttributes)
        {
            var attribute = metadata.GetCustomAttribute(handle);
            if (attribute.Parent.Kind != HandleKind.MethodDefinition)
                continue;
            if (!constructors.TryGetValue(attribute.Constructor, out var matches))
                constructors[attribute.Constructor] = matches =
                    NameOf(metadata, attribute.Constructor) == DoesNotReturn;
            if (matches)
                names.Add(
                    metadata.GetString(metadata.GetMethodDefinition((MethodDefinitionHandle)attribute.Parent).Name)
                );
        }
        return names;
    }

    private static string NameOf(MetadataReader metadata, EntityHandle handle) =>
        handle.Kind switch
        {
            HandleKind.MemberReference => NameOf(
                metadata,
                metadata.GetMemberReference((MemberReferenceHandle)handle).Parent
            ),
            HandleKind.MethodDefinition => NameOf(
                metadata,
                metadata.GetMethodDefinition((MethodDefinitionHandle)handle).GetDeclaringType()
            ),
            HandleKind.TypeDefinition => metadata.GetString(
                metadata.GetTypeDefinition((TypeDefinitionHandle)handle).Name
            ),
            _ => handle.Kind == HandleKind.TypeReference
                ? metadata.GetString(metadata.GetTypeReference((TypeReferenceHandle)handle).Name)
                : "",
        };
}
