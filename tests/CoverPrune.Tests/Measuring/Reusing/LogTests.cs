using System.Runtime.InteropServices;
using CoverPrune.Code.Git;
using CoverPrune.Code.Sources;
using CoverPrune.Measuring.Reusing;
using CoverPrune.Platform;
using CoverPrune.Recorder;

namespace CoverPrune.Tests.Measuring.Reusing;

/// <summary>The files and the bytes that an incremental run goes by.</summary>
public sealed class LogTests : IDisposable
{
    private readonly Sandbox folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_footprint_has_each_method_once_with_all_its_slots()
    {
        var footprint = new Footprint();
        footprint.Add(70_000, [1, 0, 0, 0, 0, 0, 0, 0, 0, 0]);
        footprint.Add(3, []);
        footprint.Add(70_000, [0, 0, 0, 0, 0, 0, 0, 0, 0, 1]);

        Assert.Equal(
            ["3:", "70000:0,9"],
            Footprint
                .Read(footprint.ToArray())
                .Select(item => $"{item.Method}:{string.Join(',', Footprint.SlotsIn(item.Slots))}")
        );
    }

    [Fact]
    public void A_process_that_cannot_write_its_log_goes_on_and_says_why()
    {
        var probes = new Log(folder.Folder, "gone/tests").Add(4, 1, 2);

        Assert.Equal((2, 0), (Marshal.ReadInt32(probes, -4), Marshal.ReadInt32(probes)));
        Assert.Contains("gone", folder.Read(LogFormat.Complaint));
    }

    [LinuxFact]
    public async Task Inputs_are_found_in_other_repositories_and_behind_links_and_also_without_git()
    {
        folder.Write("../shared/linked.txt", "");
        folder.Write("inner/data.txt", "");
        Directory.CreateSymbolicLink(folder["link"], folder["../shared"]);
        await folder.GitAsync("init", "--quiet");
        await folder.GitAsync("init", "--quiet", "inner");

        Assert.Equal(["inner/data.txt", "link/linked.txt"], await ListAsync(Processes.RunAsync));
        Assert.Equal(["inner/data.txt"], await ListAsync((_, _) => throw new InputException("Cannot start git.")));
        Assert.Equal(
            "",
            FileHashes.Of([folder["gone.txt"]], new Dictionary<string, FileHash>()).Single().Value.Checksum
        );

        async Task<IEnumerable<string>> ListAsync(RunProcess run) =>
            (await RepositoryFiles.ListAsync(new SourceTree(folder.Folder), run, CancellationToken.None)).Select(file =>
                Paths.Relative(folder.Folder, file)
            );
    }
}
