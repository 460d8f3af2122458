using System.Text.RegularExpressions;
using CoverPrune.Model;
using CoverPrune.Platform;

namespace CoverPrune.Measuring.Loading.Formats;

/// <summary>Reads lcov's lines and branches. ReportGenerator parses them once they are checked and in their plainest form.</summary>
internal static partial class LcovReader
{
    private const string End = "end_of_record";

    public static bool Starts(string head) => Start().IsMatch(head);

    public static Report Read(string text)
    {
        var plain = new List<string>();
        var outcomes = new Dictionary<string, int>();
        var inRecord = false;
        foreach (
            var line in text.Split(['\r', '\n'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
        )
        {
            var (kind, value) = line.Split(':', 2) is [var first, var second] ? (first, second.Trim()) : (line, "");
            if (kind is not ("SF" or "DA" or "BRDA" or End))
            {
                if (!Other().IsMatch(line))
                    throw Damaged(line);
                continue;
            }
            if (inRecord == (kind == "SF"))
                throw Damaged(line);
            inRecord = kind != End;
            switch (kind, value.Split(',', StringSplitOptions.TrimEntries))
            {
                case ("SF", not [""]) or (End, _):
                    outcomes.Clear();
                    plain.Add(inRecord ? $"SF:{value}" : End);
                    break;
                case ("DA", [var number, var hits, ..]):
                    plain.AddRange(Numbers.Line(number) is { } at ? [$"DA:{at},{Numbers.Hits(hits)}"] : []);
                    break;
                case ("BRDA", [var number, _, _, .., var hits]):
                    // Outcomes of two methods on one line may have equal names.
                    var name = value[..value.LastIndexOf(',')];
                    var id = $"{name.Replace(',', ' ')},{outcomes[name] = outcomes.GetValueOrDefault(name) + 1}";
                    plain.Add($"BRDA:{Numbers.Line(number) ?? 0},{id},{(hits == "-" ? 0 : Numbers.Hits(hits))}");
                    break;
                default:
                    throw Damaged(line);
            }
        }
        return inRecord
            ? throw new InvalidDataException($"it is cut short: the last {End} is missing.")
            : ReportGeneratorParsers.Parse("LCovParser", plain.ToArray(), path => new Member(
                Report.NoAssembly,
                Path.GetFileNameWithoutExtension(Paths.Slashed(path)),
                "",
                ""
            ));
    }

    private static InvalidDataException Damaged(string line) =>
        new($"it is damaged: '{line[..Math.Min(line.Length, 60)]}' is not lcov in that place.");

    [GeneratedRegex(@"\A(#.*\s+)*(TN|SF|VER):")]
    private static partial Regex Start();

    [GeneratedRegex("^(#|[A-Z]+:)")]
    private static partial Regex Other();
}
