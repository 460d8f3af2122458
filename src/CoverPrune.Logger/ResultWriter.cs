using System.IO.Pipes;
using System.Text;

namespace CoverPrune.Logger;

/// <summary>Sends the results of one test run to the tool, in the <see cref="Protocol"/>.</summary>
internal sealed class ResultWriter : IDisposable
{
    private const int ConnectMilliseconds = 60_000;

    private readonly NamedPipeClientStream pipe;

    public ResultWriter(string name)
    {
        pipe = new NamedPipeClientStream(name);
        pipe.Connect(ConnectMilliseconds);
    }

    public static byte[] Body(params (int Number, byte[] Value)[] fields) =>
        [
            .. BitConverter.GetBytes((ushort)fields.Length),
            .. fields.SelectMany(field =>
                (byte[])
                    [
                        .. BitConverter.GetBytes((ushort)field.Number),
                        .. BitConverter.GetBytes(field.Value.Length),
                        .. field.Value,
                    ]
            ),
        ];

    public static byte[] ListOf(byte[] body) => [.. BitConverter.GetBytes(1), .. body];

    public static byte[] Text(string text) => Encoding.UTF8.GetBytes(text);

    public void Session(byte change) => Send(Protocol.Session, Body((Protocol.Event, [change])));

    /// <param name="id">The same for each attempt at a test.</param>
    /// <param name="name">As it is shown.</param>
    /// <param name="state">How it ended.</param>
    /// <param name="reason">Why it failed.</param>
    public void Result(string id, string name, byte state, string reason = "") =>
        Send(
            Protocol.Results,
            Body(
                (
                    state == Protocol.Failed ? Protocol.Failures : Protocol.Successes,
                    ListOf(
                        Body(
                            (Protocol.Id, Text(id)),
                            (Protocol.Name, Text(name)),
                            (Protocol.State, [state]),
                            (Protocol.Reason, Text(reason))
                        )
                    )
                )
            )
        );

    /// <summary>Returns the answer, when the tool has taken the frame in.</summary>
    public byte[] Send(int kind, byte[] body)
    {
        byte[] frame = [.. BitConverter.GetBytes(sizeof(int) + body.Length), .. BitConverter.GetBytes(kind), .. body];
        pipe.Write(frame, 0, frame.Length);
        using var answer = new BinaryReader(pipe, Encoding.UTF8, leaveOpen: true);
        return answer.ReadBytes(answer.ReadInt32());
    }

    public void Dispose() => pipe.Dispose();
}
