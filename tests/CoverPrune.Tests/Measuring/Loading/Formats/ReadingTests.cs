using System.Text;
using System.Xml.Linq;
using CoverPrune.Measuring.Loading.Formats;
using CoverPrune.Platform;
using static CoverPrune.Tests.Support.Samples;

namespace CoverPrune.Tests.Measuring.Loading.Formats;

public sealed class ReadingTests : IDisposable
{
    private const string CoverletJson = """
        { "Shop.dll": { "/ci/Shop/Cart.cs": {
          "Cart": { "System.Int32 Cart::Limit(System.Int32)": {
            "Lines": { "4": 1, "5": 1, "6": 0, "7": 1, "8": 0, "9": 1, "10": 1 },
            "Branches": [
              { "Line": 5, "Offset": 7, "EndOffset": 9, "Path": 0, "Ordinal": 0, "Hits": 0 },
              { "Line": 5, "Offset": 7, "EndOffset": 20, "Path": 1, "Ordinal": 1, "Hits": 1 },
              { "Line": 7, "Offset": 27, "EndOffset": 29, "Path": 0, "Ordinal": 2, "Hits": 0, "IsReachable": true },
              { "Line": 7, "Offset": 27, "EndOffset": 34, "Path": 1, "Ordinal": 3, "Hits": 1 },
              { "Line": 9, "Offset": 40, "EndOffset": 42, "Path": 0, "Ordinal": 4, "Hits": 0, "IsReachable": false } ] } },
          "Cart/<>c": { "Lambda": { "Lines": { "9": 0 }, "Branches": [] } } } } }
        """;

    private readonly Sandbox sandbox = WithCart();

    public static TheoryData<string, string> BadReports =>
        new()
        {
            { "", "the file is empty" },
            { " \r\n", "the file is empty" },
            { Report([], Class("Shop/Cart.cs", "4:1.5")), "'1.5' is not a count" },
            {
                """{ "version": 1, "files": [{ "path": "a", "members": [], "lines": [{ "number": 1, "hits": 1, "member": 0 }] }] }""",
                "the entry for a:1 is not possible"
            },
            {
                """{ "version": 1, "files": [{ "path": "a", "members": [], "lines": [{ "number": 1, "hits": -1, "member": 0 }] }] }""",
                "the entry for a:1 is not possible"
            },
            { "mode: set", "it is not Cobertura, OpenCover, lcov" },
            { "PCH\0\u0001", "dotnet-coverage merge" },
            { "TN:\nSF:Cart.cs\nDA:1,1", "it is cut short" },
            { "SF:Cart.cs\nDA:1,often\nend_of_record", "'often' is not a count" },
            { "SF:Cart.cs\nDA:1\nend_of_record", "'DA:1' is not lcov" },
            { "SF:Cart.cs\nSF:Other.cs\nend_of_record", "'SF:Other.cs' is not lcov" },
            { "SF:Cart.cs\n<<<<<<< ours\nend_of_record", "'<<<<<<< ours' is not lcov" },
            { "SF:Cart.cs\nDA:99999999,1\nend_of_record", "above the limit" },
            {
                "<Root><Assembly><Type><Statement Line='1' Covered='Perhaps' /></Type></Assembly></Root>",
                "Covered is not True or False"
            },
            {
                "<Root><Assembly><Type><Statement Line='1' Covered='True' /></Type></Assembly></Root>",
                "that its format requires is missing"
            },
            { "<Root ReportType='Xml' />", "must be DetailedXML" },
            { "<!DOCTYPE results [<!ENTITY a 'aaaa'>]><results>&a;</results>", "undeclared entity" },
            { "<CoverageSession>" + string.Concat(Enumerable.Repeat("<a>", 100_000)), "nested more than 64 deep" },
            { "<TestRun />", "the root is <TestRun>" },
            { "<coverage><packages /></coverage>", "the report holds no lines" },
            { "{}", "the report holds no lines" },
            { Report([], Class("Shop/Cart.cs"))[..400], "it is cut short or damaged" },
            { CoverletJson[..300], "it is cut short or damaged" },
            { CoverletJson.Replace("\"4\": 1", "\"4\": -1"), "line 4 with -1 hits is not possible" },
            { """{ "Shop.dll": null }""", "it has null where" },
            { """{ "name": "package" }""", "neither coverlet's nor a CoverPrune result" },
            { """{ "version": 2, "files": [] }""", "format version 2" },
            { """{ "version": 1, "files": [] }""", "the result holds no lines" },
            {
                """{ "version": 1, "shard": { "index": 3, "count": 2, "suite": "" }, "files": [] }""",
                "shard 3/2 is not possible"
            },
            { Report([], Class("Shop/Cart.cs", "4:many")), "'many' is not a count" },
            { Report([], Class("Shop/Cart.cs", "4:-1")), "'-1' is not a count" },
            { Report([], Class("Shop/Cart.cs", "4:1:3/2")), "3/2 is not a possible branch count" },
            { Report([], Class("Shop/Cart.cs", "99999999999:1")), "above the limit" },
            { Report([], Class("")), "a class has no filename" },
            {
                "<coverage><line number='1' hits='1' /></coverage>",
                "a line needs a number, hits and a class around it"
            },
            { "<coverage>" + string.Concat(Enumerable.Repeat("<a>", 100_000)), "nested more than 64 deep" },
            {
                "<!DOCTYPE coverage [<!ENTITY a 'aaaa'>]><coverage><sources><source>&a;</source></sources></coverage>",
                "undeclared entity"
            },
            { "{ \"Shop.dll\": " + new string('[', 100_000), "it is cut short or damaged" },
        };

