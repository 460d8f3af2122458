using System.Reflection;

namespace CoverPrune.Testing;

/// <summary>
/// Drives the engine of the bundled coverlet around a test run, as its own console tool does. That works for any test
/// platform and needs nothing in the user's projects. The engine has no public interface, and its VSTest collector
/// drops the engine's warnings, so this one class reaches it by reflection; the version is pinned.
/// </summary>
internal sealed class Coverlet
{
    private static readonly Assembly Engine = typeof(global::Coverlet.Core.Exceptions.CoverletException).Assembly;

    // The collector's names for the engine's parameters.
    private static readonly Dictionary<string, string> Lists = new(StringComparer.OrdinalIgnoreCase)
    {
        ["Include"] = "IncludeFilters",
        ["Exclude"] = "ExcludeFilters",
        ["ExcludeByFile"] = "ExcludedSourceFiles",
        ["ExcludeByAttribute"] = "ExcludeAttributes",
        ["IncludeDirectory"] = "IncludeDirectories",
        ["DoesNotReturnAttribute"] = "DoesNotReturnAttributes",
    };

    private readonly object coverage;

    /// <param name="testAssembly">The assemblies beside it are the ones to choose from.</param>
    /// <param name="options">The user's options for coverlet, as name=value.</param>
    /// <param name="countHits">Whether to count each hit.</param>
    /// <param name="host">Chooses the assemblies, and keeps their originals.</param>
    public Coverlet(string testAssembly, IEnumerable<string> options, bool countHits, ICoverletHost host)
    {
        var values = options
            .Select(option => option.Split('=', 2))
            .Where(pair => pair.Length == 2)
            .ToLookup(pair => pair[0].Trim(), pair => pair[1], StringComparer.OrdinalIgnoreCase);
        var parameters = New("CoverageParameters");
        foreach (var (option, parameter) in Lists)
            Set(
                parameters,
                parameter,
                values[option]
                    .SelectMany(value =>
                        value.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
                    )
                    .ToArray()
            );
        Set(parameters, "SkipAutoProps", bool.TryParse(values["SkipAutoProps"].LastOrDefault(), out var skip) && skip);
        Set(parameters, "SingleHit", !countHits);
        // The host has chosen the assemblies. The engine would skip those of a deterministic build, whose paths are mapped.
        Set(parameters, "ExcludeAssembliesWithoutSources", "None");

        var logger = Proxy.Of("Abstractions.ILogger", (method, arguments) => Log(method.Name, arguments[0], host));
        var files = New("Helpers.FileSystem");
        var paths = New("Helpers.SourceRootTranslator", logger, files);
        var helper = New(
            "Helpers.InstrumentationHelper",
            Proxy.Of("Abstractions.IProcessExitHandler", (_, _) => null),
            New("Helpers.RetryHelper"),
            files,
            logger,
            paths
        );
        var hosted = Proxy.Of("Abstractions.IInstrumentationHelper", (method, arguments) =>
            Help(method, arguments, helper, host)
        );
        coverage = New(
            "Coverage",
            testAssembly,
            parameters,
            logger,
            hosted,
            files,
            paths,
            New("Symbols.CecilSymbolHelper")
        );
    }

    public void Instrument() => Call(coverage, "PrepareModules");

    /// <summary>Reads the hits that the tests left, and gives coverlet's JSON report.</summary>
    public string Collect() =>
        (string)Call(New("Reporters.JsonReporter"), "Report", Call(coverage, "GetCoverageResult"), null)!;

    private static object? Help(MethodInfo method, object?[] arguments, object helper, ICoverletHost host)
    {
        switch (method.Name)
        {
            case "BackupOriginalModule":
                host.Save((string)arguments[0]!);
                return null;
            case "RestoreOriginalModule":
                host.Restore((string)arguments[0]!);
                return null;
        }
        var result = method.Invoke(helper, BindingFlags.DoNotWrapExceptions, null, arguments, null);
        return method.Name switch
        {
            "GetCoverableModules" => ((string[])result!).Where(host.IsCandidate).ToArray(),
            "SelectModules" => ((IEnumerable<string>)result!).Where(host.Admit).ToList(),
            _ => result,
        };
    }

    private static object? Log(string method, object? message, ICoverletHost host)
    {
        if (method is "LogWarning" or "LogError")
            host.Warn($"{message}");
        return null;
    }

    private static Type TypeOf(string name) => Engine.GetType("Coverlet.Core." + name, throwOnError: true)!;

    private static object New(string type, params object[] arguments) =>
        Activator.CreateInstance(TypeOf(type), arguments)!;

    private static void Set(object target, string property, object value) =>
        target.GetType().GetProperty(property)!.SetValue(target, value);

    private static object? Call(object target, string method, params object?[] arguments) =>
        target.GetType().GetMethod(method)!.Invoke(target, BindingFlags.DoNotWrapExceptions, null, arguments, null);

    [System.Diagnostics.CodeAnalysis.SuppressMessage(
        "Performance",
        "CA1852",
        Justification = "DispatchProxy derives from it."
    )]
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

/// <summary>The decisions that the engine leaves to us. Each module is the path of an assembly.</summary>
internal interface ICoverletHost
{
    bool IsCandidate(string module);

    /// <summary>Asked for each candidate that the user's filters let through.</summary>
    bool Admit(string module);

    void Save(string module);

    void Restore(string module);

    void Warn(string message);
}
