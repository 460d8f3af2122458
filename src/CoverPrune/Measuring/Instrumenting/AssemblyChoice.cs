using CoverPrune.Code.Binaries;
using CoverPrune.Measuring.Borrowing;
using CoverPrune.Platform;

namespace CoverPrune.Measuring.Instrumenting;

/// <summary>A file that holds a measured assembly. One that is not <c>BesideTests</c> counts only if its code runs.</summary>
internal sealed record AssemblyCopy(string Path, bool BesideTests);

/// <summary>Why an assembly is instrumented. An incremental run must also know which tests ran the code that does not count.</summary>
internal enum Role
{
    Measured,
    Filtered,
    Tests,
}

/// <summary>One build of an assembly under one set of filters, with all its copies.</summary>
internal sealed record MeasuredBuild(Binary Binary, CoverletFilters Filters, IReadOnlyList<AssemblyCopy> Copies)
{
    public Role Role { get; init; }

    public bool IsBesideTests => Copies.Any(copy => copy.BesideTests);
}

/// <summary>Which of the user's assemblies to instrument for some tests, and under which filters.</summary>
/// <param name="Builds">Those to instrument.</param>
/// <param name="Unreadable">Files beside the tests that are no assemblies.</param>
/// <param name="Filtered">Those beside tests whose filters for coverlet leave them out whole.</param>
internal sealed record AssemblyChoice(
    List<MeasuredBuild> Builds,
    List<NotInstrumented> Unreadable,
    List<Binary> Filtered
)
{
    private const int CopiesAtATime = 64;

    /// <param name="binaries">They are only read.</param>
    /// <param name="filters">Those of the tests that are about to run, by their output folders.</param>
    /// <param name="log">For coverlet's warnings.</param>
    /// <param name="cancellation">Ends the reading.</param>
    public static AssemblyChoice Of(
        UserBinaries binaries,
        IReadOnlyDictionary<string, CoverletFilters> filters,
        ILog log,
        CancellationToken cancellation
    )
    {
        var engines = filters.Values.Distinct().ToDictionary(set => set, set => new CoverletEngine(set, log));
        var found = Read(binaries, filters.ContainsKey, cancellation);
        var chosen = new List<(Found Found, Binary Binary, CoverletFilters Filters, Role Role)>();
        var unreadable = new List<NotInstrumented>();
        var filtered = new List<Binary>();
        // The builds of this run, each with the copy that is best to instrument.
        var builds = found
            .Where(item =>
                item.Binary is { IsInstrumented: false }
                && (item.Copy.BesideTests || binaries.Outputs.Contains(item.Copy.Path))
            )
            .OrderByDescending(item => (item.Binary!.Symbols is not null, item.Copy.BesideTests))
            .ToLookup(item => item.Binary!.Id);
        foreach (var item in found.OrderByDescending(item => item.Copy.BesideTests))
        {
            var path = item.Copy.Path;
            var best = item.Binary is { } binary ? builds[binary.Id].FirstOrDefault()?.Binary : null;
            if (binaries.IsOfTests(path))
            {
                Track(item, best, Role.Tests);
                continue;
            }
            // A folder that belongs to no tests is shared by all, and so has the filters of the first that measure it.
            var candidates = Paths.Upward(path).Select(filters.GetValueOrDefault).FirstOrDefault(set => set is not null)
                is { } own
                ? [own]
                : chosen
                    .Where(other => other.Binary == best && other.Role == Role.Measured)
                    .Select(other => other.Filters)
                    .Concat(engines.Keys);
            if (candidates.FirstOrDefault(set => engines[set].Admits(path)) is not { } admitting)
            {
                if (item is { Copy.BesideTests: true, Binary: { } refused })
                    filtered.Add(refused);
                Track(item, best, Role.Filtered);
                continue;
            }
            if (item is { Copy.BesideTests: true, Binary.IsInstrumented: true })
                throw new InputException(
                    $"{path} is still instrumented by a coverage run that was cut short, and would give wrong numbers. Build again, without --no-build."
                );
            if (best is not null)
                chosen.Add((item, best, admitting, Role.Measured));
            else if (item.Copy.BesideTests)
                unreadable.Add(
                    new NotInstrumented(
                        Path.GetFileNameWithoutExtension(path),
                        null,
                        $"{path} cannot be read as an assembly"
                    )
                );
        }
        var measured = chosen
            .GroupBy(item => (item.Binary, item.Filters, item.Role), item => item.Found.Copy)
            .Select(copies => new MeasuredBuild(copies.Key.Binary, copies.Key.Filters, [.. copies])
            {
                Role = copies.Key.Role,
            });
        return new([.. measured], unreadable, filtered);

        void Track(Found item, Binary? best, Role role)
        {
            if (binaries.IncludesTests && best is not null)
                chosen.Add((item, best, CoverletFilters.Parse([]), role));
        }
    }

    // A shared library lies beside every test project. Of copies that are alike, only the first stays in memory.
    private static List<Found> Read(UserBinaries binaries, Func<string, bool> hasTests, CancellationToken cancellation)
    {
        var first = new Dictionary<(string, string, bool, bool, bool), Binary>();
        return
        [
            .. binaries
                .Copies.Chunk(CopiesAtATime)
                .SelectMany(some => some.Zip(Workers.Map(some, Binary.Read, cancellation), FoundAt)),
        ];

        Found FoundAt(string path, Binary? binary)
        {
            var copy = new AssemblyCopy(path, hasTests(Path.GetDirectoryName(path)!));
            if (binary is null)
                return new Found(copy, null);
            var kind = (
                binary.Name,
                binary.Checksum,
                binary.Symbols is null,
                copy.BesideTests,
                binaries.Outputs.Contains(path)
            );
            return new Found(copy, first[kind] = first.GetValueOrDefault(kind, binary));
        }
    }

    private sealed record Found(AssemblyCopy Copy, Binary? Binary);
}
