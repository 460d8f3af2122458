using System.Collections.Concurrent;
using Palmmedia.ReportGenerator.Core.Logging;

namespace CoverPrune.Platform;

/// <summary>
/// ReportGenerator has one logger for the whole process, which writes to the console unless it is replaced before any
/// other use.
/// </summary>
internal static class ReportGeneratorLog
{
    private static readonly Lazy<ConcurrentQueue<string>> Queue = new(() =>
    {
        var errors = new ConcurrentQueue<string>();
        LoggerFactory.Configure((_, message) => errors.Enqueue(message));
        LoggerFactory.VerbosityLevel = VerbosityLevel.Error;
        return errors;
    });

    /// <summary>Gives the place where its errors go from now on.</summary>
    public static ConcurrentQueue<string> Capture() => Queue.Value;
}
