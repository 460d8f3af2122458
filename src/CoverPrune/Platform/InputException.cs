namespace CoverPrune.Platform;

/// <summary>Wrong usage or unusable input. The message names the cause and is shown as it is.</summary>
internal sealed class InputException(string message, Exception? cause = null) : Exception(message, cause)
{
    public static bool IsFileError(Exception error) => error is IOException or UnauthorizedAccessException;
}
