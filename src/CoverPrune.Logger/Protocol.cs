namespace CoverPrune.Logger;

/// <summary>
/// The numbers of the protocol in which the testing platform reports to <c>dotnet test</c>, and our logger reports too. A
/// frame is its length, its kind and its body, and each is answered. A body is a count of fields, each with a number, a
/// size and a value. A list is a count of bodies.
/// </summary>
internal static class Protocol
{
    // The kinds of frame.
    public const int Received = 0;
    public const int Results = 6;
    public const int Session = 8;
    public const int Handshake = 9;
    public const int Message = 12;

    // The fields of results: the tests that passed or were skipped, and the others.
    public const int Successes = 3;
    public const int Failures = 4;

    // The fields of a test.
    public const int Id = 1;
    public const int Name = 2;
    public const int State = 3;
    public const int Reason = 5;
    public const int Exceptions = 6;
    public const int Output = 7;
    public const int ErrorOutput = 8;

    // The states of a test. The others before InProgress are ways to fail.
    public const byte Passed = 1;
    public const byte Skipped = 2;
    public const byte Failed = 3;
    public const byte InProgress = 7;

    // The first field of a session's frame, and its values.
    public const int Event = 1;
    public const byte Start = 0;
    public const byte End = 1;

    // The field of a message that holds its text.
    public const int MessageText = 4;
}
