using System.Text;
using CoverPrune.Platform;
using Mono.Cecil;
using Mono.Cecil.Cil;

namespace CoverPrune.Measuring.Instrumenting;

/// <summary>Adds our fields and methods to an assembly. All go into the <c>&lt;Module&gt;</c> type, which reflection does not list.</summary>
internal sealed class ModuleCode(ModuleDefinition module)
{
    /// <summary>Each run writes its own settings over this text, so a process needs nothing from its environment.</summary>
    public static readonly string Placeholder = "CoverPrune: the file of hits".PadRight(1024);

    private TypeDefinition Home => module.Types[0];

    /// <summary>An instrumented assembly that runs with these settings.</summary>
    public static byte[] With(string settings, byte[] image)
    {
        if (settings.Length > Placeholder.Length)
            throw new InputException($"The path of the temporary folder is too long: {settings}");
        byte[] copy = [.. image];
        var place = image.AsSpan().IndexOf(Encoding.Unicode.GetBytes(Placeholder));
        Encoding.Unicode.GetBytes(settings.PadRight(Placeholder.Length), copy.AsSpan(place));
        return copy;
    }

    /// <summary>Runs this ahead of any initializer that the module has itself.</summary>
    public void Initialize(Instruction[] setUp)
    {
        // Every probe names this type, and architecture tests allow a layer its own namespace and System. The runtime
        // knows the type by its row, whatever it is called.
        Home.Namespace = nameof(System);
        var initializer = Home.Methods.FirstOrDefault(method => method.Name == ".cctor");
        if (initializer is null)
        {
            initializer = AddMethod(".cctor", module.TypeSystem.Void);
            initializer.Attributes |= MethodAttributes.SpecialName | MethodAttributes.RTSpecialName;
            initializer.Body.Instructions.Add(Instruction.Create(OpCodes.Ret));
        }
        foreach (var (index, instruction) in setUp.Index())
            initializer.Body.Instructions.Insert(index, instruction);
    }

    /// <summary>Read-only, so that optimized code has its value as a constant.</summary>
    public FieldDefinition AddField(string name, TypeReference? type = null)
    {
        var field = new FieldDefinition(
            name,
            FieldAttributes.Assembly | FieldAttributes.Static | FieldAttributes.InitOnly,
            type ?? module.TypeSystem.IntPtr
        );
        Home.Fields.Add(field);
        return field;
    }

    public MethodDefinition AddMethod(string name, TypeReference result)
    {
        var method = new MethodDefinition(
            name,
            MethodAttributes.Private | MethodAttributes.Static | MethodAttributes.HideBySig,
            result
        );
        Home.Methods.Add(method);
        return method;
    }

    /// <summary>Copies the methods of a class of the tool, and gives the copies by their names.</summary>
    public Dictionary<string, MethodDefinition> Copy(Type runtime)
    {
        using var tool = ModuleDefinition.ReadModule(runtime.Assembly.Location);
        // Importing then finds each type's assembly among the references that the module has already.
        var core = (AssemblyNameReference)module.TypeSystem.CoreLibrary;
        foreach (var reference in tool.AssemblyReferences)
            (reference.Name, reference.Version, reference.Culture, reference.PublicKeyToken, reference.IsRetargetable) =
                (core.Name, core.Version, core.Culture, core.PublicKeyToken, core.IsRetargetable);
        var originals = tool.GetType(runtime.FullName).Methods;
        var copies = originals.ToDictionary(
            method => method.Name,
            method => AddMethod($"<CoverPrune>{method.Name}", module.ImportReference(method.ReturnType))
        );
        foreach (var original in originals)
            Copy(original, copies[original.Name], copies);
        return copies;
    }

    private void Copy(MethodDefinition original, MethodDefinition copy, Dictionary<string, MethodDefinition> copies)
    {
        copy.Body.InitLocals = true;
        foreach (var parameter in original.Parameters)
            copy.Parameters.Add(new ParameterDefinition(module.ImportReference(parameter.ParameterType)));
        foreach (var local in original.Body.Variables)
            copy.Body.Variables.Add(new VariableDefinition(module.ImportReference(local.VariableType)));
        foreach (var instruction in original.Body.Instructions)
        {
            instruction.Operand = instruction.Operand switch
            {
                MethodDefinition own => copies[own.Name],
                MethodReference method => module.ImportReference(method),
                FieldReference field => module.ImportReference(field),
                TypeReference type => module.ImportReference(type),
                var other => other,
            };
            copy.Body.Instructions.Add(instruction);
        }
        foreach (var handler in original.Body.ExceptionHandlers)
        {
            handler.CatchType = handler.CatchType is { } caught ? module.ImportReference(caught) : null;
            copy.Body.ExceptionHandlers.Add(handler);
        }
    }
}
