namespace CoverPrune.Model;

/// <summary>Why code of a file is in no report. Where several apply, the latest of these tells most.</summary>
internal enum FileState
{
    Test,
    WithoutCode,

    /// <summary>The user's filters or attributes for coverlet leave it out.</summary>
    Filtered,

    /// <summary>Markers cover what is not measured. The lines are theirs.</summary>
    Marked,

    /// <summary>Someone wrote the lines, and they pass for the compiler's own: by a mark that a filter drops, or by <c>#line</c>.</summary>
    CompilerMade,

    /// <summary>Only a framework without tests compiles the lines.</summary>
    OtherFramework,

    /// <summary>Nothing of its project is measured.</summary>
    WithItsProject,
    Unmeasured,
}

/// <summary>
/// What became of a source file of a project, or of some <c>Lines</c> of it, if not measured. Paths are relative to the
/// source root.
/// </summary>
internal sealed record Account(string Path, string Project, string Assembly, FileState State, string Reason)
{
    public IReadOnlyList<int> Lines { get; init; } = [];

    /// <summary>The one that alone compiles the lines.</summary>
    public string? Framework { get; init; }

    /// <summary>The fingerprint of the text for which this holds. Null if it holds for any.</summary>
    public string? Checksum { get; init; }

    /// <summary>One for each file and state, with the lines and the frameworks of all.</summary>
    public static IEnumerable<Account> Joined(IEnumerable<Account> accounts) =>
        accounts.GroupBy(
            account => (account.Path, account.State),
            (_, same) =>
                same.First() with
                {
                    Lines = [.. same.SelectMany(account => account.Lines).Distinct().Order()],
                    Reason = same.First().Framework is null
                        ? same.First().Reason
                        : OnlyIn(string.Join(" or ", same.Select(account => account.Framework).Distinct())),
                }
        );

    public static string OnlyIn(string framework) =>
        $"only {framework} compiles this code, and no test ran on that build";

    public static List<Account> InOrder(IEnumerable<Account> accounts) =>
        [
            .. accounts
                .OrderBy(account => account.Path, StringComparer.Ordinal)
                .ThenBy(account => account.Project, StringComparer.Ordinal)
                .ThenBy(account => account.State)
                .ThenBy(account => account.Framework, StringComparer.Ordinal),
        ];
}
