using System.Globalization;
using Xunit.Abstractions;

namespace CoverPrune.Tests.Measuring.Reusing;

/// <summary>After each random edit, an incremental run must end and report as a full run does. The variable COVERPRUNE_SUITES gives other seeds, such as 1-100.</summary>
public sealed class EditTests(ITestOutputHelper output)
{
    private const int Edits = 20;

    [Fact]
    [Trait("Gate", "Skip")]
    public async Task An_incremental_run_equals_a_full_run_after_each_edit()
    {
        var range = (Environment.GetEnvironmentVariable("COVERPRUNE_SUITES") ?? "1-1")
            .Split('-')
            .Select(part => int.Parse(part, CultureInfo.InvariantCulture))
            .ToArray();
        var (failed, partial) = (0, 0);
        await Parallel.ForAsync(range[0], range[1] + 1, async (seed, _) =>
        {
            var model = new RandomSuite(seed);
            using var suite = new Suite("", "") { How = new Compile { Release = seed % 3 == 0 } };
            for (var edit = 0; edit <= Edits; edit++, model.Edit())
            {
                suite.Solution.Write("Shop/Code.cs", $"{model.Code}\n// Seed {seed}.");
                suite.Solution.Write("Tests/Tests.cs", model.Tests);
                suite.Solution.Write("number.txt", model.File);
                await suite.CompareAsync();
                Interlocked.Add(ref failed, suite.Result.ExitCode);
                Interlocked.Add(ref partial, suite.Result.All.Contains(" reused.") ? 1 : 0);
            }
        });

        output.WriteLine(
            $"{(range[1] - range[0] + 1) * Edits} edits: {partial} runs reused tests, and in {failed} a test failed."
        );
        Assert.True(partial > 0, "No run reused a test, so nothing was shown.");
    }
}
