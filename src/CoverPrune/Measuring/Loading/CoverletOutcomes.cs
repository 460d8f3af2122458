using CoverPrune.Code.Il;
using CoverPrune.Model;
using Mono.Cecil;
using Mono.Cecil.Cil;
using Op = Mono.Cecil.Cil.Code;

namespace CoverPrune.Measuring.Loading;

/// <summary>Finds the branch behind each outcome that coverlet's JSON names, and has it followed.</summary>
internal sealed class CoverletOutcomes(IVerdicts build)
{
    // By line and not by name, since coverlet books a lambda's branches on the method around it.
    private readonly Lazy<ILookup<int, MethodCode>> methods = new(() =>
        build
            .Decisions!.Methods.SelectMany(
                method => method.Visible.Select(point => point.StartLine).Distinct(),
                (method, line) => (method, line)
            )
            .ToLookup(item => item.line, item => item.method)
    );

    /// <summary>Null if these are not this build's outcomes.</summary>
    public LineOutcomes? Judge(int line, LineOutcomes set)
    {
        var candidates = methods.Value[line].ToList();
        if (
            !set.Parts.All(part =>
                part.Jump is { } jump && candidates.Exists(method => method.Branch(line, jump) is not null)
            )
        )
            return null;
        return set.WithVerdicts(part =>
            part.Missed > 0 && Judge(line, part.Jump!.Value, set, candidates) is { } verdict ? [verdict] : []
        );
    }

    private Verdict? Judge(int line, Jump jump, LineOutcomes set, List<MethodCode> candidates) =>
        candidates
            .SelectMany(method =>
                (method.Branch(line, jump) is { } own ? [own] : Unreported(method, line, set)).Select(branch =>
                    (method, branch)
                )
            )
            .Select(item => build.OnEdge(item.method, new Edge(item.branch, jump.Path)))
            .Aggregate(Verdict.Agreed);

    // Coverlet keeps one counter per line and ordinal, so a lambda's branch may hide behind another method's.
    private static IEnumerable<Instruction> Unreported(MethodCode method, int line, LineOutcomes set) =>
        method.Branches.Where(branch =>
            method.Booked(branch).StartLine == line
            && !method.IsHidden(branch)
            && !IsCompilers(branch)
            && !set.Parts.Any(part => method.Branch(line, part.Jump!.Value) == branch)
        );

    // The test of a cached delegate, or of an awaiter.
    private static bool IsCompilers(Instruction branch) =>
        branch.Previous
            is { Operand: MethodReference { Name: "get_IsCompleted" } }
                or { OpCode.Code: Op.Dup, Previous.Operand: FieldReference { Name: ['<', ..] and not [.., 'd'] } };
}
