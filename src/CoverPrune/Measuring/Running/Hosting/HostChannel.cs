using System.Text.Json;
using System.Text.Json.Nodes;

namespace CoverPrune.Measuring.Running.Hosting;

/// <summary>
/// The messages that pass between VSTest's console and a test host. Each is its length and then JSON, such as
/// <c>{"Version":7,"MessageType":"TestSession.Message","Payload":{"MessageLevel":1,"Message":"No test is available"}}</c>.
/// </summary>
internal sealed class HostChannel(Stream connection) : IDisposable
{
    // All versions between these two write what we read in the same way.
    private const int Oldest = 4;
    private const int Newest = 7;

    private const string Greeting = "ProtocolVersion";

    // An adapter may attach any object to a test.
    private static readonly JsonDocumentOptions AnyDepth = new() { MaxDepth = int.MaxValue };

    private readonly BinaryReader reader = new(new BufferedStream(connection));
    private readonly BinaryWriter writer = new(connection);
    private int? version;

    /// <summary>Comes before all else. False unless the host speaks a version that we know.</summary>
    public bool Greet()
    {
        Send(Greeting, Newest);
        version = Receive((type, payload) => type == Greeting ? payload.GetInt32() : 0);
        return version is >= Oldest and <= Newest;
    }

    public void Send(string type, JsonNode? payload)
    {
        var message = new JsonObject { ["MessageType"] = type, ["Payload"] = payload };
        // The host looks for the version at the very start.
        if (version is not null)
            message.Insert(0, "Version", version);
        writer.Write(message.ToJsonString());
    }

    /// <summary>Waits for the next message, and gives what the function makes of its type and its payload.</summary>
    public T Receive<T>(Func<string?, JsonElement, T> read)
    {
        var text = new byte[reader.Read7BitEncodedInt()];
        reader.BaseStream.ReadExactly(text);
        using var message = JsonDocument.Parse(text, AnyDepth);
        return read(
            message.RootElement.GetProperty("MessageType").GetString(),
            message.RootElement.GetProperty("Payload")
        );
    }

    public void Dispose()
    {
        writer.Dispose();
        reader.Dispose();
    }
}
