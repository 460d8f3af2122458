using CoverPrune.Measuring.Projects;
using CoverPrune.Platform;

namespace CoverPrune.Measuring.Running;

/// <summary>How long each test assembly took when it last ran with these arguments.</summary>
internal sealed class Durations(Cache cache, IReadOnlyList<string> arguments)
{
    /// <summary>So that no long one starts when the others are done. Those that never ran come first, the largest leading.</summary>
    public List<TQueue> LongestFirst<TQueue>(IEnumerable<TQueue> queues, Func<TQueue, IEnumerable<Project>> tests) =>
        [
            .. queues
                .OrderByDescending(queue => tests(queue).Sum(SecondsOf))
                .ThenByDescending(queue => tests(queue).Sum(test => new FileInfo(test.Output).Length)),
        ];

    public void Note(Project test, TimeSpan duration) =>
        cache.Put(KeyOf(test), BitConverter.GetBytes(duration.TotalSeconds));

    private double SecondsOf(Project test) =>
        cache.Find(KeyOf(test)) is { } noted ? BitConverter.ToDouble(noted) : double.PositiveInfinity;

    private string KeyOf(Project test) => cache.Key("durations", [test.Output, .. arguments]);
}
