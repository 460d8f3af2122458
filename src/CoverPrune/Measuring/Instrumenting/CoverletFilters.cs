namespace CoverPrune.Measuring.Instrumenting;

/// <summary>The user's options for coverlet that choose what counts. Each list is sorted, and parted by commas.</summary>
internal sealed record CoverletFilters(
    string Include,
    string Exclude,
    string ExcludeByFile,
    string ExcludeByAttribute,
    string DoesNotReturnAttribute,
    bool SkipAutoProps
)
{
    /// <param name="options">As name=value, with the names of coverlet's collector.</param>
    public static CoverletFilters Parse(IEnumerable<string> options)
    {
        var values = options
            .Select(option => option.Split('=', 2))
            .Where(pair => pair.Length == 2)
            .ToLookup(pair => pair[0].Trim(), pair => pair[1], StringComparer.OrdinalIgnoreCase);
        return new CoverletFilters(
            List(nameof(Include)),
            List(nameof(Exclude)),
            List(nameof(ExcludeByFile)),
            List(nameof(ExcludeByAttribute)),
            List(nameof(DoesNotReturnAttribute)),
            bool.TryParse(values[nameof(SkipAutoProps)].LastOrDefault(), out var skip) && skip
        );

        string List(string name) =>
            string.Join(',', values[name].SelectMany(Items).Distinct().Order(StringComparer.Ordinal));
    }

    public static string[] Items(string list) =>
        list.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
}
