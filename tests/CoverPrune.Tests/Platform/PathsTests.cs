using CoverPrune.Cli;
using CoverPrune.Platform;
using static CoverPrune.Tests.Support.Samples;

namespace CoverPrune.Tests.Platform;

public sealed class PathsTests
{
    [WindowsFact]
    public void A_file_has_one_name_in_any_letter_case_also_of_its_drive()
    {
        using var sandbox = new Sandbox();
        var file = sandbox.Write("Shop/Cart.cs", "");

        Assert.Equal(file, Paths.Real(file.ToLowerInvariant()));
        Assert.Equal(file, Paths.InListedCase(file.ToUpperInvariant()));
        Assert.Equal(sandbox["Shop/new.cs"], Paths.Real(sandbox["SHOP/new.cs"]));
    }

    [LinuxFact]
    public void Where_the_disk_tells_letter_case_apart_so_do_we()
    {
        using var sandbox = new Sandbox();
        var lower = sandbox.Write("report.xml", "");
        Assert.Equal(sandbox["Report.xml"], Paths.Real(sandbox["Report.xml"]));

        var upper = sandbox.Write("REPORT.XML", "");
        Assert.Equal((lower, upper), (Paths.Real(lower), Paths.InListedCase(upper)));
        Assert.Equal(@"C:\", LetterCase.OfRoot(@"c:\"));
    }

    [WindowsFact]
    public async Task A_report_can_go_to_the_null_device()
    {
        using var sandbox = WithCart();

        (await sandbox.RunAsync("-l", "in.xml", "-o", "NUL", "--json", "nul")).Is(0).Without("warning");
    }

    [Fact]
    public async Task A_glob_may_be_a_full_path()
    {
        using var sandbox = WithCart();
        sandbox.Write("Old/Cart.cs", Cart);
        sandbox.Write("in.xml", Report([], Class("Shop/Cart.cs"), Class("Old/Cart.cs")));

        (await sandbox.RunAsync("-l", "in.xml", "--exclude", sandbox["Old"])).Is(0);

        Assert.Equal(PrunedCart(), sandbox.Lines());
    }

    [Theory]
    [InlineData(false, true, "Library/Caches/coverprune")]
    [InlineData(false, false, ".cache/coverprune")]
    public void The_cache_lies_where_each_system_has_it(bool windows, bool macOS, string folder)
    {
        var host = new Host("", TextWriter.Null, TextWriter.Null, _ => null, Processes.RunAsync);
        var home = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile);

        Assert.Equal(folder, Paths.Relative(home, host.CacheFolderOn(windows, macOS)));
        Assert.StartsWith(
            Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData),
            host.CacheFolderOn(windows: true, macOS: false)
        );
    }

    [Fact]
    public void A_temporary_folder_that_cannot_be_used_is_named()
    {
        var error = Assert.Throws<InputException>(() =>
            new ScratchFolder(() => throw new FileNotFoundException("Unable to find it."))
        );

        Assert.Contains($"temporary folder {Path.GetTempPath()}: Unable to find it.", error.Message);
    }
}
