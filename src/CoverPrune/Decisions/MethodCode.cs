using System.Reflection.Metadata;
using CoverPrune.Coverage;
using CoverPrune.Sources;
using Microsoft.CodeAnalysis.Text;
using Mono.Cecil.Cil;
using SequencePoint = System.Reflection.Metadata.SequencePoint;

namespace CoverPrune.Decisions;

/// <summary>A method's IL, tied to its source by sequence points.</summary>
internal sealed class MethodCode(MethodPoints method, Binary binary, DocumentHandle document, ParsedSource source)
{
    private readonly Dictionary<int, SequencePoint> points = method.Points.ToDictionary(point => point.Offset);
    private readonly SequencePoint[] visible = [.. method.Points.Where(point => !point.IsHidden)];
    private Dictionary<int, Instruction>? instructions;

    public IEnumerable<int> StartLines => visible.Select(point => point.StartLine).Distinct();

    public IEnumerable<Instruction> Branches =>
        Instructions.Values.Where(instruction => instruction.OpCode.FlowControl == FlowControl.Cond_Branch);

    private Dictionary<int, Instruction> Instructions =>
        instructions ??= binary.InstructionsOf(method.Token).ToDictionary(instruction => instruction.Offset);

    /// <summary>Where a branch goes, in coverlet's order of paths: first the next instruction, then its targets.</summary>
    public static Instruction[] Targets(Instruction branch) =>
        [branch.Next, .. branch.Operand as Instruction[] ?? [(Instruction)branch.Operand]];

    public static Instruction PastJumps(Instruction instruction)
    {
        for (
            var seen = new HashSet<Instruction>();
            instruction.OpCode.Code is Mono.Cecil.Cil.Code.Br or Mono.Cecil.Cil.Code.Br_S && seen.Add(instruction);

        )
            instruction = (Instruction)instruction.Operand;
        return instruction;
    }

    /// <summary>The branch that coverlet means, if this method has it.</summary>
    public Instruction? Branch(int line, Jump jump) =>
        Instructions.GetValueOrDefault(jump.Offset) is { OpCode.FlowControl: FlowControl.Cond_Branch } branch
        && BookedLine(branch) == line
        && Targets(branch).ElementAtOrDefault(jump.Path) is { } target
        && PastJumps(target).Offset == jump.EndOffset
            ? branch
            : null;

    public int BookedLine(Instruction branch) => (VisibleBefore(branch) ?? visible[0]).StartLine;

    public SequencePoint? StartingAt(Instruction instruction) =>
        points.TryGetValue(instruction.Offset, out var point) ? point : null;

    public bool IsHidden(Instruction instruction) =>
        Array.FindLastIndex(method.Points, point => point.Offset <= instruction.Offset) is var index
        && (index < 0 || method.Points[index].IsHidden);

    public SequencePoint? VisibleBefore(Instruction instruction) =>
        Array.FindLastIndex(visible, point => point.Offset <= instruction.Offset) is >= 0 and var index
            ? visible[index]
            : null;

    public SequencePoint? VisibleAfter(Instruction instruction) =>
        Array.FindIndex(visible, point => point.Offset > instruction.Offset) is >= 0 and var index
            ? visible[index]
            : null;

    public TextSpan? SpanOf(SequencePoint? point) =>
        point is { } known && known.Document == document ? source.SpanOf(known) : null;

    /// <summary>The instructions from a sequence point up to the next one, or the next one that is visible.</summary>
    public List<Instruction> From(SequencePoint point, bool throughHidden)
    {
        var run = new List<Instruction> { Instructions[point.Offset] };
        while (run[^1].Next is { } next && (StartingAt(next) is not { } other || (other.IsHidden && throughHidden)))
            run.Add(next);
        return run;
    }
}
