using System.Reflection.Metadata;

namespace CoverPrune.Code.Binaries;

/// <summary>Reads attributes straight from metadata, which is far cheaper than through a compilation.</summary>
internal static class Attributes
{
    public const string DoesNotReturn = "DoesNotReturnAttribute";

    public static string NameOf(MetadataReader metadata, CustomAttributeHandle attribute) =>
        NameOf(metadata, metadata.GetCustomAttribute(attribute).Constructor);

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
