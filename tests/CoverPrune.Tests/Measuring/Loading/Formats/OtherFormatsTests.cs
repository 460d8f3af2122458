using System.Text;
using CoverPrune.Cli;

namespace CoverPrune.Tests.Measuring.Loading.Formats;

/// <summary>
/// Each report is of one run: a statement on lines 3 to 6 ran, the lambda within it did not, and neither did an
/// initializer in a second file.
/// </summary>
public sealed class OtherFormatsTests : IDisposable
{
    private const string OpenCover = """
        <CoverageSession><Modules>
        <Module skippedDueTo="Filter"><ModuleName>mscorlib</ModuleName></Module>
        <Module><ModuleName>Shop</ModuleName>
        <Files><File uid="1" fullPath="C:\ci\Shop\Café.cs" /><File uid="2" fullPath="C:\ci\Shop\Part.cs" /></Files>
        <Classes><Class><FullName>Shop.Cart</FullName><Methods><Method sequenceCoverage="NaN">
        <Name>System.Void Shop.Cart::.ctor()</Name><FileRef uid="1" />
        <SequencePoints>
        <SequencePoint vc="1" sl="3" el="6" /><SequencePoint vc="0" sl="16707566" el="16707566" />
        <SequencePoint vc="0" sl="1" el="1" fileid="2" />
        </SequencePoints>
        <BranchPoints>
        <BranchPoint vc="0" path="0" offset="4" offsetend="6" />
        <BranchPoint vc="1" sl="3" path="0" offset="4" offsetend="6" fileid="1" />
        <BranchPoint vc="0" sl="3" path="0" offset="4" offsetend="6" fileid="1" />
        </BranchPoints>
        </Method></Methods></Class>
        <Class><FullName>&lt;Cart&gt;F0__Own</FullName><Methods><Method><Name>System.Void Own::Run()</Name><FileRef uid="1" />
        <SequencePoints><SequencePoint vc="0" sl="5" el="5" /></SequencePoints>
        </Method></Methods></Class></Classes>
        </Module></Modules></CoverageSession>
        """;

    private const string Microsoft = """
        <results><modules><module name="Shop.dll"><functions>
        <function name="Cart()" namespace="Shop" type_name="Cart" blocks_covered="1" blocks_not_covered="1"><ranges>
        <range source_id="0" start_line="3" end_line="6" covered="partial" />
        <range source_id="0" start_line="15732480" end_line="15732480" covered="no" />
        <range source_id="1" start_line="1" end_line="1" covered="no" />
        </ranges></function>
        <function name="&lt;.ctor&gt;b__0()" type_name="&lt;&gt;c" blocks_covered="0" blocks_not_covered="1"><ranges>
        <range source_id="0" start_line="5" end_line="5" covered="no" />
        </ranges></function>
        </functions><source_files>
        <source_file id="0" path="/ci/Shop/Café.cs" /><source_file id="1" path="/ci/Shop/Part.cs" />
        </source_files></module></modules></results>
        """;

    private const string VisualStudio = """
        <CoverageDSPriv><Module><ModuleName>Shop.dll</ModuleName><NamespaceTable><NamespaceName>Shop</NamespaceName>
        <Class><ClassName>Cart</ClassName><Method><MethodKeyName>a</MethodKeyName><MethodName>Cart()</MethodName>
        <BlocksCovered>1</BlocksCovered><BlocksNotCovered>1</BlocksNotCovered>
        <Lines><LnStart>3</LnStart><LnEnd>6</LnEnd><Coverage>0</Coverage><SourceFileID>1</SourceFileID></Lines>
        <Lines><LnStart>1</LnStart><LnEnd>1</LnEnd><Coverage>2</Coverage><SourceFileID>2</SourceFileID></Lines>
        </Method></Class>
        <Class><ClassName>Cart.&lt;&gt;c</ClassName><Method><MethodKeyName>b</MethodKeyName><MethodName>&lt;.ctor&gt;b__0()</MethodName>
        <Lines><LnStart>5</LnStart><LnEnd>5</LnEnd><Coverage>2</Coverage><SourceFileID>1</SourceFileID></Lines>
        </Method></Class></NamespaceTable></Module>
        <SourceFileNames><SourceFileID>1</SourceFileID><SourceFileName>C:\ci\Shop\Café.cs</SourceFileName></SourceFileNames>
        <SourceFileNames><SourceFileID>2</SourceFileID><SourceFileName>C:\ci\Shop\Part.cs</SourceFileName></SourceFileNames>
        </CoverageDSPriv>
        """;

