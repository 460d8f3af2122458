using CoverPrune.Code.Binaries;
using CoverPrune.Code.Sources;
using CoverPrune.Model;

namespace CoverPrune.Measuring.Running;

/// <summary>Our own probes tell which build a file was measured in, and which of its outcomes each count is.</summary>
internal sealed class ProbeEvidence : IEvidence
{
    public IReadOnlyList<Build>? BuildsOf(MeasuredFile measured, SourceFile file, FileCoverage coverage) =>
        measured.Build!.IsCurrent(file) ? [measured.Build] : null;

    public JudgeOutcomes JudgeOf(FileCoverage coverage, IReadOnlyList<IVerdicts> builds) =>
        (_, outcomes) => outcomes.Map(builds[0].Judge);
}
