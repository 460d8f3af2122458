using CoverPrune.Model;
using CoverPrune.Reporting;
using CoverPrune.Reporting.Terminal;

namespace CoverPrune.Tests.Model;

/// <summary>Threads decide which of two things comes first, so each order is tried here.</summary>
public sealed class OrderTests
{
    private static readonly Line Plain = new(new Member("Shop", "Cart", "Limit", ""), 0);

    [Fact]
    public void What_our_probes_saw_wins_in_either_order()
    {
        var probed = Plain with
        {
            IsProbed = true,
            Unrun = [3, 9],
            KeptBecause = "a",
            Branches = [Missed("count > 9")],
        };
        var loaded = Plain with { KeptBecause = "b", Branches = [new([new("Cart::Limit", null, 2, 2)])] };

        Assert.All([probed.Merge(loaded), loaded.Merge(probed)], merged =>
            Assert.Equal(
                ("b", new Tally(0, 1), 2),
                (merged.KeptBecause, merged.Branches.Single().Tally, merged.Unrun.Length)
            )
        );
    }

    [Fact]
    public void Builds_that_name_an_outcome_differently_leave_it_unnamed()
    {
        Assert.Null(Missed("a").Merge(Missed("b")).Parts[0].Name);
        Assert.Equal("a", Missed("a").Merge(Missed("a")).Parts[0].Name!.Of);
    }

    [Fact]
    public async Task Steps_that_overlap_share_the_live_line()
    {
        using var writer = new StringWriter();
        var log = new ProgressLog(new Screen(writer, isTerminal: true), verbose: true);

        await log.WhileAsync(() =>
        {
            using (log.Step("First"))
            using (log.Step("Quiet", quiet: true))
            using (log.Step("Second"))
                return Task.FromResult(0);
        });

        Assert.Matches("(?s)Second: .*Quiet: .*First: ", writer.ToString());
    }

    private static LineOutcomes Missed(string of) =>
        new([new("7:1", new Jump(1, 2, 0), 0, 1) { Name = new(of, OutcomeName.True, default, default) }]);
}
