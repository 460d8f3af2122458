using System.Reflection;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using CoverPrune.Platform;
using CoverPrune.Tests.Pruning.Rules;
using static CoverPrune.EndToEnd.RealSolution;

namespace CoverPrune.EndToEnd;

/// <summary>Programs that a test starts from their own output folders, on other runtimes and by other means.</summary>
public class RuntimeTests
{
    private const string Program = """
        using System;
        public static class Program
        {
            public static void Main(string[] arguments)
            {
                if (typeof(Program).Assembly.GetName().GetPublicKeyToken().Length != 8) throw new Exception("Not signed.");
                var runtime = Type.GetType("Mono.Runtime") != null ? "Mono" : "" + Environment.Version.Major;
                System.Threading.Tasks.Parallel.For(0, 20_000, Count);
                switch (runtime)
                {
                    case "8": return;
                    case "10": return;
                    case "11": return;
                    case "Mono": return;
                }
                throw new Exception(runtime);
            }
            private static void Count(int number) { }
        }
        """;

    [RuntimesFact]
    public async Task A_signed_program_records_on_NET_8_and_11_on_Mono_and_through_dotnet_run()
    {
        using var solution = new RealSolution(
            "<UseAppHost>false</UseAppHost><CheckEolTargetFramework>false</CheckEolTargetFramework>"
        );
        using var key = new RSACryptoServiceProvider(2048);
        solution.Write("App/Program.cs", Program);
        File.WriteAllBytes(solution["App/key.snk"], key.ExportCspBlob(includePrivateParameters: true));
        solution.Project(
            "App.csproj",
            properties: "<TargetFrameworks>net8.0;net10.0;net472</TargetFrameworks><OutputType>Exe</OutputType><ImplicitUsings>disable</ImplicitUsings><LangVersion>latest</LangVersion><RollForward>Major</RollForward><SignAssembly>true</SignAssembly><AssemblyOriginatorKeyFile>key.snk</AssemblyOriginatorKeyFile>"
        );
        string[][] starts =
        [
            [Install(solution, "8"), solution["App/bin/Debug/net8.0/App.dll"]],
            [Install(solution, "11"), solution["App/bin/Debug/net8.0/App.dll"]],
            ["mono", solution["App/bin/Debug/net472/App.exe"]],
            ["dotnet", "run", "--project", solution["App"], "-f", "net10.0", "--disable-build-servers"],
        ];
        var statements = starts.Select(start =>
            $$"""{ var app = System.Diagnostics.Process.Start("{{start[0]}}", ["{{string.Join("\", \"", start[1..])}}"]); app.WaitForExit(); Xunit.Assert.Equal(0, app.ExitCode); }"""
        );
        solution.Write(
            "Tests/Tests.cs",
            $$"""public class Tests { [Xunit.Fact] public void Starts() { {{string.Concat(statements)}} } }"""
        );
        solution.Project("Tests.csproj", Xunit2);
        solution.Solution("App.csproj", "Tests.csproj");

        (await solution.RunAsync("-e", "--count-hits")).Is(0).Without("warning");

        // Each of its two braces, 20,000 times on each runtime.
        Assert.Contains("App/Program.cs:18 160000", solution.Lines());
        Assert.Contains(solution.Lines(), line => line is "App/Program.cs:11 1");
        (await solution.RunAsync("-e", "--no-build")).Is(0).Without("warning");
    }

    [PacksTheory]
    [InlineData("Awaits")]
    [InlineData("Arms")]
    [InlineData("Rethrows")]
    [InlineData("Unions")]
    public async Task A_snippets_tags_hold_on_NET_11_with_runtime_async(string name)
    {
        var (debug, release) = (
            await MeasureOn11Async(name, release: false),
            await MeasureOn11Async(name, release: true)
        );

        List<string> faults = [.. debug.Faults(), .. release.FaultsBeside(debug).Select(fault => $"Release: {fault}")];
        Assert.True(faults.Count == 0, string.Join('\n', faults));
    }

    private static async Task<SnippetResult> MeasureOn11Async(string name, bool release)
    {
        using var snippet = new Snippet(
            name,
            new Compile
            {
                Release = release,
                ReferencePack = Folder("References11"),
                RuntimeAsync = true,
            }
        );
        var dotnet = Install(snippet.Solution, "11");
        snippet.Solution.Tests = (call, cancellation) =>
            Processes.RunAsync(call with { Program = dotnet }, cancellation);
        using (var module = Mono.Cecil.ModuleDefinition.ReadModule(snippet.Solution.Output("Lib")))
            Assert.DoesNotContain(
                module.GetTypes().SelectMany(type => type.Methods).SelectMany(method => method.CustomAttributes),
                attribute => attribute.AttributeType.Name == "AsyncStateMachineAttribute"
            );
        return await snippet.MeasureAsync();
    }

    private static string Folder(string key) =>
        typeof(RuntimeTests)
            .Assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
            .Single(item => item.Key == key)
            .Value!;

    // A runtime pack has all that an installation has, but for the launcher.
    private static string Install(Sandbox sandbox, string major)
    {
        var pack = Folder($"Runtime{major}");
        var version = Path.GetFileName(pack);
        var shared = Directory.CreateDirectory(sandbox[$"../{major}/shared/Microsoft.NETCore.App/{version}"]).FullName;
        foreach (var file in Directory.GetFiles(Path.Combine(pack, "runtimes"), "*", SearchOption.AllDirectories))
            File.Copy(file, Path.Combine(shared, Path.GetFileName(file)), overwrite: true);
        File.Copy(
            Path.Combine(shared, "libhostfxr.so"),
            sandbox.Write($"../{major}/host/fxr/{version}/libhostfxr.so", ""),
            overwrite: true
        );
        File.Copy(
            Path.GetFullPath("../../../../dotnet", typeof(object).Assembly.Location),
            sandbox[$"../{major}/dotnet"]
        );
        return sandbox[$"../{major}/dotnet"];
    }

    private static string? WhyNoPacks() =>
        OperatingSystem.IsLinux() && RuntimeInformation.OSArchitecture == Architecture.X64 ? null : "Linux on x64 only";

    private sealed class PacksTheoryAttribute : TheoryAttribute
    {
        public PacksTheoryAttribute() => Skip = WhyNoPacks();
    }

    private sealed class RuntimesFactAttribute : FactAttribute
    {
        public RuntimesFactAttribute() =>
            Skip = WhyNoPacks() ?? (File.Exists("/usr/bin/mono") ? null : "Needs Mono, which .ci/run installs");
    }
}
