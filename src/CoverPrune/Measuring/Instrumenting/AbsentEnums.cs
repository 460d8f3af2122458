using Mono.Cecil;

namespace CoverPrune.Measuring.Instrumenting;

/// <summary>
/// To write a constant of an enum, Cecil looks up that enum, whose assembly may have existed at compile time only. All
/// it wants is the underlying type, which the constant itself tells.
/// </summary>
internal sealed class AbsentEnums(IAssemblyResolver assemblies) : MetadataResolver(assemblies)
{
    public override TypeDefinition Resolve(TypeReference type)
    {
        try
        {
            return base.Resolve(type) ?? StandIn(type);
        }
        catch (Exception error) when (error.GetBaseException() is AssemblyResolutionException)
        {
            return StandIn(type);
        }
    }

    private static TypeDefinition StandIn(TypeReference type)
    {
        var (module, types) = (type.Module, type.Module.GetTypes().ToList());
        var constants = types
            .SelectMany(owner => owner.Fields, (_, field) => (Type: field.FieldType, field.Constant))
            .Concat(
                types
                    .SelectMany(owner => owner.Methods)
                    .SelectMany(
                        method => method.Parameters,
                        (_, parameter) => (Type: parameter.ParameterType, parameter.Constant)
                    )
            );
        // The type may be nullable, or passed by reference.
        var value = constants
            .FirstOrDefault(item =>
                item.Constant is not null && item.Type.FullName.Split('<', '>', '&', ' ').Contains(type.FullName)
            )
            .Constant;
        var underlying = (TypeReference)
            typeof(TypeSystem).GetProperty((value ?? 0).GetType().Name)!.GetValue(module.TypeSystem)!;
        return new TypeDefinition(
            type.Namespace,
            type.Name,
            TypeAttributes.Sealed,
            new TypeReference("System", "Enum", module, module.TypeSystem.CoreLibrary)
        )
        {
            Fields = { new FieldDefinition("value__", FieldAttributes.Public, underlying) },
        };
    }
}
