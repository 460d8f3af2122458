using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace CoverPrune.Pruning.Analysis;

/// <summary>Knows logging calls by their symbols: a method that is merely named like one may do anything.</summary>
internal static class Logging
{
    private static readonly string[] Levels =
    [
        "Verbose",
        "Trace",
        "Debug",
        "Info",
        "Warn",
        "Error",
        "Fatal",
        "Write",
        "Log",
        "ForContext",
    ];

    private const string Logger = "Microsoft.Extensions.Logging.ILogger";

    private static readonly HashSet<string> OtherLoggers =
    [
        "Serilog.ILogger",
        "Serilog.Log",
        "Serilog.Core.Logger",
        "NLog.ILogger",
        "NLog.ILoggerBase",
        "NLog.Logger",
        "log4net.ILog",
    ];

    /// <summary>Whether this calls or reads a member of a logger, and does nothing else.</summary>
    public static bool AsksALogger(IOperation? test, BoundFile code) =>
        SymbolNames.FullName(
            (
                (test as IInvocationOperation)?.TargetMethod ?? (test as IMemberReferenceOperation)?.Member
            )?.ContainingType
        )
            is var type
        && (type == Logger || OtherLoggers.Contains(type))
        && test!.ChildOperations.All(part => SideEffects.None(part, code));

    public static bool IsLogging(IInvocationOperation call, BoundFile code) =>
        IsKnown(call, code.Settings)
        || (
            ExtensionMembers.AsStatic(call.TargetMethod)
                is { IsStatic: true, ReturnsVoid: true, Parameters: [var first, ..] } wrapper
            && SymbolNames.FullName(first.Type) == Logger
            && SideEffects.NoneIn(wrapper, code, part =>
                part is IInvocationOperation inner && IsKnown(inner, code.Settings)
            ) == true
        );

    private static bool IsKnown(IInvocationOperation call, RuleSettings settings)
    {
        var method = call.TargetMethod;
        return settings.LoggingMethods.Contains(method)
            || method
                .GetAttributes()
                .Any(attribute =>
                    SymbolNames.FullName(attribute.AttributeClass)
                    == "Microsoft.Extensions.Logging.LoggerMessageAttribute"
                )
            || SymbolNames.FullName(method.ContainingType) switch
            {
                // What LoggerMessage.Define gives.
                "System.Action" => method.Parameters is [var logger, .., var error]
                    && SymbolNames.FullName(logger.Type) == Logger
                    && Values.IsException(error.Type)
                    && call.Instance is IFieldReferenceOperation { Field: { IsStatic: true, IsReadOnly: true } },
                Logger or "Microsoft.Extensions.Logging.LoggerExtensions" => StartsWith(
                    method.Name,
                    "Log",
                    "IsEnabled"
                ),
                var type when OtherLoggers.Contains(type) => StartsWith(method.Name, Levels),
                "System.Diagnostics.Debug" or "System.Diagnostics.Trace" => StartsWith(
                    method.Name,
                    "Write",
                    "Print",
                    "Trace",
                    "Assert",
                    "Fail"
                ),
                "System.Diagnostics.Activity" => method.Name is "SetStatus" or "AddException",
                "System.IO.TextWriter" => method.Name is "Write" or "WriteLine"
                    && call.Instance is IPropertyReferenceOperation { Property: var stream }
                    && SymbolNames.FullName(stream) == "System.Console.Error",
                _ => false,
            };
    }

    private static bool StartsWith(string name, params string[] starts) =>
        starts.Any(start => name.StartsWith(start, StringComparison.Ordinal));
}
