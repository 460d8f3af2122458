using System.Runtime.InteropServices;
using CoverPrune.Coverage;

namespace CoverPrune.Formats;

/// <summary>
/// Collects the class being read. Writers list a line under its method, under its class, or both, and
/// ReportGenerator repeats a line's branches under each method that shares it. Each is counted once.
/// </summary>
internal sealed class CoberturaClass
{
    private readonly Dictionary<int, Tally> classBranches = [];
    private readonly Dictionary<int, Outcomes[]> methodBranches = [];
    private FileCoverage? file;
    private Member type = new("", "", "", "");
    private Member? method;

    public bool IsOpen => file is not null;

    public void Open(FileCoverage coverage, string assembly, string name)
    {
        Close();
        (file, type) = (coverage, new Member(assembly, name, "", ""));
    }

    public void EnterMethod(string name, string signature) =>
        method = type with { Method = name, Signature = signature };

    public void LeaveMethod() => method = null;

    public void Add(int number, long hits, Tally branches)
    {
        var owner = method ?? type;
        var line = CollectionsMarshal.GetValueRefOrAddDefault(file!.Lines, number, out var seen) ??= new Line(
            owner,
            hits
        );
        if (seen)
        {
            line.Hits = Math.Max(line.Hits, hits);
            if (Member.Order.Compare(owner, line.Owner) < 0)
                line.Owner = owner;
        }
        if (branches.Total == 0)
            return;
        if (method is null)
            CollectionsMarshal.GetValueRefOrAddDefault(classBranches, number, out _) += branches;
        else
            methodBranches[number] = With(methodBranches.GetValueOrDefault(number, []), Counted(method, branches));
    }

    public void Close()
    {
        foreach (var (number, branches) in classBranches)
        {
            if (
                !methodBranches.TryGetValue(number, out var parts)
                || parts.Sum(part => (long)part.Total) > branches.Total
            )
                methodBranches[number] = [Counted(type, branches)];
        }
        foreach (var (number, parts) in methodBranches)
        {
            var line = file!.Lines[number];
            line.Branches =
            [
                new BranchSet(line.Branches is [var earlier] ? earlier.Parts.Aggregate(parts, With) : parts),
            ];
        }
        classBranches.Clear();
        methodBranches.Clear();
    }

    private static Outcomes Counted(Member owner, Tally branches) =>
        new(
            $"{owner.Class}::{owner.Method}",
            null,
            int.CreateSaturating(branches.Covered),
            int.CreateSaturating(branches.Total)
        );

    private static Outcomes[] With(Outcomes[] parts, Outcomes added) =>
        parts.Length == 0
            ? [added]
            :
            [
                .. parts
                    .Append(added)
                    .GroupBy(part => part.Method, (_, same) => same.Aggregate((first, second) => first.Merge(second)))
                    .OrderBy(part => part.Method, StringComparer.Ordinal),
            ];
}
