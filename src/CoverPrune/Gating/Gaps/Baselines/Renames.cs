namespace CoverPrune.Gating.Gaps.Baselines;

/// <summary>
/// The names that have changed since a baseline was written. A name was changed only if it is gone, the other is new,
/// and both stand for the same code. So a call of another method, or of a new one, is never taken for a rename.
/// </summary>
internal sealed class Renames
{
    private readonly HashSet<(string Old, string New)> pairs = [];
    private readonly Dictionary<string, string> earlier = [];

    public Renames(IReadOnlyList<NotedType> noted, Declarations today)
    {
        // The parts of a partial type count as one, so that its members can move between them.
        var (then, now) = (noted.ToLookup(type => type.Name), today.Types.ToLookup(type => type.Name));
        var places = today.Types.Select(type => (type.Path, type.Name)).ToHashSet();
        var successors = then.Where(type => now.Contains(type.Key))
            .Select(type => (Old: type.Key, New: type.Key))
            .ToHashSet();
        var gone = noted.Where(type => !places.Contains((type.Path, type.Name)) && today.Knows(type.Path)).ToList();
        gone.RemoveAll(type => now[type.Name].Count() >= then[type.Name].Count());
        var arrived = now.Where(type => !then.Contains(type.Key)).ToList();

        // Each rename that is found may show that other code, which uses the name, is the same too.
        for (var known = -1; known < pairs.Count; )
        {
            known = pairs.Count;
            foreach (var type in gone.ToList())
            {
                if (SuccessorOf(type, arrived) is not { } successor)
                    continue;
                successors.Add((type.Name, successor));
                gone.Remove(type);
                Add(type.Name.Split('.')[^1], successor.Split('.')[^1]);
            }
            FollowMembers(
                successors.Select(type =>
                    (
                        then[type.Old].SelectMany(part => part.Members).ToList(),
                        now[type.New].SelectMany(part => part.Members).ToList()
                    )
                )
            );
        }
    }

    public static bool IsMostOf(NotedType type, int members) => members * 2 > type.Members.Count;

    public bool Holds(string old, string now) => old == now || pairs.Contains((old, now));

    /// <summary>Whether the member's code is the same as then, apart from what was renamed.</summary>
    public bool IsSame(NotedMember then, DeclaredMember now) => now.Had(then.Hash, Earlier);

    private static List<T> Surplus<T>(IEnumerable<T> members, Func<T, string> name, IEnumerable<string> others)
    {
        var counts = others.CountBy(other => other).ToDictionary();
        return
        [
            .. members
                .GroupBy(name)
                .Where(same => same.Count() > counts.GetValueOrDefault(same.Key))
                .SelectMany(same => same),
        ];
    }

    private string Earlier(string word) => earlier.GetValueOrDefault(word, word);

    private void Add(string old, string now)
    {
        if (old != now && pairs.Add((old, now)))
            earlier.TryAdd(now, old);
    }

    private string? SuccessorOf(NotedType type, List<IGrouping<string, DeclaredType>> arrived) =>
        arrived
            .Select(other =>
                (
                    Name: other.Key,
                    Shared: type.Members.Count(then =>
                        other.SelectMany(part => part.Members).Any(now => IsSame(then, now))
                    ),
                    IsInItsFile: other.Any(part => part.Path == type.Path)
                )
            )
            .Where(other => IsMostOf(type, other.Shared))
            .OrderByDescending(other => (other.Shared, other.IsInItsFile))
            .FirstOrDefault()
            .Name;

    private void FollowMembers(IEnumerable<(List<NotedMember> Then, List<DeclaredMember> Now)> types)
    {
        var (unproved, replaced) = (new List<(string Old, string New)>(), new HashSet<(string, string)>());
        foreach (var (then, now) in types)
        {
            var fresh = Surplus(now, member => member.Name, then.Select(member => member.Name));
            foreach (var old in Surplus(then, member => member.Name, now.Select(member => member.Name)))
            {
                // Of several overloads, this one may have stayed.
                if (now.Exists(member => member.Name == old.Name && IsSame(old, member)))
                    continue;
                // A member may call itself.
                var same = fresh.FindAll(member =>
                    IsSame(old, member) || member.Had(old.Hash, word => word == member.Name ? old.Name : Earlier(word))
                );
                if (same.Count == 0)
                {
                    replaced.UnionWith(fresh.Select(member => (old.Name, member.Name)));
                }
                else if (same[0].HasCode)
                {
                    same.ForEach(member => Add(old.Name, member.Name));
                }
                else
                {
                    // Fields of one type are told apart by their order alone.
                    fresh.Remove(same[0]);
                    unproved.Add((old.Name, same[0].Name));
                }
            }
        }
        // Two methods of an interface look alike, though the classes behind it show that they are not the same.
        foreach (var (old, now) in unproved.Except(replaced))
            Add(old, now);
    }
}
