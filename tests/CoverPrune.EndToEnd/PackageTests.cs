namespace CoverPrune.EndToEnd;

public class PackageTests
{
    // Two steps of packing would be most of this test, and show nothing more: compiling the same sources again for each of the
    // three packages, and compiling the libraries to native code.
    private const string Shortcuts = """
        <Project>
          <Target Name="TakeCompiled" BeforeTargets="CoreCompile" Condition="Exists('obj/once')">
            <ItemGroup><Compiled Include="obj/once/*" /></ItemGroup>
            <Copy SourceFiles="@(Compiled)" DestinationFolder="$(IntermediateOutputPath)" />
            <PropertyGroup><SkipCompilerExecution>true</SkipCompilerExecution></PropertyGroup>
          </Target>
          <Target Name="KeepCompiled" AfterTargets="CoreCompile">
            <Copy SourceFiles="@(IntermediateAssembly);@(_DebugSymbolsIntermediatePath);@(DocFileItem)" DestinationFolder="obj/once" />
          </Target>
          <Target Name="OnlyOurs" BeforeTargets="_PrepareForReadyToRunCompilation">
            <ItemGroup>
              <PublishReadyToRunExclude Include="@(ResolvedFileToPublish->'%(Filename)%(Extension)')" Exclude="CoverPrune.dll" />
            </ItemGroup>
          </Target>
        </Project>
        """;

    [Fact]
    [Trait("Gate", "Skip")]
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
        sandbox.Write("../clone/Directory.Build.targets", Shortcuts);
        await sandbox.ExecuteAsync(
            "dotnet",
            "pack",
            "../clone/src/CoverPrune",
            "-p:RunAnalyzers=false",
            "-p:ProduceReferenceAssembly=false"
        );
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
