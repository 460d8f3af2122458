using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using CoverPrune.Code.Binaries;
using CoverPrune.Platform;
using Mono.Cecil;
using Mono.Cecil.Cil;

namespace CoverPrune.Measuring.Instrumenting;

/// <summary>A method that counts, and the IL offsets of its sequence points that do.</summary>
internal sealed record CountedMethod(int Token, IReadOnlySet<int> Offsets);

/// <summary>
/// Asks the bundled coverlet which lines count. Its engine instruments an assembly in memory, we note where it put its
/// probes, and nothing is saved. The engine has no public interface, so this one class reaches it by reflection; the
/// version is pinned.
/// </summary>
internal sealed class CoverletEngine
{
    private static readonly Assembly Engine = typeof(global::Coverlet.Core.Exceptions.CoverletException).Assembly;

    private readonly object parameters = New("CoverageParameters");
    private readonly object files = New("Helpers.FileSystem");
    private readonly object logger;
    private readonly object paths;
    private readonly object helper;
    private readonly string[] include;
    private readonly string[] exclude;
    private readonly bool skipsUnreachable;

    public CoverletEngine(CoverletFilters filters, ILog log)
    {
        logger = Proxy.Of("Abstractions.ILogger", (method, arguments) =>
        {
            // Without the stack trace that some of them end in.
            if (method.Name is "LogWarning" or "LogError")
                log.Warn(
                    $"coverlet: {string.Join(' ', $"{arguments[0]}".Split('\n', StringSplitOptions.TrimEntries).Take(2))}"
                );
            return null;
        });
        paths = New("Helpers.SourceRootTranslator", logger, files);
        var exit = Proxy.Of("Abstractions.IProcessExitHandler", (_, _) => null);
        helper = New("Helpers.InstrumentationHelper", exit, New("Helpers.RetryHelper"), files, logger, paths);
        (include, exclude) = (Valid(filters.Include), Valid(filters.Exclude));
        skipsUnreachable = filters.DoesNotReturnAttribute.Length > 0;
        Set("IncludeFilters", include);
        Set("ExcludeFilters", exclude);
        Set("ExcludedSourceFiles", CoverletFilters.Items(filters.ExcludeByFile));
        Set("ExcludeAttributes", CoverletFilters.Items(filters.ExcludeByAttribute));
        Set("DoesNotReturnAttributes", CoverletFilters.Items(filters.DoesNotReturnAttribute));
        Set("SkipAutoProps", filters.SkipAutoProps);
    }

    /// <summary>Whether the filters let the assembly at this path through at all.</summary>
    public bool Admits(string module) =>
        ((IEnumerable<string>)Call(helper, "SelectModules", (string[])[module], include, exclude)!).Any();

    /// <summary>In coverlet's order, in which the first method on a line is the one that reports list it under.</summary>
    public List<CountedMethod> Choose(string module, Build build)
    {
        // The filter for files must see where they are, also if a deterministic build has hidden that.
        foreach (var document in build.Symbols.Documents.DistinctBy(document => document.Name))
        {
            if (build.PathOf(document) is { } path && build.Locator.Sources.Full(path) is var full && File.Exists(full))
                Call(paths, "AddMappingInCache", document.Name, full);
        }

        var seen = new List<(MethodDefinition Method, (Instruction Instruction, int Offset)[] Code)>();
        var real = New("Symbols.CecilSymbolHelper");
        var noBranches = Array.CreateInstance(TypeOf("Symbols.BranchPoint"), 0);
        MethodWindow? window = null;
        var symbols = Proxy.Of("Abstractions.ICecilSymbolHelper", (method, arguments) =>
        {
            if (method.Name == "SkipNotCoverableInstruction")
                window!.MoveTo((Instruction)arguments[1]!);
            if (method.Name != "GetBranchPoints")
                return Invoke(method, real, arguments);
            var counted = (MethodDefinition)arguments[0]!;
            seen.Add(
                (counted, [.. counted.Body.Instructions.Select(instruction => (instruction, instruction.Offset))])
            );
            window = new MethodWindow(counted, mayLeap: skipsUnreachable);
            return noBranches;
        });
        var readOnly = Proxy.Of("Abstractions.IFileSystem", (_, arguments) => new ReadOnlyFile((string)arguments[0]!));
        try
        {
            Call(
                New("Instrumentation.Instrumenter", module, "", parameters, logger, helper, readOnly, paths, symbols),
                "Instrument"
            );
        }
        catch (AboutToSaveException)
        {
            // All is chosen by then.
        }
        return
        [
            .. seen.Select(item => new CountedMethod(
                    item.Method.MetadataToken.ToInt32(),
                    item.Code.Where(place => IsProbe(place.Instruction.Previous))
                        .Select(place => place.Offset)
                        .ToHashSet()
                ))
                .Where(method => method.Offsets.Count > 0),
        ];
    }

    /// <summary>Finds an assembly's references as the engine does: beside it, in the frameworks, and in packages.</summary>
    public IAssemblyResolver ResolverFor(string module)
    {
        var resolver = (BaseAssemblyResolver)New("Instrumentation.NetstandardAwareAssemblyResolver", module, logger);
        resolver.AddSearchDirectory(Path.GetDirectoryName(module));
        return resolver;
    }

    private static bool IsProbe(Instruction? instruction) =>
        instruction?.Operand is MethodReference { DeclaringType.Namespace: Binary.TrackerNamespace };

    private static Type TypeOf(string name) => Engine.GetType("Coverlet.Core." + name, throwOnError: true)!;

    private static object New(string type, params object[] arguments) =>
        Activator.CreateInstance(TypeOf(type), arguments)!;

    private static object? Call(object target, string method, params object?[] arguments) =>
        Invoke(target.GetType().GetMethod(method)!, target, arguments);

    private static object? Invoke(MethodInfo method, object target, object?[] arguments) =>
        method.Invoke(target, BindingFlags.DoNotWrapExceptions, null, arguments, null);

    private string[] Valid(string list) =>
        Array.FindAll(CoverletFilters.Items(list), filter => Call(helper, "IsValidFilterExpression", filter) is true);

    private void Set(string property, object value) =>
        parameters.GetType().GetProperty(property)!.SetValue(parameters, value);

    private sealed class AboutToSaveException : Exception;

    // Cecil asks this before it writes the assembly or its PDB.
    private sealed class ReadOnlyFile(string path)
        : FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite)
    {
        public override bool CanWrite => throw new AboutToSaveException();
    }

    [SuppressMessage("Performance", "CA1852", Justification = "DispatchProxy derives from it.")]
    private class Proxy : DispatchProxy
    {
        private Func<MethodInfo, object?[], object?> handle = null!;

        public static Proxy Of(string contract, Func<MethodInfo, object?[], object?> handle)
        {
            var proxy = (Proxy)Create(TypeOf(contract), typeof(Proxy));
            proxy.handle = handle;
            return proxy;
        }

        protected override object? Invoke(MethodInfo? targetMethod, object?[]? args) => handle(targetMethod!, args!);
    }
}
