namespace CoverPrune.Gating.Gaps.Baselines;

/// <summary>Tells whether a gap of today is an accepted one that was moved, or in which something was renamed.</summary>
internal sealed class Refactorings(IReadOnlyList<NotedType> noted, Declarations today, Func<string, bool> isGone)
{
    private readonly ILookup<(string Path, string Member), NotedMember> members = noted
        .SelectMany(type => type.Members, (type, member) => (type, member))
        .ToLookup(own => (own.type.Path, DeclaredType.FullName(own.type.Name, own.member.Name)), own => own.member);

    private Renames Renames => field ??= new Renames(noted, today);

    /// <summary>Only gaps that agree in this can be the same.</summary>
    public static (string Shape, string? Never) KindOf(GapKey gap) => (GapText.ShapeOf(gap.Text), gap.Never);

    public bool IsSame(GapKey accepted, UntestedItem item) =>
        ((accepted.Path, accepted.Member) == (item.Key.Path, item.Key.Member) || HasMoved(accepted, item))
        && GapText
            .WordsOf(accepted.Text)
            .Zip(GapText.WordsOf(item.Key.Text))
            .Index()
            .All(word =>
                word.Item is var (old, now)
                && (
                    old == now
                    || (
                        item.Names.Contains(word.Index)
                        && (Renames.Holds(old, now) || IsRenamedLocal(old, now, accepted, item))
                    )
                )
            );

    // A member that is still in its place has not moved, so a copy of it gets none of its gaps.
    private bool HasMoved(GapKey accepted, UntestedItem item) =>
        (isGone(accepted.Path) || (today.Knows(accepted.Path) && today.Of(accepted).Count() < Noted(accepted).Count()))
        && (!Noted(item.Key).Any() || today.Of(item.Key).Count() > Noted(item.Key).Count())
        && (
            IsRenamed(accepted, item.Key)
            || (
                accepted.Member.Split('.')[^1] == item.Key.Member.Split('.')[^1]
                && Unchanged(accepted, today.Of(item.Key)).Any()
            )
        );

    // A Razor component has the name of its file.
    private bool IsRenamed(GapKey accepted, GapKey gap) =>
        GapText.ShapeOf(accepted.Member) == GapText.ShapeOf(gap.Member)
        && GapText
            .WordsOf(accepted.Member)
            .Zip(GapText.WordsOf(gap.Member))
            .All(word =>
                word.First == word.Second
                || Renames.Holds(word.First, word.Second)
                || ($"{word.First}.razor", $"{word.Second}.razor")
                    == (Path.GetFileName(accepted.Path), Path.GetFileName(gap.Path))
            );

    // The hash of a member tells each of its locals from the others, but not by their names.
    private bool IsRenamedLocal(string old, string now, GapKey accepted, UntestedItem item) =>
        Unchanged(accepted, today.Of(item.Key).Where(member => member.Contains(item.Position)))
            .Any(member => member.Locals.ContainsKey(now) && !member.Locals.ContainsKey(old));

    private IEnumerable<DeclaredMember> Unchanged(GapKey accepted, IEnumerable<DeclaredMember> candidates) =>
        candidates.Where(now => Noted(accepted).Any(then => Renames.IsSame(then, now)));

    private IEnumerable<NotedMember> Noted(GapKey gap) => members[(gap.Path, gap.Member)];
}
