using CoverPrune.Code.Binaries;
using CoverPrune.Code.Sources;
using CoverPrune.Model;

namespace CoverPrune.Measuring.Accounting;

/// <summary>Writes the accounts of one project's files.</summary>
internal sealed class AccountWriter(string project, string assembly, SourceTree sources, ReadMarkers readMarkers)
{
    public string Project { get; } = sources.Relative(project);

    public Account Test(string path) => new(path, Project, assembly, FileState.Test, "it belongs to a test project");

    public Account Of(string path, FileState state, string reason, IEnumerable<int>? lines = null) =>
        new(path, Project, assembly, state, reason)
        {
            Lines = [.. (lines ?? []).Distinct().Order()],
            Checksum = state < FileState.WithItsProject ? sources.ChecksumOf(path) : null,
        };

    public Account WithoutCode(string path) => Of(path, FileState.WithoutCode, "it has no code to measure");

    public Account Filtered(string path) =>
        Of(path, FileState.Filtered, "your filters or attributes for coverlet leave out its code");

    public Account Marked(string path, IEnumerable<int> markers) =>
        Of(path, FileState.Marked, "markers or attributes cover the code that is not measured", markers);

    /// <summary>A file that no report holds gets this state, unless it can be shown to need no test.</summary>
    /// <param name="path">The file.</param>
    /// <param name="builds">They tell if they were made from the file as it is.</param>
    /// <param name="defines">Those of each framework; null for one that is not known.</param>
    /// <param name="state">What it is if it has code.</param>
    /// <param name="reason">And why.</param>
    public Account Absent(
        string path,
        IReadOnlyList<Build> builds,
        IEnumerable<string[]?> defines,
        FileState state,
        string reason
    )
    {
        if (builds.Count > 0 && builds.All(build => build.Binary.IsExcluded))
            return Filtered(path);
        if (sources.Find(path) is not { IsCSharp: true } file)
            return builds.Count > 0 && builds.All(build => HasNothingOf(build, path))
                ? WithoutCode(path)
                : Of(path, state, reason);

        var code = defines.Select(symbols => CodeLines.Of(file, symbols, readMarkers)).ToList();
        var markers = code.SelectMany(lines => lines.Marked.Values).ToList();
        return code.Exists(lines => lines.Unmarked.Count > 0) ? Of(path, state, reason)
            : markers.Count > 0 ? Marked(path, markers)
            : builds.Any(build => build.HasCodeIn(path)) && state == FileState.WithItsProject ? Of(path, state, reason)
            : WithoutCode(path);
    }

    // Other compilers list only the files with code, so the time must tell whether they saw this one.
    private bool HasNothingOf(Build build, string path) =>
        !build.HasCodeIn(path)
        && (
            build.DocumentOf(path) is null
                ? File.GetLastWriteTimeUtc(sources.Full(path)) <= File.GetLastWriteTimeUtc(build.Binary.Location)
                : sources.Find(path) is not { } file || build.IsCurrent(file)
        );
}
