namespace CoverPrune.Tests.Pruning.Rules;

public class SnippetTests
{
    private const string Configuration = """
        {
          "failureFlags": ["IsLeft", "Status.Broken"],
          "successFlags": ["Reply.Fine", "Status.Ok", "Codes.Zero", "IsDefined"],
          "errorMembers": ["Either.Left"],
          "failureFactories": ["Either.FromLeft", "Replies.Refuse", "BadRequest", "Problem", "ToProblem"],
          "loggingMethods": ["Audit.Note", "Telemetry.*"],
          "programmingErrors": ["BugException"],
          "keepNewErrors": true,
        }
        """;

    public static TheoryData<string> Names =>
        [
            "Throws",
            "ThrowingCalls",
            "Runs",
            "Rethrows",
            "Proofs",
            "PassedOn",
            "Arms",
            "TryMethods",
            "Libraries",
            "Markers",
            "Configured",
            "Everyday",
            "Outcomes",
            "Behaviour",
            "Shapes",
            "Flows",
            "Applications",
            "LookAlikes",
            "Corners",
        ];

    [Theory]
    [MemberData(nameof(Names))]
    public async Task Every_tag_holds_in_Debug(string name)
    {
        using var snippet = Open(name);
        None(await snippet.FaultsAsync());
    }

    [Theory]
    [MemberData(nameof(Names))]
    public async Task Release_prunes_the_same(string name)
    {
        using var debug = Open(name);
        using var release = Open(name, release: true);
        None(await release.OptimizedFaultsAsync(debug));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public async Task Less_information_never_prunes_more(string name)
    {
        foreach (var release in new[] { false, true })
        {
            using var snippet = Open(name, release);
            None(await snippet.HiddenWhenLoadedAsync());
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public async Task The_lines_are_those_of_plain_coverlet(string name)
    {
        foreach (var release in new[] { false, true })
        {
            using var snippet = Open(name, release);
            var (ours, coverlets) = await snippet.LinesAsync();
            Assert.Equal(coverlets, ours);
        }
    }

    [Fact]
    public async Task The_outcomes_of_coverlets_JSON_are_followed_in_the_binaries()
    {
        using var snippet = Open("FromCoverlet", release: true);
        await PlainCoverlet.RunAsync(snippet.Solution, "Tests", "coverlet.json");
        None(await snippet.FaultsAsync("--load", "coverlet.json"));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task The_compilers_own_jumps_are_no_outcomes(bool release)
    {
        using var snippet = Open("Plumbing", release);
        (await snippet.Solution.RunAsync("-e", "--branch-threshold", "100", "--exclude", "Common.cs")).Is(
            0,
            "Pruned nothing."
        );
    }

    [Fact]
    public async Task Line_hits_show_which_outcomes_were_missed()
    {
        using var snippet = Open("Loaded");
        None(await snippet.LoadedFaultsAsync());
    }

    [Fact]
    public async Task Optimized_code_has_cases_of_its_own()
    {
        using var snippet = Open("Optimized", release: true);
        None(await snippet.FaultsAsync());
    }

    [Fact]
    public async Task Outcomes_that_only_fail_an_assertion_are_pruned()
    {
        using var snippet = Open("Asserts");
        None(await snippet.FaultsAsync());
    }

    private static Snippet Open(string name, bool release = false)
    {
        var snippet = new Snippet(name, release);
        if (name == "Configured")
            snippet.Solution.Write("coverprune.json", Configuration);
        return snippet;
    }

    private static void None(List<string> faults) => Assert.True(faults.Count == 0, string.Join('\n', faults));
}
