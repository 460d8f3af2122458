namespace CoverPrune.Platform;

/// <summary>Progress and warnings, for standard error. Safe to call from any thread.</summary>
internal interface ILog
{
    void Warn(string message);

    /// <summary>A test that has just failed.</summary>
    void Failure(string title, string details);

    void Note(string message);

    /// <summary>Shown only with <c>--verbose</c>.</summary>
    void Detail(string message);

    /// <summary>Shows the work as under way until the result is disposed.</summary>
    IDisposable Step(string title, bool quiet = false);
}
