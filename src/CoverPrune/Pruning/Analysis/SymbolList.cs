namespace CoverPrune.Pruning.Analysis;

/// <summary>A list of symbols with which users extend the rules.</summary>
/// <param name="key">In <c>coverprune.json</c>.</param>
/// <param name="help">What it lists.</param>
internal sealed class SymbolList(string key, string help)
{
    public static readonly SymbolList FailureFlags = new(
        "failureFlags",
        "Members that are true on failure, and constants that mean failure."
    );
    public static readonly SymbolList SuccessFlags = new(
        "successFlags",
        "Members that are false on failure, and the constant that alone means success."
    );
    public static readonly SymbolList ErrorMembers = new("errorMembers", "Members that hold a result's error.");
    public static readonly SymbolList FailureFactories = new(
        "failureFactories",
        "Methods that make a failure from an error."
    );
    public static readonly SymbolList LoggingMethods = new("loggingMethods", "Calls that only log.");
    public static readonly SymbolList ProgrammingErrors = new(
        "programmingErrors",
        "Exceptions that keepNewErrors still prunes."
    );

    /// <summary>Stored results hold a fingerprint of these, in this order.</summary>
    public static readonly IReadOnlyList<SymbolList> All =
    [
        FailureFlags,
        SuccessFlags,
        ErrorMembers,
        FailureFactories,
        LoggingMethods,
        ProgrammingErrors,
    ];

    public string Key => key;
    public string Help => help;
}
