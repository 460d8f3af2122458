namespace CoverPrune.Recorder;

/// <summary>Whose work a scope holds.</summary>
internal enum ScopeKind
{
    /// <summary>One call of a test method.</summary>
    Test,

    /// <summary>A constructor, a set-up or a tear-down on the object that tests are called on.</summary>
    Instance,

    /// <summary>Other code of a test assembly that the runner calls, such as a fixture or a source of data.</summary>
    Support,

    /// <summary>All that ran in no scope between two moments.</summary>
    Stray,
}

/// <summary>
/// A process writes files that are named <c>tests.process.random.log</c>. Each is a row of entries, up to the first zero.
/// An entry is 32-bit numbers: its scope, which counts from 1, and a method or one of the events here. A method is followed
/// by a byte for each of its probes, filled up to a multiple of four. A moment is a count of the events in the process.
/// </summary>
internal static class LogFormat
{
    /// <summary>Followed by the moment, the kind, the method that opened the scope, and a number for its object or 0.</summary>
    public const int Opened = -1;

    /// <summary>Followed by the moment, and by 1 if it ended in an exception.</summary>
    public const int Closed = -2;

    /// <summary>Tells a process which test project it works for.</summary>
    public const string Variable = "COVERPRUNE_TESTS";

    /// <summary>In the names of the files of a process that was started without the <see cref="Variable"/>.</summary>
    public const string Unknown = "unknown";

    /// <summary>The file in which a process says why it could not record.</summary>
    public const string Complaint = "failed";

    /// <summary>What a method hands over that goes on after it has returned, with no task to tell for how long.</summary>
    public const string Endless = "endless";

    public static int Padded(int size) => (size + 3) & ~3;
}
