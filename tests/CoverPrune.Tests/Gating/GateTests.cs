using static CoverPrune.Tests.Support.Samples;

namespace CoverPrune.Tests.Gating;

public sealed class GateTests : IDisposable
{
    private readonly Sandbox sandbox = WithCart();

    public void Dispose() => sandbox.Dispose();

    [Theory]
    [InlineData(0, "--threshold", "83.33")]
    [InlineData(2, "--threshold", "83.34%")]
    [InlineData(0, "--branch-threshold", "66.6")]
    [InlineData(2, "--branch-threshold", "67")]
    [InlineData(2, "-e", "--threshold", "10")]
    public async Task Thresholds_apply_after_pruning_and_the_report_is_written(int exitCode, params string[] arguments)
    {
        (await sandbox.RunAsync(["-l", "in.xml", .. arguments])).Is(exitCode);

        Assert.Equal(PrunedCart(), sandbox.Lines());
    }

    [Fact]
    public async Task A_failed_gate_prints_the_table_the_gaps_and_the_figures()
    {
        var outcome = (await sandbox.RunAsync("-l", "in.xml", "-e", "--branch-threshold", "100")).Is(2);

        Assert.Equal(
            """
            Assembly    Lines  before   Branches  before
            Shop       83.33%  71.42%     66.66%  50.00%

            Pruned 1 line and 1 branch.
              Lines: throw 1
              Branches: throw 1
            These reports lack binaries or exact branch outcomes: only what sources and line hits prove is pruned, and merged branch counts are a lower bound.

            Shop/Cart.cs:7  Cart.Limit  (logic)
                if (count > 9)
                1 branch not taken
            Shop/Cart.cs:8  Cart.Limit  (logic)
                return 9;

            Branch coverage: 66.66% (2/3; 50.00% raw), below the required 100%.
            Line coverage: 83.33% (5/6; 71.42% raw), below the required 100%.

            """,
            outcome.Output
        );
        Assert.Equal("Loading in.xml\n", outcome.Error);
    }

    [Fact]
    public async Task Reports_without_branches_do_not_pass_a_threshold_for_them()
    {
        sandbox.Write("in.xml", Report([], Class("Shop/Cart.cs", "4:1 5:1")));

        (await sandbox.RunAsync("-l", "in.xml", "--branch-threshold", "80")).Is(2, "The reports hold no branches");
        (await sandbox.RunAsync("-l", "in.xml", "-e")).Is(0);
    }

    [Fact]
    public async Task One_line_in_many_is_not_rounded_away()
    {
        sandbox.Write("Many.fs", "");
        sandbox.Write(
            "in.xml",
            Report(
                [],
                Class(
                    "Many.fs",
                    string.Join(
                        ' ',
                        Enumerable.Range(1, 30_000).Select(number => $"{number}:{Math.Min(number - 1, 1)}")
                    )
                )
            )
        );

        (await sandbox.RunAsync("-l", "in.xml", "-e")).Is(2, "99.99% (29999/30000;");
    }

    [Fact]
    public async Task Gaps_are_joined_and_labelled()
    {
        sandbox.Write(
            "Job.cs",
            """
            class Job {
                Result Run(Result step, int kind) {
                    try { Work(); }
                    catch (IOException)
                    {

                        Undo();
                    }
                    if (!step.IsSuccess)
                        Undo();
                    if (kind == 1)
                    {
                        Undo();
                        throw new Exception();
                    }
                    if (kind == 2)
                        return Result.Fail("No.");
                    return kind switch {
                        3 => new ValidationError(),
                        _ => Work(),
                    };
                }
                Result Stub() => Errors.NotFound();
                void Undo() { }
                void Pays(Payment payment) { if (payment.Name == "IsFailed")
                    Undo(); }
                int Work() => 1;
                Result LooksLikeAnError() => Clock.Failure();
            }
            record ValidationError;
            record Payment(string Name);
            record Result(bool IsSuccess, string Error) {
                public static Result Fail(string error) => new(false, error);
                public static implicit operator Result(int value) => new(true, null);
                public static implicit operator Result(ValidationError error) => Fail("Invalid.");
            }
            static class Errors { public static ValidationError NotFound() => new(); }
            static class Clock { public static int Failure() => 0; }
            """
        );
        sandbox.Write(
            "in.xml",
            Report(
                [],
                Class(
                    "Job.cs",
                    "3:1 4:0 5:0 7:0 8:0 9:1 10:0 11:1 12:0 13:0 14:0 16:1 17:0 18:1 19:0 20:1 21:1 23:0 25:1 26:0 27:1 28:0"
                )
            )
        );

        (await sandbox.RunAsync("-l", "in.xml", "-e")).Is(
            2,
            "Job.cs:4-8  Job.Run  (error handling)\n    catch (IOException)\n    {\n    \n        Undo();",
            "Job.cs:10  Job.Run  (error handling)",
            "Job.cs:12-14  Job.Run  (new error)",
            "Job.cs:17  Job.Run  (new error)",
            "Job.cs:19  Job.Run  (new error)",
            "Job.cs:23  Job.Stub  (new error)",
            "Job.cs:26  Job.Pays  (logic)",
            "Job.cs:28  Job.LooksLikeAnError  (logic)"
        );
    }

