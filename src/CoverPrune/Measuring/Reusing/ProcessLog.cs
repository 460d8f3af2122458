using CoverPrune.Recorder;

namespace CoverPrune.Measuring.Reusing;

/// <summary>One scope of a process. One that never closed is open until the end.</summary>
internal sealed record LoggedScope(int Number, ScopeKind Kind, int Method, int Instance, int Start)
{
    public int End { get; set; } = int.MaxValue;

    public bool HasFailed { get; set; }
}

/// <summary>Reads what one process has written in the <see cref="LogFormat"/>. It holds one file at a time.</summary>
internal sealed class ProcessLog(IReadOnlyList<string> files, TrackedCode code)
{
    public delegate void Visit(int scope, int method, ReadOnlySpan<byte> bytes);

    /// <summary>Those of the processes that worked for these tests.</summary>
    public static IEnumerable<ProcessLog> In(string folder, string tests, TrackedCode code) =>
        Directory
            .GetFiles(folder, $"{tests}.*.log")
            .GroupBy(file => Path.GetFileName(file).Split('.')[1], (_, files) => new ProcessLog([.. files], code));

    public List<LoggedScope> Scopes()
    {
        var (scopes, ends) = (new List<LoggedScope>(), new Dictionary<int, (int, bool)>());
        Read(
            (scope, method, rest) =>
            {
                if (method == LogFormat.Opened)
                    scopes.Add(new LoggedScope(scope, (ScopeKind)At(rest, 1), At(rest, 2), At(rest, 3), At(rest, 0)));
                else if (method == LogFormat.Closed)
                    ends[scope] = (At(rest, 0), At(rest, 1) != 0);
            }
        );
        foreach (var scope in scopes.Where(scope => ends.ContainsKey(scope.Number)))
            (scope.End, scope.HasFailed) = ends[scope.Number];
        return scopes;
    }

    public void Probes(Visit take) =>
        Read(
            (scope, method, rest) =>
            {
                if (method >= 0)
                    take(scope, method, rest[..code[method].Method.Size]);
            }
        );

    private static int At(ReadOnlySpan<byte> bytes, int index) => BitConverter.ToInt32(bytes[(index * sizeof(int))..]);

    private void Read(Visit visit)
    {
        foreach (var file in files)
        {
            // On Windows a process that still has the file mapped lets it be opened only with this sharing.
            using var stream = new FileStream(
                file,
                FileMode.Open,
                FileAccess.Read,
                FileShare.ReadWrite | FileShare.Delete
            );
            var bytes = new byte[stream.Length];
            stream.ReadExactly(bytes);
            for (var rest = bytes.AsSpan(); rest.Length >= 2 * sizeof(int) && At(rest, 0) is not 0 and var scope; )
            {
                var method = At(rest, 1);
                rest = rest[(2 * sizeof(int))..];
                visit(scope, method, rest);
                rest = rest[
                    (
                        method switch
                        {
                            LogFormat.Opened => 4 * sizeof(int),
                            LogFormat.Closed => 2 * sizeof(int),
                            _ => LogFormat.Padded(code[method].Method.Size),
                        }
                    )..
                ];
            }
        }
    }
}
