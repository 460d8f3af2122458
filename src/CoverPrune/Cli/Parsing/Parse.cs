using System.Globalization;
using CoverPrune.Model;
using CoverPrune.Platform;

namespace CoverPrune.Cli.Parsing;

/// <summary>Reads the values that the command line and the configuration file have in common.</summary>
internal static class Parse
{
    private static readonly (string Unit, double Seconds)[] Units =
    [
        ("ms", 0.001),
        ("min", 60),
        ("s", 1),
        ("m", 60),
        ("h", 3600),
        ("", 1),
    ];

    public static decimal Percent(string text) =>
        decimal.TryParse(
            text.TrimEnd('%'),
            NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent,
            CultureInfo.InvariantCulture,
            out var percent
        )
        && percent <= 100
            ? percent
            : throw new InputException($"'{text}' is not a percentage from 0 to 100, such as 87.5.");

    public static TimeSpan Duration(string text)
    {
        var (unit, factor) = Units.First(candidate =>
            text.EndsWith(candidate.Unit, StringComparison.OrdinalIgnoreCase)
        );
        var seconds =
            text.Count(':') == 2 && TimeSpan.TryParse(text, CultureInfo.InvariantCulture, out var time)
                ? time.TotalSeconds
            : double.TryParse(
                text[..^unit.Length].Trim(),
                NumberStyles.AllowDecimalPoint,
                CultureInfo.InvariantCulture,
                out var count
            )
                ? count * factor
            : 0;
        return seconds is > 0 and <= 30 * 24 * 3600
            ? TimeSpan.FromSeconds(seconds)
            : throw new InputException($"'{text}' is not a duration of up to 30 days, such as 90s, 10m or 1.5h.");
    }

    public static Shard Shard(string text) =>
        text.Split('/') is [var first, var second]
        && int.TryParse(first, out var index)
        && int.TryParse(second, out var count)
        && index >= 1
        && index <= count
            ? new Shard(index, count)
            : throw new InputException($"'{text}' is not a shard. Write <i>/<n> with i from 1 to n, such as 2/4.");

    public static string FullPath(string text, string folder) =>
        text.Length == 0 || text.Contains('\0')
            ? throw new InputException($"'{text}' is not a path.")
            : Path.GetFullPath(text, folder);

    public static string Nearest(string text, IEnumerable<string> known) =>
        known.MinBy(name => Fastenshtein.Levenshtein.Distance(text.ToUpperInvariant(), name.ToUpperInvariant()))!;

    public static string OneOf(string text, string what, IEnumerable<string> known) =>
        known.FirstOrDefault(name => name.Equals(text.Trim(), StringComparison.OrdinalIgnoreCase))
        ?? throw new InputException($"There is no {what} '{text}'. Choose from {string.Join(", ", known)}.");
}
