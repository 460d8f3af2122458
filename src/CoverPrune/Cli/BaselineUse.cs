using CoverPrune.Gating.Gaps;
using CoverPrune.Gating.Gaps.Baselines;
using CoverPrune.Model;
using CoverPrune.Platform;

namespace CoverPrune.Cli;

/// <summary>Reads the baseline before any test runs, and writes it if the user asked for that and the run is whole.</summary>
internal sealed class BaselineUse
{
    private const string Partial = "a partial run does not show all gaps";

    private readonly Options options;
    private readonly ILog log;
    private readonly Baseline? stored;
    private (string Path, BaselineMatch Match)? replacement;

    public BaselineUse(Options options, ILog log)
    {
        (this.options, this.log) = (options, log);
        if (options.Baseline is not { } path)
            return;
        if (options.AcceptGaps && (options.Affected || options.Tests.Shard is not null))
            throw new InputException($"--accept-gaps does not go with --affected or --shard: {Partial}.");
        // One that is about to be replaced is read too, so that no other file is overwritten by mistake.
        stored =
            Path.Exists(path) ? BaselineFile.Read(path)
            : options.AcceptGaps ? null
            : throw new InputException(
                $"There is no baseline at {path}. To start one with today's gaps, add --accept-gaps."
            );
        if (options.AcceptGaps || options.UpdateBaseline)
            AtomicFile.Probe(path);
    }

    public bool IsReplaced => replacement is not null;

    /// <summary>Null without a baseline, and where no gate applies.</summary>
    public BaselineMatch? Apply(GapList gaps, RunFacts facts)
    {
        if (options.Baseline is not { } path)
            return null;
        var isWhole = facts is { Shard: null, IsPartial: false, TestsFailed: false } && !options.Affected;
        if (options.AcceptGaps && !isWhole)
            throw new InputException($"The baseline is not written: {Partial}.");
        if (options.UpdateBaseline && !isWhole)
            log.Warn($"The baseline is not updated: {Partial}.");
        if (facts.Shard is not null)
            return null;

        var match = gaps.Against(options.AcceptGaps ? null : stored);
        if (isWhole && (options.AcceptGaps || options.UpdateBaseline))
            replacement = (path, match);
        return match;
    }

    /// <summary>A run does this last, so that one that stops at an error leaves the file as it was.</summary>
    public void Save()
    {
        if (replacement is not var (path, match))
            return;
        AtomicFile.Write(path, stream => BaselineFile.Write(stream, match.Open()));
        log.Note($"Wrote {path}");
    }
}