    public void Dispose() => sandbox.Dispose();

    [Theory]
    [MemberData(nameof(BadReports), DisableDiscoveryEnumeration = true)]
    public async Task A_bad_report_is_named_with_its_cause_and_the_last_output_stays(string text, string cause)
    {
        sandbox.Write("coverage.pruned.xml", "earlier");
        sandbox.Write("bad", text);

        (await sandbox.RunAsync("-l", "in.xml", "-l", "bad")).Is(3, sandbox["bad"], cause).Without("   at ");

        Assert.Equal("earlier", sandbox.Read("coverage.pruned.xml"));
    }

    [Theory]
    [InlineData("utf-8", true, "utf-8")]
    [InlineData("utf-8", false, "utf-16")]
    [InlineData("utf-16", true, "utf-8")]
    [InlineData("utf-16", false, "utf-16")]
    [InlineData("utf-16BE", true, "utf-16")]
    [InlineData("utf-16BE", false, "utf-16")]
    [InlineData("utf-32", true, "utf-32")]
    [InlineData("windows-1252", false, "windows-1252")]
    [InlineData("iso-8859-1", false, "ISO-8859-1")]
    public async Task Files_are_read_as_users_save_them(string name, bool withMark, string declared)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        Save("Shop/Café.cs", Cart);
        Save("in.xml", $"\n<?xml version=\"1.0\" encoding=\"{declared}\"?>\n" + Report([], Class("Shop/Café.cs")));
        Save("in.json", CoverletJson);

        (await sandbox.RunAsync("-l", "in.xml")).Is(0);
        Assert.Equal(PrunedCart("Shop/Café.cs"), sandbox.Lines());
        (await sandbox.RunAsync("-l", "in.json")).Is(0);
        Assert.Equal(PrunedCart(), sandbox.Lines());

