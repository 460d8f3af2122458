using System.Security.Cryptography;
using CoverPrune.Measuring.Loading.Formats;
using CoverPrune.Model;
using CoverPrune.Platform;

namespace CoverPrune.Measuring.Loading;

/// <summary>Turns the values of <c>--load</c> into the files to read: never our own output, and no report twice.</summary>
internal static class ReportPaths
{
    public static List<string> Resolve(
        IReadOnlyList<string> patterns,
        string folder,
        IReadOnlyList<string> outputs,
        ILog log
    )
    {
        var named = patterns.SelectMany(pattern => Expand(pattern, folder, outputs)).Distinct().ToList();
        // A shell may have expanded the glob.
        var files = named.FindAll(file => !outputs.Contains(Paths.Real(file)));
        if (files.Count == 0)
            throw new InputException($"{named[0]} is also where this run writes. Name another output.");
        foreach (var skipped in named.Except(files))
            log.Warn($"{skipped} is not loaded: it is where this run writes.");
        return
        [
            .. files
                .GroupBy(file => new FileInfo(file) is { Exists: true } info ? info.Length : 0)
                .SelectMany(WithoutCopies),
        ];
    }

    private static List<string> Expand(string pattern, string folder, IReadOnlyList<string> outputs)
    {
        var path = Path.GetFullPath(pattern, folder);
        if (Directory.Exists(path))
            throw new InputException(
                $"{path} is a folder. Name a report, or a glob such as '{pattern.TrimEnd('/', '\\')}/**/coverage.cobertura.xml'."
            );
        if (File.Exists(path))
            return [path];
        if (!pattern.Contains('*'))
            throw new InputException($"There is no report at {path}.");
        var files = Glob.Files(pattern, folder)
            .Where(file => !outputs.Contains(Paths.Real(file)) && !IsOurCobertura(file))
            .ToList();
        return files.Count > 0
            ? files
            : throw new InputException(
                $"No report matches '{pattern}' in {folder}. Did the tests write their coverage there?"
            );
    }

    private static bool IsOurCobertura(string file) =>
        ReportFile.Open(file, stream =>
            new ReportText(stream).Head.Contains(
                $"version=\"{OwnFormats.CoberturaSignature}\"",
                StringComparison.Ordinal
            )
        );

    // The trx logger copies each report. Most files of one length differ early, so the whole is hashed only if the start is equal.
    private static IEnumerable<string> WithoutCopies(IGrouping<long, string> sameLength) =>
        sameLength.Key == 0
            ? sameLength
            : DistinctIfSeveral(sameLength.GroupBy(file => ReportFile.Open(file, StartHash)));

    private static IEnumerable<string> DistinctIfSeveral(IEnumerable<IGrouping<string, string>> groups) =>
        groups.SelectMany(same =>
            same.Count() == 1
                ? same
                : same.DistinctBy(file => ReportFile.Open(file, stream => Convert.ToHexString(SHA256.HashData(stream))))
        );

    private static string StartHash(Stream stream)
    {
        var start = new byte[1 << 16];
        return Convert.ToHexString(
            SHA256.HashData(start.AsSpan(0, stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)))
        );
    }
}
