using System.Reflection.Metadata;
using CoverPrune.Code.Binaries;
using CoverPrune.Code.Sources;
using CoverPrune.Model;
using Microsoft.CodeAnalysis.Text;
using Mono.Cecil.Cil;
using MethodBody = Mono.Cecil.Cil.MethodBody;
using Op = Mono.Cecil.Cil.Code;
using SequencePoint = System.Reflection.Metadata.SequencePoint;

namespace CoverPrune.Code.Il;

/// <summary>A method's IL, tied to one of its source files by sequence points.</summary>
/// <param name="method">Its sequence points.</param>
/// <param name="read">Gives its IL, when that is first needed.</param>
/// <param name="document">The source file.</param>
/// <param name="source">Null unless that file is C#, and at hand as it was compiled.</param>
internal sealed class MethodCode(
    MethodPoints method,
    Func<MethodBody> read,
    DocumentHandle document,
    ParsedSource? source
)
{
    private readonly int[] offsets = [.. method.Points.Select(point => point.Offset)];
    private readonly SequencePoint[] visible = [.. method.Points.Where(point => !point.IsHidden)];
    private readonly int[] visibleOffsets =
    [
        .. method.Points.Where(point => !point.IsHidden).Select(point => point.Offset),
    ];

    public int Token => method.Token;
    public MethodBody Body => field ??= read();

    public bool IsOptimized => method.IsOptimized;

    public DocumentHandle Document => document;

    public ParsedSource? Source => source ?? Razor?.Generated;

    /// <summary>Set if the file is a page or a component, whose C# is then the source.</summary>
    public RazorSource? Razor { get; init; }

    public IReadOnlyList<SequencePoint> Points => method.Points;

    public IReadOnlyList<SequencePoint> Visible => visible;

    /// <summary>The visible points, but for those that Debug code jumps over, which only tell a debugger where it is.</summary>
    public List<SequencePoint> Steps =>
        field ??= [.. visible.Where(point => !IsJumpedOver(Instructions.GetValueOrDefault(point.Offset)))];

    public IEnumerable<Instruction> Branches =>
        Body.Instructions.Where(instruction => instruction.OpCode.FlowControl == FlowControl.Cond_Branch);

    private int[] StepOffsets => field ??= [.. Steps.Select(point => point.Offset)];

    private Dictionary<int, Instruction> Instructions =>
        field ??= Body.Instructions.ToDictionary(instruction => instruction.Offset);

    private HashSet<Instruction> AllTargets =>
        field ??= [
            .. Body.Instructions.SelectMany(jump =>
                jump.Operand as Instruction[] ?? (jump.Operand is Instruction target ? [target] : [])
            ),
        ];

    public bool IsJumpedTo(Instruction instruction) => AllTargets.Contains(instruction);

    public Instruction At(int offset) => Instructions[offset];

    /// <summary>The branch that coverlet means, if this method has it.</summary>
    public Instruction? Branch(int line, Jump jump) =>
        Instructions.GetValueOrDefault(jump.Offset) is { OpCode.FlowControl: FlowControl.Cond_Branch } branch
        && Booked(branch).StartLine == line
        && ControlFlow.Successors(branch).ElementAtOrDefault(jump.Path) is { } target
        && ControlFlow.PastBranches(target).Offset == jump.EndOffset
            ? branch
            : null;

    /// <summary>The point on whose first line coverlet shows a branch.</summary>
    public SequencePoint Booked(Instruction branch) => VisibleBefore(branch) ?? visible[0];

    /// <summary>The point that a jump is part of. A filter may have statements before its point.</summary>
    public SequencePoint PointOf(Instruction jump)
    {
        var index = Last(StepOffsets, jump);
        var isBeforeIt =
            index < 0
            || Body.ExceptionHandlers.Any(handler =>
                Steps[index].Offset < handler.FilterStart?.Offset
                && handler.FilterStart.Offset < jump.Offset
                && jump.Offset < handler.HandlerStart.Offset
            );
        return Steps[Math.Min(isBeforeIt ? index + 1 : index, Steps.Count - 1)];
    }

    public SequencePoint? StartingAt(Instruction instruction) =>
        Array.BinarySearch(offsets, instruction.Offset) is >= 0 and var index ? method.Points[index] : null;

    public bool StartsVisibly(Instruction instruction) => StartingAt(instruction) is { IsHidden: false };

    public bool IsHidden(Instruction instruction) =>
        Last(offsets, instruction) is var index && (index < 0 || method.Points[index].IsHidden);

    public SequencePoint? VisibleBefore(Instruction instruction) =>
        Last(visibleOffsets, instruction) is >= 0 and var index ? visible[index] : null;

    public SequencePoint? VisibleAfter(Instruction instruction) =>
        Last(visibleOffsets, instruction) + 1 is var index && index < visible.Length ? visible[index] : null;

    public SequencePoint? StepAfter(Instruction instruction) =>
        Last(StepOffsets, instruction) + 1 is var index && index < Steps.Count ? Steps[index] : null;

    public TextSpan? SpanOf(SequencePoint? point) =>
        point is { } known && known.Document == document ? source?.SpanOf(known) ?? Razor?.SpanOf(known) : null;

    /// <summary>The name that the source gives to a local. Null for the compiler's own.</summary>
    public string? NameOf(string? slot) => slot is null ? null : method.Locals.Value.GetValueOrDefault(slot);

    /// <summary>The instructions from a sequence point up to the next one, or the next one that is visible.</summary>
    public List<Instruction> From(SequencePoint point, bool throughHidden)
    {
        var run = new List<Instruction> { Instructions[point.Offset] };
        while (run[^1].Next is { } next && (StartingAt(next) is not { } other || (other.IsHidden && throughHidden)))
            run.Add(next);
        return run;
    }

    /// <summary>
    /// The first instruction of a statement that has these jumps, and the one behind its last, which is null at the end
    /// of the method. The arms of a switch expression are part of it.
    /// </summary>
    public (Instruction Start, Instruction? End) CodeOf(TextSpan statement, Instruction first, Instruction last)
    {
        var (start, end) = (Last(StepOffsets, first), Last(StepOffsets, last) + 1);
        while (start > 0 && IsIn(start) && IsIn(start - 1))
            start--;
        while (end < Steps.Count && IsIn(end))
            end++;
        return (At(start < 0 ? 0 : StepOffsets[start]), end < Steps.Count ? At(StepOffsets[end]) : null);

        bool IsIn(int index) => SpanOf(Steps[index]) is { } span && statement.Contains(span);
    }

    private bool IsJumpedOver(Instruction? instruction) =>
        instruction
            is { OpCode.Code: Op.Nop, Previous: { OpCode.Code: Op.Brtrue_S, Previous.OpCode.Code: Op.Ldc_I4_1 } jump }
        && jump.Operand == instruction.Next
        && !IsJumpedTo(jump);

    private static int Last(int[] sorted, Instruction instruction) =>
        Array.BinarySearch(sorted, instruction.Offset) is var index && index >= 0 ? index : ~index - 1;
}
