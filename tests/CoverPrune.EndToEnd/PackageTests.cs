namespace CoverPrune.EndToEnd;

public class PackageTests
{
    [Fact]
    public async Task The_package_installs_elsewhere_and_passes_the_sample_in_one_run_and_in_shards()
    {
        using var sandbox = new RealSolution();
        sandbox.Copy(Path.Combine(Sandbox.Repository, "src"), "../clone/src");
        foreach (
            var file in Directory
                .GetFiles(Sandbox.Repository)
                .Where(file => !file.EndsWith(".git", StringComparison.Ordinal))
        )
            File.Copy(file, sandbox[$"../clone/{Path.GetFileName(file)}"]);
        // Compiling the libraries to native code too would take a minute, and show nothing more.
        sandbox.Write(
            "../clone/Directory.Build.targets",
            """
            <Project>
              <Target Name="OnlyOurs" BeforeTargets="_PrepareForReadyToRunCompilation">
                <ItemGroup>
                  <PublishReadyToRunExclude Include="@(ResolvedFileToPublish->'%(Filename)%(Extension)')" Exclude="CoverPrune.dll" />
                </ItemGroup>
              </Target>
            </Project>
            """
        );
        await sandbox.ExecuteAsync("dotnet", "pack", "../clone/src/CoverPrune", "-p:RunAnalyzers=false");
        await sandbox.ExecuteAsync(
            "dotnet",
            "tool",
            "install",
            "CoverPrune",
            "--source",
            "../clone/artifacts",
            "--tool-path",
            "../tools"
        );
        Directory.Delete(sandbox["../clone"], recursive: true);
        sandbox.Copy(Path.Combine(Sandbox.Repository, "testdata", "Shop"));
        var tool = sandbox["../tools/coverprune"];

        var output = await sandbox.ExecuteAsync(
            tool,
            "-e",
            "--branch-threshold",
            "100",
            "--report",
            "html",
            "--json",
            "whole.json"
        );
        Assert.Matches(@"Line coverage: 100% \(\d+/\d+; \d\d\.\d\d% raw\)", output);
        Assert.Contains("PriceOf", sandbox.Read("coverage-report/Shop_Catalog.html"));

        using var merger = new Sandbox();
        merger.Copy(Path.Combine(Sandbox.Repository, "testdata", "Shop"));
        foreach (var index in new[] { 1, 2 })
            await sandbox.ExecuteAsync(
                tool,
                "--no-build",
                "--shard",
                $"{index}/2",
                "--json",
                merger[$"parts/{index}.json"]
            );
        await merger.ExecuteAsync(tool, "--load", "parts/*.json", "-e", "--json", "whole.json");
        Assert.Equal(sandbox.Read("whole.json"), merger.Read("whole.json"));
    }
}
