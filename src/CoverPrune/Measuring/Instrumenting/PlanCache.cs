using System.Collections.Concurrent;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using CoverPrune.Code.Binaries;
using CoverPrune.Platform;

namespace CoverPrune.Measuring.Instrumenting;

/// <summary>
/// Keeps the plans of an assembly file by file, so that an edit of one method does not have all the others bound again.
/// What a statement decides follows from its text, its IL and the types in it. So a file keeps its plans as long as its
/// text and its IL are the same, and no declaration or global using of the assembly has changed.
/// </summary>
internal sealed partial class PlanCache
{
    private readonly ConcurrentDictionary<string, ProbePlan[]> now = new();
    private readonly Dictionary<string, ProbePlan[]> earlier;
    private readonly Cache cache;
    private readonly Build build;
    private readonly string key;

    /// <param name="cache">Has one entry for the assembly.</param>
    /// <param name="build">Its sources.</param>
    /// <param name="declarations">A hash of all its declarations, with their constants.</param>
    public PlanCache(Cache cache, Build build, string declarations)
    {
        (this.cache, this.build) = (cache, build);
        key = cache.Key(
            "plans",
            [
                build.Binary.Location,
                declarations,
                .. build.Symbols.Options.Select(option => $"{option}"),
                .. build.Symbols.References().Select(reference => reference.Name),
                .. build.Files.Where(file => GlobalUsing().IsMatch(file.Content)).Select(file => file.Content),
                // Types are bound against the sources on disk, which with --no-build may be newer.
                .. build.Files.Where(file => !build.IsCurrent(file)).Select(file => file.Content),
                build.Files.Count,
            ]
        );
        earlier = cache.Find(key, ProbePlanContext.Default.Files) ?? [];
    }

    public int Reused => now.Keys.Count(earlier.ContainsKey);

    /// <summary>One for each part. Only those of a C# file that is on disk as it was compiled are kept.</summary>
    public ProbePlan[] GetOrAdd(Document document, IEnumerable<MethodPart> parts, Func<ProbePlan[]> plan)
    {
        if (build.FileOf(document) is null)
            return plan();
        var text = new StringBuilder(document.Name).Append(Convert.ToHexString(document.Hash));
        foreach (var part in parts)
        {
            text.Append('\n').AppendJoin(',', part.Counted.Select(point => point.Offset));
            foreach (var point in part.All.Points)
                text.Append(CultureInfo.InvariantCulture, $" {point.Offset}:{point.StartLine}:{point.StartColumn}");
            foreach (var instruction in part.Body.Instructions)
                text.Append(instruction.OpCode.Name)
                    .Append((instruction.Operand as Mono.Cecil.Cil.Instruction)?.Offset);
        }
        var file = Fingerprint.Exact(text.ToString());
        return now[file] = earlier.GetValueOrDefault(file) ?? plan();
    }

    /// <summary>The entry then holds the files of this build alone, so that it does not grow.</summary>
    public void Save() => cache.Put(key, now.ToDictionary(), ProbePlanContext.Default.Files);

    [GeneratedRegex(@"\bglobal\s+using\b")]
    private static partial Regex GlobalUsing();
}