    [Fact]
    public async Task Long_lists_and_lines_are_cut()
    {
        sandbox.Write("Many.fs", string.Concat(Enumerable.Repeat(new string('x', 500) + "\n", 200)));
        sandbox.Write(
            "in.xml",
            Report(
                [],
                Class(
                    "Many.fs",
                    string.Join(
                        ' ',
                        Enumerable.Range(1, 110).Select(number => $"{number}:{(number > 10 ? number % 2 : 0)}")
                    )
                )
            )
        );

        (await sandbox.RunAsync("-l", "in.xml", "-e"))
            .Is(2, "x...\n    ... 4 more lines", "... and 45 more gaps in Cart.Limit", "6 of 51 gaps shown.")
            .Without("Many.fs:110");
        (await sandbox.RunAsync("-l", "in.xml", "-e", "-v")).Is(2, "Many.fs:110", "Pruning: ").Without("more gaps");
    }

    [Fact]
    public async Task Each_path_can_have_its_own_thresholds()
    {
        sandbox.Write("Core/Rule.cs", Cart);
        sandbox.Write("in.xml", Report([], Class("Shop/Cart.cs"), Class("Core/Rule.cs", assembly: "Core")));
        sandbox.Write(
            "coverprune.json",
            """{ "threshold": 50, "thresholds": { "Core/**": { "line": 100 }, "Shop": { "line": 80, "branch": 60 } } }"""
        );

        (await sandbox.RunAsync("-l", "in.xml"))
            .Is(
                2,
                "Line coverage in Core/**: 83.33% (5/6; 71.42% raw), below the required 100%.",
                "Branch coverage in Shop: 66.66%",
                "Core/Rule.cs:8"
            )
            .Without("Shop/Cart.cs:8");

        sandbox.Edit("coverprune.json", "Core/**", "Typo/**");
        (await sandbox.RunAsync("-l", "in.xml")).Is(3, "The threshold for 'Typo/**' matches no measured file");
    }

    [Theory]
    [InlineData("return count;", "return count; // nocover: ran", "Shop/Cart.cs:9: stale marker")]
    [InlineData("    }\n}", "    }\n} // nocover\n// nocover: nothing follows", "Shop/Cart.cs:12: unattached marker")]
    [InlineData("    }\n}", "    }\n}\n// nocover:start\n// nocover:end", "Shop/Cart.cs:12: unattached marker")]
    public async Task A_useless_marker_is_a_warning_and_fails_a_strict_gate(string old, string marked, string message)
    {
        sandbox.Edit("Shop/Cart.cs", old, marked);

        (await sandbox.RunAsync("-l", "in.xml")).Is(0, "warning: " + message);
        (await sandbox.RunAsync("-l", "in.xml", "--strict-markers")).Is(2, "error: " + message, "Failed with");
        (await sandbox.RunAsync("-l", "in.xml", "--strict-markers", "--disable-rule", "nocover"))
            .Is(0)
            .Without("marker");
    }

    [Fact]
    public async Task A_strict_gate_wants_a_reason()
    {
        sandbox.Edit("Shop/Cart.cs", "return 9;", "return 9; // nocover");
        (await sandbox.RunAsync("-l", "in.xml", "-e")).Is(0).Without("warning");
        (await sandbox.RunAsync("-l", "in.xml", "--strict-markers")).Is(2, "Shop/Cart.cs:8: marker without a reason");

        sandbox.Edit("Shop/Cart.cs", "nocover", "nocover - needs a crowd");
        (await sandbox.RunAsync("-l", "in.xml", "--strict-markers", "--explain")).Is(
            0,
            "Shop/Cart.cs:8  nocover: needs a crowd"
        );
    }

    [Theory]
    [InlineData("// nocover:start", "", 7)]
    [InlineData("", "// nocover:end", 9)]
    [InlineData("// nocover:start", "/* nocover:start */", 7)]
    public async Task An_unbalanced_range_prunes_nothing_and_is_an_error(string before, string after, int line)
    {
        sandbox.Edit("Shop/Cart.cs", "> 9)", "> 9) " + before);
        sandbox.Edit("Shop/Cart.cs", "return count;", "return count; " + after);

        (await sandbox.RunAsync("-l", "in.xml")).Is(3, $"error: Shop/Cart.cs:{line}: unbalanced marker range");

        Assert.Equal(PrunedCart(), sandbox.Lines());
    }
}
