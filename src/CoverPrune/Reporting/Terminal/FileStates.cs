using CoverPrune.Code.Sources;
using CoverPrune.Measuring;
using CoverPrune.Model;
using CoverPrune.Platform;
using CoverPrune.Pruning;

namespace CoverPrune.Reporting.Terminal;

/// <summary>Says in words what became of a file.</summary>
internal sealed class FileStates(Measurement measurement, Scope scope)
{
    private readonly ILookup<string, Account> accounts = measurement.Accounts.ToLookup(account => account.Path);
    private readonly ILookup<string, string> assemblies = measurement.Files.Keys.ToLookup(
        origin => origin.Path,
        origin => origin.Assembly
    );

    public IEnumerable<string> Paths =>
        assemblies.Select(file => file.Key).Union(accounts.Select(file => file.Key)).Order(StringComparer.Ordinal);

    /// <param name="path">Any file.</param>
    /// <param name="measured">Its lines, if it counts.</param>
    /// <param name="line">If set, of a measured file only what concerns this line is told.</param>
    public IEnumerable<string> Of(string path, PrunedFile? measured, int? line)
    {
        var own = Account.Joined(accounts[path]).OrderByDescending(account => account.State).ToList();
        if (measured is null)
            return [Absence(path, own.FirstOrDefault())];
        var parts = own.Where(account =>
                account.State is FileState.CompilerMade or FileState.OtherFramework
                && (line is null || account.Lines.Contains(line.Value))
            )
            .Select(account =>
                $"unmeasured on {Plural.Of(account.Lines.Count, "line")} from {account.Lines.DefaultIfEmpty().Min()}: {account.Reason}"
            );
        return line is null ? parts.Prepend($"measured: {Totals.Of(measured.Lines).Lines} lines covered") : parts;
    }

    private string Absence(string path, Account? account)
    {
        var project = measurement.Sources.ProjectOf(path);
        var assembly = account?.Assembly ?? assemblies[path].FirstOrDefault(project?.Assembly ?? "");
        return (account?.State, scope.Of(assembly, path, account?.Project)) switch
        {
            (FileState.Test, _) => $"left out: {account!.Reason}",
            (_, Inclusion.Generated) =>
                "left out as generated. To count such files, set \"includeGenerated\" in coverprune.json",
            (_, Inclusion.Excluded) => "left out by --include or --exclude",
            (FileState.WithoutCode, _) => $"without code: {account!.Reason}",
            (FileState.Filtered or FileState.Marked, _) => $"left out: {account!.Reason}",
            (FileState.WithItsProject, _) => $"unmeasured, with all of {account!.Project}: {account.Reason}",
            (not null, _) => $"unmeasured: {account!.Reason}",
            _ when assemblies.Contains(path) => "left out: it belongs to a test project",
            _ => "left out: no project of the targets compiles it",
        };
    }
}
