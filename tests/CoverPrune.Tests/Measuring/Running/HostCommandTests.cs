using System.Runtime.InteropServices;
using CoverPrune.Code.Sources;
using CoverPrune.Measuring.Projects;
using CoverPrune.Measuring.Running.Hosting;
using CoverPrune.Platform;

namespace CoverPrune.Tests.Measuring.Running;

public sealed class HostCommandTests : IDisposable
{
    private readonly Sandbox box = new();

    public HostCommandTests() =>
        Array.ForEach(["testhost.dll", "testhost.exe", "My.Tests.deps.json", "My.Tests.runtimeconfig.json"], file =>
            box.Write($"bin/{file}", "")
        );

    private string[] Files =>
        ["--runtimeconfig", box["bin/My.Tests.runtimeconfig.json"], "--depsfile", box["bin/My.Tests.deps.json"]];

    public void Dispose() => box.Dispose();

    [Fact]
    public void The_host_runs_on_the_SDKs_dotnet_and_a_root_that_the_user_has_set_stays()
    {
        var call = CommandFor(windows: null, "PlatformTarget=x64")!;

        Assert.Equal((box["sdk/dotnet"], box["bin"]), (call.Program, call.Folder));
        Assert.Equal(["exec", .. Files, box["bin/testhost.dll"]], call.Arguments);
        Assert.Equal([new("DOTNET_ROOT_X64", box["sdk"])], call.Environment);
        Assert.Empty(HostCommand.For(Project(), box["sdk/dotnet"], _ => "elsewhere", windows: null)!.Environment);
    }

    [Fact]
    public void On_Windows_the_host_is_a_program_and_an_old_one_needs_the_plain_root()
    {
        var call = CommandFor(Architecture.X64, "PlatformTarget=AnyCPU")!;

        Assert.Equal(box["bin/testhost.exe"], call.Program);
        Assert.Equal(Files, call.Arguments);
        Assert.Equal(["DOTNET_ROOT_X64", "DOTNET_ROOT"], call.Environment.Keys);

        File.Copy(Path.Combine(AppContext.BaseDirectory, "testhost.dll"), box["bin/testhost.dll"], overwrite: true);
        Assert.Equal(["DOTNET_ROOT_X64"], CommandFor(Architecture.X64)!.Environment.Keys);
        Assert.Null(CommandFor(Architecture.Arm64));

        File.Delete(box["bin/testhost.exe"]);
        Assert.Null(CommandFor(Architecture.X64));
    }

    [Theory]
    [InlineData("PlatformTarget=x86")]
    [InlineData("TargetFrameworkMoniker=.NETFramework,Version=v4.8")]
    [InlineData("TargetFrameworkMoniker=.NETCoreApp,Version=v5.0")]
    [InlineData("TargetFrameworkMoniker=.NETCoreApp,Version=vNext")]
    [InlineData("TargetFrameworkMoniker=Other")]
    public void Another_architecture_or_an_old_framework_is_left_to_the_console(string fact) =>
        Assert.Null(CommandFor(windows: null, fact));

    [Fact]
    public void A_host_that_has_to_be_searched_for_is_left_to_the_console()
    {
        var probingPaths = box.Write("bin/My.Tests.runtimeconfig.dev.json", "");
        Assert.Null(CommandFor(windows: null));

        File.Delete(probingPaths);
        File.Delete(box["bin/testhost.dll"]);
        Assert.Null(CommandFor(windows: null));
    }

    private ProcessCall? CommandFor(Architecture? windows, params string[] facts) =>
        HostCommand.For(Project(facts), box["sdk/dotnet"], _ => null, windows);

    private Project Project(params string[] facts) =>
        new(
            [
                .. facts,
                $"TargetPath={box["bin/My.Tests.dll"]}",
                "Architecture=X64",
                "TargetFrameworkMoniker=.NETCoreApp,Version=v8.0",
            ],
            new HashSet<string>(),
            new SourceTree(box.Folder)
        );
}
