namespace CoverPrune.Code.Binaries;

/// <summary>
/// Frees the syntax and the symbols of each build of a large solution once the work that needs them is done. Parsing it
/// again later takes little time, and holding all builds at once takes gigabytes.
/// </summary>
internal sealed class BuildsInUse
{
    private readonly Dictionary<Build, int> pending;
    private readonly Dictionary<Build, HashSet<Build>> needs;
    private readonly Dictionary<Build, int> users;

    /// <param name="work">The build of each item of work that is to come, where it has one.</param>
    public BuildsInUse(IEnumerable<Build?> work)
    {
        pending = work.OfType<Build>().CountBy(build => build).ToDictionary();
        needs = pending.Keys.ToDictionary(build => build, WithReferences);
        users = needs.Values.SelectMany(builds => builds).CountBy(build => build).ToDictionary();
    }

    /// <summary>Does one item of that work.</summary>
    public T Use<T>(Build? build, Func<T> work)
    {
        var result = work();
        lock (pending)
        {
            foreach (var needed in build is not null && --pending[build] == 0 ? needs[build] : [])
            {
                if (--users[needed] == 0 && !needed.StaysInMemory)
                    needed.Release();
            }
        }
        return result;
    }

    private static HashSet<Build> WithReferences(Build build)
    {
        var all = new HashSet<Build> { build };
        for (var next = new Stack<Build>(all); next.TryPop(out var user); )
        {
            foreach (var reference in user.Projects.Cast<Build>().Where(all.Add))
                next.Push(reference);
        }
        return all;
    }
}
