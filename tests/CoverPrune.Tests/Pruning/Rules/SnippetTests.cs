namespace CoverPrune.Tests.Pruning.Rules;

public class SnippetTests
{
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
            "Headers",
            "Configured",
            "Everyday",
            "Outcomes",
            "Behaviour",
            "Shapes",
            "Flows",
            "Applications",
            "LookAlikes",
            "Corners",
            "HiddenWork",
            "Policies",
            "Lifting",
            "LabelledJumps",
            "LabelledFailures",
            "Extensions",
            "ExtensionFailures",
            "Unions",
            "Awaits",
        ];

    [Theory]
    [MemberData(nameof(Names))]
    public async Task Every_tag_holds_in_Debug(string name) =>
        None((await SnippetRuns.Of(name, release: false)).Probed.Faults());

    [Theory]
    [MemberData(nameof(Names))]
    public async Task Release_prunes_the_same(string name)
    {
        var (debug, release) = (await SnippetRuns.Of(name, release: false), await SnippetRuns.Of(name, release: true));

        None(release.Probed.FaultsBeside(debug.Probed));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public async Task Less_information_never_prunes_more(string name)
    {
        foreach (var release in new[] { false, true })
        {
            var runs = await SnippetRuns.Of(name, release);
            None(runs.Probed.HiddenIn(runs.WithoutBinaries));
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public async Task The_lines_are_those_of_plain_coverlet(string name)
    {
        foreach (var release in new[] { false, true })
        {
            var runs = await SnippetRuns.Of(name, release);
            Assert.Equal(runs.UnderCoverlet.LinesWithoutOutcomes, runs.Probed.LinesWithoutOutcomes);
        }
    }

    [Fact]
    public async Task The_outcomes_of_coverlets_JSON_are_followed_in_the_binaries()
    {
        using var snippet = new Snippet("FromCoverlet", release: true);
        None((await snippet.UnderCoverletAsync()).Faults());
    }

    [Theory]
    [InlineData("Plumbing", false)]
    [InlineData("Plumbing", true)]
    [InlineData("AddedJumps", false)]
    [InlineData("AddedJumps", true)]
    public async Task The_compilers_own_jumps_are_no_outcomes(string name, bool release)
    {
        using var snippet = new Snippet(name, release);
        (await snippet.Solution.RunAsync("-e", "--branch-threshold", "100", "--exclude", "Common.cs")).Is(
            0,
            "Pruned nothing."
        );
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Every_outcome_of_extensions_unions_and_labelled_jumps_can_be_taken(bool release)
    {
        using var snippet = new Snippet("NewPlumbing", release);
        (await snippet.Solution.RunAsync("-e", "--branch-threshold", "100", "--exclude", "Common.cs")).Is(0);
    }

    [Fact]
    public async Task Line_hits_show_which_outcomes_were_missed()
    {
        using var snippet = new Snippet("Loaded");
        None((await snippet.WithoutBinariesAsync()).Faults());
    }

    [Fact]
    public async Task Optimized_code_has_cases_of_its_own()
    {
        using var snippet = new Snippet("Optimized", release: true);
        None((await snippet.MeasureAsync()).Faults());
    }

    [Fact]
    public async Task Outcomes_that_only_fail_an_assertion_are_pruned()
    {
        using var snippet = new Snippet("Asserts");
        None((await snippet.MeasureAsync()).Faults());
    }

    private static void None(List<string> faults) => Assert.True(faults.Count == 0, string.Join('\n', faults));
}