    private const string DotCover = """
        <Root ReportType="DetailedXml">
        <FileIndices><File Index="1" Name="C:\ci\Shop\Café.cs" /><File Index="2" Name="C:\ci\Shop\Part.cs" /></FileIndices>
        <Assembly Name="Shop"><Namespace Name="Shop"><Type Name="Cart"><Method Name=".ctor():System.Void">
        <Statement FileIndex="1" Line="3" EndLine="6" Covered="true" />
        <Statement FileIndex="2" Line="1" EndLine="1" Covered="False" />
        </Method></Type></Namespace>
        <Type Name="&lt;Cart&gt;F0__Own"><Method Name="Run():System.Void">
        <Statement FileIndex="1" Line="5" EndLine="5" Covered="False" />
        </Method></Type></Assembly></Root>
        """;

    private const string Lcov = """
        TN:
        SF:Shop\Café.cs
        FNDA:0,Cart::.ctor()
        DA:0,0
        DA:3,1
        DA:4,1
        DA:5,0,Zm9vYmFy
        DA:6,1
        BRDA:3,4,0,1
        BRDA:3,4,0,-
        end_of_record
        SF:Shop/Part.cs
        DA:1,0
        end_of_record
        """;

    private readonly Sandbox sandbox = new();

    public OtherFormatsTests()
    {
        sandbox.Write("Shop/Shop.csproj", "<Project />");
        sandbox.Write("Shop/Café.cs", "partial class Cart {\nCart() {\nKeep(\n() =>\nWork(),\n1);\n} }");
        sandbox.Write("Shop/Part.cs", "partial class Cart { int count = Work(); }");
    }

    public void Dispose() => sandbox.Dispose();

    [Theory]
    [InlineData(OpenCover, " 1/2")]
    [InlineData(Microsoft, "")]
    [InlineData(VisualStudio, "")]
    [InlineData(DotCover, "")]
    [InlineData(Lcov, " 1/2")]
    public async Task Each_format_gives_the_lines_of_the_run_however_it_is_saved(string report, string branches)
    {
        foreach (
            var (encoding, end) in new[]
            {
                (new UTF8Encoding(false), "\n"),
                (Encoding.UTF8, "\r"),
                (Encoding.Unicode, " \r\n"),
            }
        )
        {
            File.WriteAllText(sandbox["report"], $"\n{report}\n".ReplaceLineEndings(end), encoding);

            (await sandbox.RunAsync("-l", "report", "-e")).Is(2, "\nShop  ").Without("warning");

            Assert.Equal(
                [
                    $"Shop/Café.cs:3 1{branches}",
                    "Shop/Café.cs:4 1",
                    "Shop/Café.cs:5 0",
                    "Shop/Café.cs:6 1",
                    "Shop/Part.cs:1 0",
                ],
                sandbox.Lines().Order(StringComparer.Ordinal)
            );
        }
    }

    [Fact]
    public async Task Hits_that_overflow_keep_their_line()
    {
        const string Often = """<SequencePoint vc="9999999999" sl="3" />""";
        sandbox.Write("report", OpenCover.Replace("""<SequencePoint vc="1" sl="3" el="6" />""", Often + Often));

        (await sandbox.RunAsync("-l", "report")).Is(0);

        Assert.Contains("Shop/Café.cs:3 2147483647 1/2", sandbox.Lines());
    }

    [Fact]
    public async Task A_report_that_would_not_fit_in_memory_is_refused()
    {
        using (var huge = File.OpenWrite(sandbox.Write("report", Lcov)))
            huge.SetLength(300 << 20);

        (await sandbox.RunAsync("-l", "report")).Is(3, "above the limit of 256 MiB");
    }

    [Fact]
    public async Task The_parser_writes_nothing_of_its_own_to_the_console()
    {
        sandbox.Write("report", OpenCover);

        Assert.StartsWith(
            "Assembly",
            await sandbox.ExecuteAsync("dotnet", typeof(App).Assembly.Location, "-l", "report")
        );
    }

    [Fact]
    public async Task A_lambda_that_starts_on_its_statements_line_keeps_its_other_lines()
    {
        sandbox.Write(
            "report",
            OpenCover.Replace("""sl="5" el="5" """, """sl="3" el="6" /><SequencePoint vc="0" sl="3" el="5" """)
        );

        (await sandbox.RunAsync("-l", "report", "-e")).Is(2, "Café.cs:4-5");
    }
}
