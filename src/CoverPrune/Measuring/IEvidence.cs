using CoverPrune.Code.Binaries;
using CoverPrune.Code.Decisions;
using CoverPrune.Code.Il;
using CoverPrune.Code.Sources;
using CoverPrune.Model;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;

namespace CoverPrune.Measuring;

/// <summary>Gives a line's outcomes their verdicts.</summary>
internal delegate LineOutcomes JudgeOutcomes(int line, LineOutcomes outcomes);

/// <summary>
/// What ties a measurement to the code. Our own probes know the build and each outcome in it. Of a report, both must be
/// inferred, and less can be proved.
/// </summary>
internal interface IEvidence
{
    /// <summary>The builds that a file may have been measured in. Null if it has changed since, and empty if none is at hand.</summary>
    IReadOnlyList<Build>? BuildsOf(MeasuredFile measured, SourceFile file, FileCoverage coverage);

    /// <summary>Finds where a file's missed outcomes lead, and asks each of its builds whether that code may go.</summary>
    JudgeOutcomes JudgeOf(FileCoverage coverage, IReadOnlyList<IVerdicts> builds);
}

/// <summary>What may go of one file in one build. Pruning answers, so that measuring needs to know no rule.</summary>
internal interface IVerdicts
{
    ParsedSource Source { get; }

    /// <summary>Null without the binaries.</summary>
    FileDecisions? Decisions { get; }

    Verdict? OnLine(int number);

    /// <summary>Null unless all of this code may go.</summary>
    Verdict? OnCode(TextSpan span);

    /// <summary>Null unless an outcome that leads straight into this code may go too.</summary>
    Verdict? OnEntering(TextSpan span);

    /// <summary>Null unless all missed outcomes of the header that this code is in may go.</summary>
    Verdict? OnHeader(SyntaxNode code);

    Verdict? OnEntering(CompilersCode code, int line);

    /// <summary>Follows one edge in the IL, and so needs the binaries.</summary>
    Verdict? OnEdge(MethodCode method, Edge edge);

    /// <summary>Gives an outcome that has an id in this build its verdict and its name.</summary>
    OutcomeCount Judge(OutcomeCount outcome);
}
