namespace CoverPrune.Measuring;

/// <summary>Tells which tests ran a line. Only an incremental run knows that.</summary>
/// <param name="find">Gives the tests of each line of a file, in any order and with repeats.</param>
internal sealed class LineTests(Func<string, Func<int, IEnumerable<string>>> find)
{
    private readonly System.Collections.Concurrent.ConcurrentDictionary<string, Func<int, IEnumerable<string>>> files =
        new();

    /// <summary>By their names, such as <c>CartTests.Adds</c>.</summary>
    public List<string> Of(string path, int line) =>
        [.. files.GetOrAdd(path, find)(line).Distinct().Order(StringComparer.Ordinal)];

    /// <summary>The first few as a list in words. Empty if there are none.</summary>
    public string Summary(string path, int line, int most) =>
        Of(path, line) is var tests && tests.Count > most
            ? $"{string.Join(", ", tests.Take(most))} and {tests.Count - most} more"
            : string.Join(", ", tests);
}
