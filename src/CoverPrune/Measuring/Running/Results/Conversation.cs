using CoverPrune.Logger;

namespace CoverPrune.Measuring.Running.Results;

/// <summary>What one process of a test run tells, in the <see cref="Protocol"/> as its version of the testing platform has it.</summary>
internal sealed class Conversation(Stream pipe, ResultLedger ledger)
{
    // The properties of a handshake.
    private const byte Versions = 4;
    private const byte Instance = 8;

    // This field of an exception names the framework's wrapper, and not what the test threw.
    private const int ExceptionType = 2;

    // Version 1.4 of the platform sends each test in a frame of its own, and numbers the later kinds one higher.
    private const int OldFailure = 7;
    private const int OldHandshake = 10;

    private static readonly string[] Known = ["1.3.0", "1.2.0", "1.1.0", "1.0.0"];

    private readonly FrameReader frames = new(new BufferedStream(pipe));
    private bool hasGreeted;
    private bool isOld;

    // Before version 1.7 there is no field for the instance, and so the lists have lower numbers.
    private bool lacksInstance;

    /// <summary>Ends when the process does, or says something that is not the protocol.</summary>
    public void Follow()
    {
        try
        {
            while (true)
            {
                var (kind, body) = frames.Frame(Answer);
                pipe.Write([
                    .. BitConverter.GetBytes(sizeof(int) + body.Length),
                    .. BitConverter.GetBytes(kind),
                    .. body,
                ]);
            }
        }
        catch (Exception error)
            when (error is IOException or InvalidDataException or ObjectDisposedException or OperationCanceledException)
        {
            // The ledger tells whether the tests had finished by then.
            pipe.Dispose();
        }
    }

    private (int Kind, byte[] Body) Answer(int kind)
    {
        if (!hasGreeted && kind is Protocol.Handshake or OldHandshake)
        {
            isOld = kind == OldHandshake;
            return (kind, Greet());
        }
        if (kind == Protocol.Session + (isOld ? 1 : 0))
            ReadSession();
        else if (isOld && kind is Protocol.Results or OldFailure)
            ReadTest();
        else if (kind == Protocol.Results)
            ReadResults();
        else if (kind == Protocol.Message)
            ReadMessage();
        return (Protocol.Received, []);
    }

    private byte[] Greet()
    {
        var properties = new Dictionary<byte, string>();
        for (var left = frames.Short(); left > 0; left--)
            properties[frames.Byte()] = frames.Text(frames.Size());
        (hasGreeted, lacksInstance) = (true, !properties.ContainsKey(Instance));
        var version = ResultWriter.Text(
            Known.Intersect(properties.GetValueOrDefault(Versions, "").Split(';')).FirstOrDefault("")
        );
        return [.. BitConverter.GetBytes((ushort)1), Versions, .. BitConverter.GetBytes(version.Length), .. version];
    }

    private void ReadSession()
    {
        foreach (var _ in frames.Fields().Where(field => field.Number == Protocol.Event))
            ledger.NoteSession(hasEnded: frames.Byte() == Protocol.End);
    }

    private void ReadMessage()
    {
        foreach (var (_, size) in frames.Fields().Where(field => field.Number == Protocol.MessageText))
            ledger.NoteMessage(frames.Text(size));
    }

    private void ReadResults()
    {
        foreach (
            var _ in frames
                .Fields()
                .Where(field => field.Number + (lacksInstance ? 1 : 0) is Protocol.Successes or Protocol.Failures)
        )
            frames.List(ReadTest);
    }

    // The state comes before the texts, which matter only for a test that failed.
    private void ReadTest()
    {
        var (id, name, state, details) = ("", "", Protocol.InProgress, new List<string>());
        foreach (var (number, size) in frames.Fields())
        {
            if (number == Protocol.Id)
                id = frames.Text(size);
            else if (number == Protocol.Name)
                name = frames.Text(size);
            else if (number == Protocol.State)
                state = frames.Byte();
            else if (state is Protocol.Passed or Protocol.Skipped)
                continue;
            else if (number == Protocol.Exceptions && !isOld)
                frames.List(() =>
                    details.AddRange(
                        frames
                            .Fields()
                            .Where(field => field.Number != ExceptionType)
                            .Select(field => frames.Text(field.Size))
                    )
                );
            else if (
                isOld
                    ? number <= Protocol.Exceptions
                    : number is Protocol.Reason or Protocol.Output or Protocol.ErrorOutput
            )
                details.Add(frames.Text(size));
        }
        if (state is Protocol.Passed or Protocol.Skipped)
            ledger.NoteSuccess(id, name, isSkipped: state == Protocol.Skipped);
        else if (state != Protocol.InProgress)
            ledger.NoteFailure(id, name, details);
    }
}
