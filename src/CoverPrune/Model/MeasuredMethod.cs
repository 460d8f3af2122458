namespace CoverPrune.Model;

/// <summary>A sequence point that counts: the <c>Offset</c> of its IL, and where it stands in its source.</summary>
internal sealed record Statement(int Offset, int Line, int Column, int LastLine);

/// <summary>An outcome that our probes record.</summary>
/// <param name="Kind">Together with the jump, what it is known by in its method.</param>
/// <param name="Line">The line that it is shown on.</param>
/// <param name="Decision">The decision's place in the source, as text.</param>
/// <param name="Jump">Tells it from the decision's other outcomes.</param>
/// <param name="Statements">For entered code, the offsets of its statements. It was entered if any of them ran.</param>
internal sealed record MeasuredOutcome(OutcomeKind Kind, int Line, string Decision, Jump Jump, int[] Statements);

/// <summary>What is probed of one method in one source file. A constructor may have initializers in several.</summary>
/// <param name="Id">What it is known by.</param>
/// <param name="Owner">What reports list it as.</param>
/// <param name="Path">The file, as the PDB spells it.</param>
/// <param name="Statements">In the order of the IL.</param>
/// <param name="Outcomes">Those of its decisions, and of the code in it that can be entered.</param>
internal sealed record MeasuredMethod(
    MethodId Id,
    Member Owner,
    string Path,
    Statement[] Statements,
    MeasuredOutcome[] Outcomes
);

/// <summary>What ran of a method. The <c>Hits</c> are by its statements, and what was <c>Taken</c> by its outcomes.</summary>
internal sealed record MethodCoverage(MeasuredMethod Method, long[] Hits, bool[] Taken);
