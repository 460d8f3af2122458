using System.Security.Cryptography;

namespace CoverPrune.Tests.Code.Decisions;

/// <summary>The C# here has the directives and the hidden statements that Razor's generator writes.</summary>
public class RazorTests
{
    private const string Page = """
        @if (due > TimeSpan.Zero || due is null)
        {
            <a class="@(wide ? "a" : "b") @note">@(note?.Length)</a>
        }
        @Run(() => wide) <b>@wide</b>
        """;

    private const string Code = """
        public class Page
        {
            public bool IsContentModified => false;
            public Dictionary<string, string> Values { get; } = [];
            public void Show(TimeSpan? due, bool wide, string note)
            {
        #line (1,2)-(3,1) "PAGE"
        if (due > TimeSpan.Zero || due is null)
        {
        #line hidden
                Write("<a");
                if (Values == null)
                    throw new InvalidOperationException(InvalidTagHelperIndexerAssignment());
                Write((
        #line (3,17)-(3,33) "PAGE"
        wide ? "a" : "b"
        #line hidden
                ) + (object)note);
        #line (3,44)-(3,56) 6 "PAGE"
        Write(note?.Length
        #line hidden
                );
                if (!IsContentModified)
                    Write("</a>");
                }
        #line (5,2)-(5,17) 6 "PAGE"
        Write(Run(() => wide)
        #line hidden
                );
                Run(() =>
                {
        #line (5,22)-(5,26) 6 "PAGE"
        Write(wide
        #line hidden
                    );
                    return true;
                });
            }
            private void Write(object text) { }
            private int Run(Func<bool> part) => 0;
            private string InvalidTagHelperIndexerAssignment() => "";
        }
        """;

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_page_has_the_outcomes_of_its_own_code(bool release)
    {
        using var solution = new QuickSolution();
        var page = solution.Write("Site/Page.razor", Page);
        var checksum = Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(page)));
        var code =
            $"#pragma checksum \"PAGE\" \"{{8829d00f-11b8-4213-878b-770e8597ac16}}\" \"{checksum}\"\n#line hidden\n{Code}";
        solution.Library(
            "Site",
            new Compile { Release = release, Generated = [code.Replace("PAGE", page, StringComparison.Ordinal)] }
        );
        solution.Test(
            "Tests",
            """new Page().Show(null, true, "a"); new Page().Show(TimeSpan.Zero, true, "a");""",
            new Compile("Site")
        );

        (await solution.RunAsync("--json", "result.json")).Is(0);

        Assert.Equal(
            [
                "1:6 due > TimeSpan.Zero, true",
                "3:44 note, null",
                "5:6 () => wide, entered",
                // The choice within the attribute has no sequence point, and the content of a tag is Razor's own lambda.
                ": , ",
                ": , ",
            ],
            solution.Json("result.json")["files"]!.AsArray().Single()!["lines"]!
                .AsArray()
                .SelectMany(line => line!["branches"]?[0]!.AsArray() ?? [])
                .Where(outcome => (int)outcome!["covered"]! == 0)
                .Select(outcome => outcome!["name"])
                .Select(name => $"{name?["at"]![0]}:{name?["at"]![1]} {name?["of"]}, {name?["never"]}")
                .Order(StringComparer.Ordinal)
        );
    }
}