        void Save(string file, string text) =>
            File.WriteAllBytes(
                sandbox[file],
                [.. withMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(text.ReplaceLineEndings("\r\n"))]
            );
    }

    [Fact]
    public async Task A_code_page_that_is_not_declared_is_not_guessed()
    {
        File.WriteAllBytes(sandbox["in.xml"], Encoding.Latin1.GetBytes(Report([], Class("Café.cs"))));

        (await sandbox.RunAsync("-l", "in.xml")).Is(3, "in.xml: it is not valid UTF-8");
    }

    [Fact]
    public async Task Only_the_lines_are_believed()
    {
        var report = XElement.Parse(sandbox.Read("in.xml"));
        report.Add(
            new XAttribute("branch-rate", "0,96"),
            new XAttribute("complexity", "NaN"),
            new XAttribute("lines-valid", "1")
        );
        report.Descendants("line").First().Add(new XAttribute("condition-coverage", "100%"));
        sandbox.Write(
            "in.xml",
            "<!DOCTYPE coverage SYSTEM \"never-read.dtd\">" + report.ToString().Replace("True", "true")
        );

        (await sandbox.RunAsync("-l", "in.xml")).Is(0, "Line coverage: 83.33% (5/6; 71.42% raw).");

        Assert.Equal(PrunedCart(), sandbox.Lines());
    }

    [Theory]
    [InlineData("class")]
    [InlineData("method")]
    public async Task Lines_may_stand_under_the_class_or_the_methods_alone(string without)
    {
        var report = XElement.Parse(sandbox.Read("in.xml"));
        report.Descendants(without).Elements("lines").Remove();
        sandbox.Write("in.xml", report.ToString());

        (await sandbox.RunAsync("-l", "in.xml")).Is(0);

        Assert.Equal(PrunedCart(), sandbox.Lines());
    }

    [Fact]
    public async Task Large_hits_add_up_and_are_written_within_32_bits()
    {
        sandbox.Write("a.xml", Report([], Class("Shop/Cart.cs", "4:5000000000 9:2.0 10:99999999999999999999")));
        sandbox.Write("b.xml", Report([], Class("Shop/Cart.cs", "4:5000000000 9:3 10:7")));

        (await sandbox.RunAsync("-l", "a.xml", "-l", "b.xml", "--json", "out.json")).Is(0);

        Assert.Equal(["Shop/Cart.cs:4 2147483647", "Shop/Cart.cs:9 5", "Shop/Cart.cs:10 2147483647"], sandbox.Lines());
        Assert.Equal(
            [10_000_000_000, 5, long.MaxValue],
            sandbox.Json("out.json")["files"]![0]!["lines"]!.AsArray().Select(line => (long)line!["hits"]!)
        );
    }

    [Fact]
    public async Task A_line_under_two_classes_or_assemblies_counts_once()
    {
        sandbox.Write(
            "in.xml",
            Report(
                [],
                Class("Shop/Cart.cs", "9:0:1/2", name: "Cart.<>c"),
                Class("Shop/Cart.cs", "4:1 9:1:2/2"),
                Class("Shop/Cart.cs", "4:0 10:1", "Linked")
            )
        );

        (await sandbox.RunAsync("-l", "in.xml")).Is(0, "(3/3;");

        Assert.Equal(["Shop/Cart.cs:4 1", "Shop/Cart.cs:10 1", "Shop/Cart.cs:9 1 3/4"], sandbox.Lines());
    }

    [Fact]
    public async Task Branches_that_ReportGenerator_repeats_under_each_method_count_once()
    {
        var package = Class("Shop/Cart.cs", "7:1:1/2");
        package
            .Descendants("methods")
            .Single()
            .Add(new XElement("method", new XAttribute("name", "Lambda"), Lines("7:1:1/2")));
        sandbox.Write("in.xml", Report([], package));

        (await sandbox.RunAsync("-l", "in.xml")).Is(0);

        Assert.Equal(["Shop/Cart.cs:7 1 1/2"], sandbox.Lines());
    }

    [Fact]
    public async Task Counted_branches_merge_to_a_lower_bound_and_the_summary_says_so()
    {
        sandbox.Write("other.xml", Report([], Class("Shop/Cart.cs", "7:2:1/2 8:1")));
        sandbox.Write("in.json", CoverletJson);

        (await sandbox.RunAsync("-l", "in.xml", "-l", "other.xml", "-l", "in.json")).Is(0, "lower bound");

        Assert.Contains("Shop/Cart.cs:7 4 1/2", sandbox.Lines());
    }

    [Fact]
    public async Task Microsofts_branch_at_a_rethrow_after_an_await_goes()
    {
        sandbox.Write(
            "Job.cs",
            "class Job { async Task Run() { try { await Work(); } catch {\nawait Undo();\nthrow;\n} } }"
        );
        sandbox.Write("in.xml", Report([], Class("Job.cs", "2:1 3:1:1/2")));

        (await sandbox.RunAsync("-l", "in.xml")).Is(0);

        Assert.Equal(["Job.cs:2 1", "Job.cs:3 1 1/1"], sandbox.Lines());
    }

    [Fact]
    public void A_read_that_breaks_names_the_file()
    {
        var error = Assert.Throws<InputException>(() =>
            ReportFile.Open(
                "in.xml",
                () => new FailingStream(File.ReadAllBytes(sandbox["in.xml"]), failsAfter: 100),
                stream => ReportFile.Read(stream)
            )
        );

        Assert.Equal("Cannot read in.xml: Input/output error", error.Message);
    }

    [Fact]
    public async Task A_report_that_repeats_itself_a_million_times_reads_as_one()
    {
        var package = Class("Shop/Cart.cs").ToString(SaveOptions.DisableFormatting);
        File.WriteAllLines(sandbox["in.xml"], ["<coverage>", .. Enumerable.Repeat(package, 80_000), "</coverage>"]);

        (await sandbox.RunAsync("-l", "in.xml")).Is(0);

        Assert.Equal(PrunedCart(), sandbox.Lines());
    }

    [Fact]
    public void A_report_may_come_through_a_pipe()
    {
        var file = ReportFile.Read(new FailingStream(File.ReadAllBytes(sandbox["in.xml"]), canSeek: false));

        Assert.Equal(7, file.Plain!.Take(file.Plain.Files.Single()).Lines.Count);
    }
}
