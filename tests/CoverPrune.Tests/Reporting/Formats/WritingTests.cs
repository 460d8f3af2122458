using System.Globalization;
using System.Xml.Linq;
using CoverPrune.Platform;
using static CoverPrune.Tests.Support.Samples;

namespace CoverPrune.Tests.Reporting.Formats;

public sealed class WritingTests : IDisposable
{
    // What coverage-04.dtd asks of each element: its children in order, and its attributes.
    private static readonly Dictionary<string, (string Children, string Attributes)> Grammar = new()
    {
        ["coverage"] = (
            "sources,packages,",
            "branch-rate branches-covered branches-valid complexity line-rate lines-covered lines-valid timestamp version"
        ),
        ["sources"] = ("source,", ""),
        ["source"] = ("", ""),
        ["packages"] = ("(package,)*", ""),
        ["package"] = ("classes,", "branch-rate complexity line-rate name"),
        ["classes"] = ("(class,)*", ""),
        ["class"] = ("methods,lines,", "branch-rate complexity filename line-rate name"),
        ["methods"] = ("(method,)*", ""),
        ["method"] = ("lines,", "branch-rate complexity line-rate name signature"),
        ["lines"] = ("(line,)+", ""),
        ["line"] = ("", "branch (condition-coverage )?hits number"),
    };

    private readonly Sandbox sandbox = WithCart();

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public async Task The_report_suits_its_consumers()
    {
        sandbox.Write("Shop/Stub.cs", "class Stub {\nint Now(bool b) => throw new Exception(b ? \"a\" : \"b\");\n}");
        sandbox.Write(
            "in.xml",
            Report([], Class("Shop/Stub.cs", "2:0:0/2", name: "Stub"), Class("Shop/Cart.cs", name: "Cart<T> & \"co\""))
        );
        CultureInfo.CurrentCulture = new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = "," } };

        (await sandbox.RunAsync("-l", "in.xml")).Is(0);

        var report = sandbox.Cobertura();
        foreach (var element in report.DescendantsAndSelf())
        {
            Assert.Matches(
                $"^{Grammar[element.Name.LocalName].Children}$",
                string.Concat(element.Elements().Select(child => child.Name + ","))
            );
            Assert.Matches(
                $"^{Grammar[element.Name.LocalName].Attributes}$",
                string.Join(
                    ' ',
                    element.Attributes().Select(attribute => attribute.Name.LocalName).Order(StringComparer.Ordinal)
                )
            );
        }
        Assert.Equal(sandbox.Folder, report.Descendants("source").Single().Value);
        Assert.Equal("Cart<T> & \"co\"", (string?)report.Descendants("class").Single().Attribute("name"));
        Assert.Equal(
            "0.8333 0.6666 5 6 2 3",
            string.Join(
                ' ',
                report
                    .Attributes()
                    .Where(attribute => attribute.Name.LocalName.Contains('-'))
                    .Select(attribute => attribute.Value)
            )
        );
        Assert.All(report.Descendants("line"), line =>
            Assert.Equal(
                line.Attribute("condition-coverage") is null ? "false" : "true",
                (string?)line.Attribute("branch")
            )
        );
        Assert.InRange(DateTimeOffset.UtcNow.ToUnixTimeSeconds() - (long)report.Attribute("timestamp")!, 0, 3600);
    }

    [Fact]
    public async Task A_name_that_XML_cannot_hold_is_replaced()
    {
        sandbox.Write(
            "in.json",
            """{ "Shop.dll": { "Shop/Cart.cs": { "Cart\u0001🛒": { "Limit()": { "Lines": { "4": 1 }, "Branches": [] } } } } }"""
        );

        (await sandbox.RunAsync("-l", "in.json")).Is(0);

        Assert.Equal("Cart\uFFFD🛒", (string?)sandbox.Cobertura().Descendants("class").Single().Attribute("name"));
    }

    [Fact]
    public async Task Pruning_twice_equals_once()
    {
        (await sandbox.RunAsync("-l", "in.xml", "-o", "once.xml")).Is(0);
        (await sandbox.RunAsync("-l", "once.xml")).Is(0, "Pruned nothing.");

        Assert.True(
            XNode.DeepEquals(sandbox.Cobertura("once.xml").Element("packages"), sandbox.Cobertura().Element("packages"))
        );
    }

    [Fact]
    public async Task A_report_above_GitLabs_limit_gets_a_warning()
    {
        sandbox.Write("Big.fs", "");
        sandbox.Write("in.xml", Report([], Class("Big.fs", name: new string('x', 11 << 20))));

        (await sandbox.RunAsync("-l", "in.xml")).Is(0, "more than GitLab reads");
    }

    [Theory]
    [InlineData("Shop", "it is a folder")]
    [InlineData("in.xml/below.xml", "Cannot write")]
    public async Task An_output_that_cannot_be_written_is_named(string output, string cause) =>
        (await sandbox.RunAsync("-l", "in.xml", "-o", output)).Is(3, sandbox[output], cause);

    [Fact]
    public void A_full_disk_leaves_the_earlier_file_and_nothing_else()
    {
        var file = sandbox.Write("out/report.xml", "earlier");

        var error = Assert.Throws<InputException>(() => AtomicFile.Write(file, stream =>
            {
                stream.Write("half"u8);
                throw new IOException("No space left on device");
            }));

        Assert.Equal($"Cannot write {file}: No space left on device", error.Message);
        Assert.Equal([file], Directory.GetFiles(sandbox["out"]));
        Assert.Equal("earlier", File.ReadAllText(file));
    }

    [LinuxFact]
    public async Task Devices_and_links_are_written_through_and_not_replaced()
    {
        File.CreateSymbolicLink(sandbox["link.xml"], sandbox.Write("real.xml", ""));

        (await sandbox.RunAsync("-l", "in.xml", "-o", "link.xml", "--json", "/dev/null")).Is(0);
        (await sandbox.RunAsync("-l", "in.xml", "-o", "/dev/full")).Is(3, "Cannot write /dev/full: No space left");

        Assert.Equal(PrunedCart(), sandbox.Lines("real.xml"));
        Assert.Empty(File.ReadAllBytes("/dev/null"));
    }

    [Fact]
    public void A_scratch_folder_that_is_gone_is_no_error()
    {
        var scratch = new ScratchFolder();
        Directory.Delete(scratch.Path);

        Assert.Null(Record.Exception(scratch.Dispose));
    }
}
