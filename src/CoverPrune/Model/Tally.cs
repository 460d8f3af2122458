using System.Globalization;

namespace CoverPrune.Model;

internal readonly record struct Tally(long Covered, long Total)
{
    public long Missed => Total - Covered;

    /// <summary>Cut to two decimals, never rounded up. Nothing to cover counts as complete.</summary>
    public string Percent =>
        Missed == 0 ? "100%" : (Covered * 10_000 / Total / 100m).ToString("0.00", CultureInfo.InvariantCulture) + "%";

    public static Tally operator +(Tally first, Tally second) =>
        new(first.Covered + second.Covered, first.Total + second.Total);

    public bool Reaches(decimal percent) => Covered * 100m >= percent * Total;

    public override string ToString() => $"{Covered}/{Total}";
}
