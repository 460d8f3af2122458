namespace CoverPrune.Tests.Support;

internal sealed record CommandResult(int ExitCode, string Output, string Error)
{
    public string All => Output + Error;

    /// <summary>Asserts the exit code, and that each text was printed.</summary>
    public CommandResult Is(int exitCode, params string[] texts)
    {
        Assert.True(ExitCode == exitCode, $"Exit {ExitCode}, not {exitCode}:\n{All}");
        foreach (var text in texts)
            Assert.True(All.Contains(text, StringComparison.Ordinal), $"No '{text}' in:\n{All}");
        return this;
    }

    public CommandResult Without(params string[] texts)
    {
        foreach (var text in texts)
            Assert.False(All.Contains(text, StringComparison.Ordinal), $"'{text}' in:\n{All}");
        return this;
    }
}
