using System.Globalization;
using CoverPrune.Model;

namespace CoverPrune.Measuring.Loading.Formats;

/// <summary>Checks the numbers of a report. ReportGenerator would take any text for a high count.</summary>
internal static class Numbers
{
    /// <summary>Null unless it is a whole number from 0 up, in any spelling.</summary>
    public static long? Count(ReadOnlySpan<char> text) =>
        long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var count) ? count
        : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var large)
        && large >= 0
        && double.IsInteger(large)
            ? (long)large
        : null;

    public static string NoCount(ReadOnlySpan<char> text) => $"'{text[..Math.Min(text.Length, 40)]}' is not a count";

    public static int Hits(string? text) =>
        int.CreateSaturating(Count(text) ?? throw new InvalidDataException($"{NoCount(text)}."));

    /// <summary>Null for the numbers by which compilers mark code that has no line.</summary>
    public static int? Line(string? text) =>
        Hits(text) switch
        {
            0 or 0xFEEFEE or 0xF00F00 => null,
            > FileCoverage.MaxLineNumber => throw new InvalidDataException(
                $"the line number {text} is above the limit of {FileCoverage.MaxLineNumber}."
            ),
            var number => number,
        };
}
