namespace CoverPrune.Projects;

/// <summary>
/// The user's arguments for <c>dotnet test</c>, sorted by the step that they are for, since building and testing are
/// separate steps here.
/// </summary>
internal sealed class TestArguments
{
    private const string CoverletPrefix = "DataCollectionRunSettings.DataCollectors.DataCollector.Configuration.";

    private static readonly string[] BuildOptions =
    [
        "-p",
        "/p",
        "--property",
        "-property",
        "/property",
        "-f",
        "--framework",
        "-r",
        "--runtime",
        "-a",
        "--arch",
        "--os",
        "-c",
        "--configuration",
        "-o",
        "--output",
        "--artifacts-path",
    ];
    private static readonly string[] BuildSwitches =
    [
        "--no-restore",
        "--disable-build-servers",
        "--interactive",
        "-m",
        "/m",
        "-maxcpucount",
        "-bl",
        "/bl",
        "-tl",
        "--tl",
        "-nr",
        "-nodereuse",
        "--nologo",
    ];
    private static readonly string[] PathOptions = ["--results-directory", "--test-adapter-path", "--diag", "-d"];

    public TestArguments(IReadOnlyList<string> arguments, string folder)
    {
        var pending = new Queue<string>(arguments);
        while (pending.TryDequeue(out var argument) && argument != "--")
            Sort(argument, pending, folder);
        foreach (var argument in pending)
        {
            if (argument.StartsWith(CoverletPrefix, StringComparison.OrdinalIgnoreCase))
                Coverlet.Add(argument[CoverletPrefix.Length..]);
            else
                Trailing.Add(argument);
        }
    }

    public List<string> Build { get; } = [];

    public List<string> Runner { get; } = [];

    /// <summary>Behind a second <c>--</c>: run settings for VSTest, more options for the testing platform.</summary>
    public List<string> Trailing { get; } = [];

    /// <summary>Options meant for coverlet, as name=value.</summary>
    public List<string> Coverlet { get; } = [];

    public string? Settings { get; private set; }

    public bool NoBuild { get; private set; }

    public bool OneAtATime { get; private set; }

    /// <summary>Whether this is the name of coverlet's collector.</summary>
    public static bool IsCoverlet(string? friendlyName) =>
        "XPlat Code Coverage".Equals(friendlyName?.Trim(), StringComparison.OrdinalIgnoreCase);

    private void Sort(string argument, Queue<string> pending, string folder)
    {
        var parts = argument.Split([':', '='], 2);
        var name = parts[0].ToLowerInvariant();
        OneAtATime |= parts is [_, "1"] && name is "-m" or "/m" or "-maxcpucount";
        if (BuildOptions.Contains(name))
            Build.AddRange(parts.Length == 2 ? [argument] : [argument, Value()]);
        else if (BuildSwitches.Contains(name))
            Build.Add(argument);
        else if (name == "--no-build")
            NoBuild = true;
        else if (name is "-s" or "--settings")
            Settings = Path.GetFullPath(Value(), folder);
        else if (PathOptions.Contains(name))
            Runner.AddRange([name, Path.GetFullPath(Value(), folder)]);
        else if (name == "--collect")
            Collect(Value());
        else if (name != "--coverlet")
            Runner.Add(argument);

        string Value() =>
            parts.Length == 2 ? parts[1]
            : pending.TryDequeue(out var next) ? next
            : throw new Platform.InputException($"The test argument {argument} needs a value.");
    }

    // A second coverlet would instrument the assemblies twice, so only its options are taken.
    private void Collect(string collector)
    {
        if (collector.Split(';') is [var name, .. var options] && IsCoverlet(name))
            Coverlet.AddRange(options);
        else
            Runner.AddRange(["--collect", collector]);
    }
}
