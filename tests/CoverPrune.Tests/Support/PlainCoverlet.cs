using System.Reflection;

namespace CoverPrune.Tests.Support;

/// <summary>Coverlet with its own recorder, as users run it without us.</summary>
internal static class PlainCoverlet
{
    /// <summary>Runs the test application, and writes coverlet's JSON.</summary>
    public static async Task RunAsync(QuickSolution solution, string tests, string report)
    {
        var logger = DispatchProxy.Create(TypeOf("Abstractions.ILogger"), typeof(Silent));
        var exit = DispatchProxy.Create(TypeOf("Abstractions.IProcessExitHandler"), typeof(Silent));
        var files = New("Helpers.FileSystem");
        var paths = New("Helpers.SourceRootTranslator", logger, files);
        var helper = New("Helpers.InstrumentationHelper", exit, New("Helpers.RetryHelper"), files, logger, paths);
        var coverage = New(
            "Coverage",
            solution.Output(tests),
            New("CoverageParameters"),
            logger,
            helper,
            files,
            paths,
            New("Symbols.CecilSymbolHelper")
        );
        Call(coverage, "PrepareModules");
        await solution.ExecuteAsync("dotnet", solution.Output(tests));
        solution.Write(
            report,
            (string)Call(New("Reporters.JsonReporter"), "Report", Call(coverage, "GetCoverageResult"), null)!
        );
    }

    private static Type TypeOf(string name) =>
        Type.GetType($"Coverlet.Core.{name}, coverlet.core", throwOnError: true)!;

    private static object New(string type, params object[] arguments) =>
        Activator.CreateInstance(TypeOf(type), arguments)!;

    private static object? Call(object target, string method, params object?[] arguments) =>
        target.GetType().GetMethod(method)!.Invoke(target, arguments);

    [System.Diagnostics.CodeAnalysis.SuppressMessage(
        "Performance",
        "CA1852",
        Justification = "DispatchProxy derives from it."
    )]
    private class Silent : DispatchProxy
    {
        protected override object? Invoke(MethodInfo? targetMethod, object?[]? args) => null;
    }
}
