using CoverPrune.Model;
using CoverPrune.Platform;

namespace CoverPrune.Measuring.Loading;

/// <summary>What one loaded file says besides its lines.</summary>
/// <param name="Facts">Those of its run.</param>
/// <param name="Paths">The files that a stored result has lines of.</param>
/// <param name="Outdated">Those of them whose sources have changed since.</param>
internal sealed record LoadedReport(RunFacts Facts, IReadOnlySet<string> Paths, IReadOnlyList<string> Outdated)
{
    /// <summary>Those of a stored result's gaps that still hold.</summary>
    public IEnumerable<KeyValuePair<(string Path, int Line), string>> Labels { get; init; } = [];
}

/// <summary>Another report may make up for what a run lacks, but shards must come out as one run would.</summary>
internal sealed class MergedFacts(IReadOnlyList<LoadedReport> parts, Measurement measurement)
{
    public RunFacts Merge()
    {
        List<Unmeasured> unmeasured =
        [
            .. parts
                .SelectMany(part => part.Facts.Unmeasured.Where(item => StillHolds(item, part.Facts)))
                .OrderBy(item => item.Project, StringComparer.Ordinal)
                .ThenBy(item => item.IsUnreached)
                .DistinctBy(item => item.Project),
        ];
        return new RunFacts
        {
            CountsHits = parts.Any(part => part.Facts.CountsHits),
            IsPartial = parts.Any(part => part.Facts.IsPartial),
            TestsFailed = parts.Any(part => part.Facts.TestsFailed),
            IsApproximate = parts.Any(part => part.Facts.IsApproximate),
            Tests = TestCounts.Sum(parts.Select(part => part.Facts.Tests)),
            Unmeasured = unmeasured,
            Accounts = parts.Any(part => part.Facts.Accounts is not null)
                ? Accounts(unmeasured.ToDictionary(item => item.Project))
                : null,
        };
    }

    private bool StillHolds(Unmeasured item, RunFacts run) =>
        (run.Shard is not null && !item.IsUnreached)
        || !(
            IsHeld(item)
            || (
                run.Shard is not null
                && parts.Any(other =>
                    other.Facts.Shard is not null && other.Facts.Unmeasured.All(its => its.Project != item.Project)
                )
            )
        );

    // Another project's assembly may have the same name.
    private bool IsHeld(Unmeasured item)
    {
        var folder = Path.GetDirectoryName(measurement.Sources.Full(item.Project))!;
        return measurement.Files.Keys.Any(file =>
            file.Assembly == item.Assembly && Paths.IsInside(folder, measurement.Sources.Full(file.Path))
        );
    }

    private List<Account> Accounts(Dictionary<string, Unmeasured> unmeasured)
    {
        var measured = measurement.Files.Keys.Select(origin => origin.Path).ToHashSet();
        var files = parts
            .SelectMany(
                part => (part.Facts.Accounts ?? []).Where(IsCurrent),
                (part, account) => (Part: part, Account: account)
            )
            .GroupBy(item => (item.Account.Path, item.Account.Project));
        var merged = new List<Account>();
        foreach (var file in files)
        {
            var (path, project) = file.Key;
            if (unmeasured.TryGetValue(project, out var absence))
            {
                var gravest = file.MaxBy(item => item.Account.State).Account;
                merged.Add(
                    gravest.State == FileState.WithItsProject ? gravest with { Reason = absence.Cause } : gravest
                );
                continue;
            }
            // A run that did not measure the project knows less than one that did.
            var speakers = parts
                .Where(part =>
                    part.Facts.Unmeasured.All(item => item.Project != project)
                    && (part.Paths.Contains(path) || file.Any(item => item.Part == part))
                )
                .ToList();
            var states = file.Where(item => speakers.Contains(item.Part))
                .Select(item => item.Account)
                .GroupBy(account => (account.State, account.Framework))
                .Select(same => Agreed([.. same], speakers.Count))
                .OfType<Account>()
                .ToList();
            merged.AddRange(
                states.Where(account =>
                    account.Lines.Count > 0
                    || (!measured.Contains(path) && account.State == states.Max(other => other.State))
                )
            );
        }
        return Account.InOrder(merged);
    }

    private static Account? Agreed(List<Account> same, int speakers)
    {
        if (same[0].State is not (FileState.OtherFramework or FileState.Marked))
            return same[0];
        List<int> lines = [.. same[0].Lines.Where(line => same.TrueForAll(account => account.Lines.Contains(line)))];
        return same.Count == speakers && lines.Count > 0 ? same[0] with { Lines = lines } : null;
    }

    private bool IsCurrent(Account account) =>
        account.Checksum is null || account.Checksum == measurement.Sources.ChecksumOf(account.Path);
}
