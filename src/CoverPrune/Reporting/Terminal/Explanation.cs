using System.Globalization;
using CoverPrune.Code.Sources;
using CoverPrune.Gating.Gaps;
using CoverPrune.Model;
using CoverPrune.Platform;
using CoverPrune.Pruning;
using CoverPrune.Pruning.Analysis;

namespace CoverPrune.Reporting.Terminal;

/// <summary>Answers <c>--explain</c>: the state of a file, what was pruned and why, and for one line also why it stayed.</summary>
internal sealed class Explanation(
    Screen screen,
    FileStates states,
    GapList gaps,
    SourceTree sources,
    string folder,
    Func<string, BoundFile?> codeOf,
    Func<string, string> pathOf
)
{
    private const int MostTests = 50;

    /// <param name="request">Empty for all files, a file, or file:line.</param>
    /// <param name="files">The result.</param>
    public void Show(string request, IReadOnlyList<PrunedFile> files)
    {
        var colon = request.LastIndexOf(':');
        int? number =
            colon > 0
            && int.TryParse(request.AsSpan(colon + 1), NumberStyles.None, CultureInfo.InvariantCulture, out var line)
                ? line
                : null;
        var measured = files.ToDictionary(file => file.Path);
        var paths = request.Length == 0 ? [.. measured.Keys] : Named(number is null ? request : request[..colon]);
        foreach (var path in request.Length == 0 ? [] : paths)
        {
            foreach (var state in states.Of(path, measured.GetValueOrDefault(path), number))
                screen.Line($"{pathOf(path)}  {state}");
        }

        var named = paths.Select(measured.GetValueOrDefault).OfType<PrunedFile>().ToList();
        if (number is not null)
        {
            foreach (var file in named)
            {
                screen.Line(
                    string.Join(
                        '\n',
                        OfLine(file, number.Value).Select(text => $"{pathOf(file.Path)}:{number}  {text}")
                    )
                );
                var here = gaps.In([file], null).FindAll(gap => gap.First <= number && number <= gap.Last);
                new GapListing(screen, gaps, pathOf).Outcomes(
                    gaps.OutlineOf(file.Path),
                    here.FindAll(gap => gap.Name is not null)
                );
                foreach (
                    var cause in here.SelectMany(gap => gap.Causes)
                        .Concat(here.Select(gap => gap.Name).OfType<OutcomeName>())
                )
                    screen.Line($"{pathOf(file.Path)}:{cause.Start.Line}  {cause}");
            }
        }
        else if (named.Count > 0 || request.Length == 0)
        {
            screen.Line(
                named
                    .SelectMany(Removal.In)
                    .Select(removal =>
                        $"{(removal with { Path = pathOf(removal.Path) }).Place}  {removal.Verdict.Rule}: {removal.Text}"
                    )
                    .ToList()
                    is [_, ..] removals
                    ? string.Join('\n', removals)
                    : $"Nothing was pruned{(request.Length > 0 ? $" in {request}" : "")}."
            );
        }
        screen.Line();
    }

    private List<string> Named(string name)
    {
        var path = sources.Canonical(Path.GetFullPath(Paths.Slashed(name).Replace('\0', '?'), folder));
        var ending = "/" + Paths.Slashed(name).TrimEnd('/');
        var found = states
            .Paths.Where(known =>
                path == "." || $"{sources.Canonical(known)}/".StartsWith(path + "/", StringComparison.Ordinal)
            )
            .ToList();
        if (found.Count == 0 && File.Exists(sources.Full(path)))
            found.Add(path);
        if (found.Count == 0)
            found.AddRange(
                states.Paths.Where(known => $"/{known}".EndsWith(ending, StringComparison.OrdinalIgnoreCase))
            );
        return found.Count > 0 ? found : throw new InputException($"Cannot explain {name}: no file has that name.");
    }

    private static IEnumerable<string> Outcomes(IEnumerable<Verdict> removed) =>
        removed
            .CountBy(verdict => verdict)
            .Select(same =>
                $"{same.Key.Rule}: {Plural.Of(same.Value, "branch")} to line {same.Key.Line}: {same.Key.Reason}"
            );

    private IEnumerable<string> OfLine(PrunedFile file, int number)
    {
        var line = file.Lines.FirstOrDefault(candidate => candidate.Number == number);
        yield return line switch
        {
            null => "has no code that coverlet measures",
            { Verdict: { } verdict } => $"pruned by {verdict.Rule} (line {verdict.Line}): {verdict.Reason}",
            { Hits: > 0 } => "ran, and stays as covered",
            _ =>
                $"never ran, and stays: {file.Measured.Lines[number].KeptBecause ?? "it is not part of an error exit, and no marker covers it"}",
        };
        if (gaps.Tests?.Summary(file.Path, number, MostTests) is [_, ..] tests)
            yield return $"run by {tests}";
        foreach (var text in Outcomes(line?.RemovedOutcomes ?? []))
            yield return $"pruned by {text}";
        if (line?.Branches is { Missed: > 0 } branches)
            yield return $"{branches.Missed} of {Plural.Of(branches.Total, "branch")} not taken, and kept: not shown to lead to pruned code alone";
        if (
            line is { IsGap: true } or { Branches.Missed: > 0 }
            && codeOf(file.Path) is { Source.Problem: null } code
            && code.Source.Line(number) is not null
        )
        {
            foreach (var (key, value, condition) in new Suggestions(code, number, ran: line.Hits > 0).Find())
                yield return $"\"{key}\": {value} in coverprune.json would prune {(line.Hits > 0 ? "its exit" : "it")}{(condition is null ? "" : $", which is right if {condition}")}";
        }
    }
}
