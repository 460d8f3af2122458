using CoverPrune.Platform;

namespace CoverPrune.Measuring.Projects;

/// <summary>
/// The user's arguments for <c>dotnet test</c>, sorted by the step that they are for, since building and testing are
/// separate steps here.
/// </summary>
internal sealed class TestArguments
{
    private static readonly string[] BuildOptions =
    [
        "p",
        "property",
        "rp",
        "restoreproperty",
        "r",
        "runtime",
        "a",
        "arch",
        "os",
        "c",
        "configuration",
        "o",
        "output",
        "artifacts-path",
    ];

    // MSBuild's take their values behind a colon.
    private static readonly string[] BuildSwitches =
    [
        "no-restore",
        "disable-build-servers",
        "interactive",
        "m",
        "maxcpucount",
        "bl",
        "binarylogger",
        "nr",
        "nodereuse",
        "warnaserror",
        "err",
        "warnnotaserror",
        "noerr",
        "warnasmessage",
        "nowarn",
        "graph",
        "graphbuild",
        "low",
        "lowpriority",
        "noautoresponse",
        "noautorsp",
        "fl",
        "filelogger",
        "flp",
        "fileloggerparameters",
    ];

    // They only shape output, which is not shown.
    private static readonly string[] Ignored =
    [
        "nologo",
        "no-logo",
        "no-ansi",
        "no-progress",
        "tl",
        "terminallogger",
        "tlp",
        "terminalloggerparameters",
        "clp",
        "consoleloggerparameters",
    ];

    /// <summary>The property that <c>dotnet test</c> sets for each option of VSTest.</summary>
    private static readonly Dictionary<string, string> VsTestOptions = new()
    {
        ["l"] = "VSTestLogger",
        ["logger"] = "VSTestLogger",
        ["collect"] = "VSTestCollect",
        ["v"] = "VSTestVerbosity",
        ["verbosity"] = "VSTestVerbosity",
        ["blame-crash-dump-type"] = "VSTestBlameCrashDumpType",
        ["blame-hang-dump-type"] = "VSTestBlameHangDumpType",
        ["blame-hang-timeout"] = "VSTestBlameHangTimeout",
    };

    private static readonly Dictionary<string, string> VsTestPaths = new()
    {
        ["test-adapter-path"] = "VSTestTestAdapterPath",
        ["d"] = "VSTestDiag",
        ["diag"] = "VSTestDiag",
    };

    private static readonly Dictionary<string, string> VsTestSwitches = new()
    {
        ["blame"] = "VSTestBlame",
        ["blame-crash"] = "VSTestBlameCrash",
        ["blame-crash-collect-always"] = "VSTestBlameCrashCollectAlways",
        ["blame-hang"] = "VSTestBlameHang",
    };

    private readonly List<(string Name, string Value)> properties = [];
    private readonly Queue<string> pending;
    private readonly string folder;
    private readonly bool platformIsSet;

    public TestArguments(IReadOnlyList<string> arguments, string folder, bool platformIsSet)
    {
        (pending, this.folder, this.platformIsSet) = (new(arguments), folder, platformIsSet);
        while (pending.TryDequeue(out var argument) && argument != "--")
            Sort(argument);
        Trailing = [.. pending];
        VsTest = properties.ToLookup(property => property.Name, property => property.Value);
    }

    public List<string> Build { get; } = [];

    /// <summary>By the names of the project's properties, which they replace.</summary>
    public ILookup<string, string> VsTest { get; }

    /// <summary>Those that only the testing platform knows.</summary>
    public List<string> Platform { get; } = [];

    /// <summary>Those that <c>dotnet test</c> does not know, and so a test runner may.</summary>
    public List<string> Others { get; } = [];

    /// <summary>Behind a second <c>--</c>: run settings for VSTest, more options for the testing platform.</summary>
    public IReadOnlyList<string> Trailing { get; }

    public Dictionary<string, string> Variables { get; } = [];
    public string? Framework { get; private set; }
    public string? Filter { get; private set; }
    public string? Settings { get; private set; }
    public string? ResultsFolder { get; private set; }
    public int MaxParallel { get; private set; } = Environment.ProcessorCount;
    public bool NoBuild { get; private set; }
    public bool NoLaunchProfile { get; private set; }
    public bool NoLaunchArguments { get; private set; }

    private void Sort(string argument)
    {
        var parts = argument.Split([':', '='], 2);
        // The value of a runner's option may be a path, and only MSBuild's switches start with a slash.
        var name =
            parts[0] is ['-', ..]
            || (parts[0] is ['/', .. var word] && (parts.Length == 2 || BuildSwitches.Contains(word)))
                ? parts[0].TrimStart('-', '/').ToLowerInvariant()
                : "";
        if (name is "m" or "maxcpucount" && parts.Length == 2)
            MaxParallel = Count();
        if (name == "output" && platformIsSet)
            Platform.AddRange(["--output", Value()]);
        else if (BuildOptions.Contains(name))
            Build.AddRange(parts.Length == 2 ? [argument] : [argument, Value()]);
        else if (BuildSwitches.Contains(name))
            Build.Add(argument);
        else if (VsTestOptions.TryGetValue(name, out var property))
            properties.Add((property, Value()));
        else if (VsTestPaths.TryGetValue(name, out property))
            properties.Add((property, FullPath()));
        else if (VsTestSwitches.TryGetValue(name, out property))
            properties.Add((property, parts.ElementAtOrDefault(1) ?? "true"));
        else if (!Ignored.Contains(name))
            SortTheRest();

        void SortTheRest()
        {
            switch (name)
            {
                case "f" or "framework":
                    Framework = Value();
                    break;
                case "filter":
                    Filter = Value();
                    break;
                case "s" or "settings":
                    Settings = FullPath();
                    break;
                case "results-directory":
                    ResultsFolder = FullPath();
                    break;
                case "config-file" or "diagnostic-output-directory":
                    Platform.AddRange([$"--{name}", FullPath()]);
                    break;
                case "e" or "environment":
                    var variable = Value().Split('=', 2);
                    Variables[variable[0].Trim()] = variable.ElementAtOrDefault(1) ?? "";
                    break;
                case "max-parallel-test-modules":
                    MaxParallel = Count();
                    break;
                case "no-build":
                    NoBuild = true;
                    break;
                case "no-launch-profile":
                    NoLaunchProfile = true;
                    break;
                case "no-launch-profile-arguments":
                    NoLaunchArguments = true;
                    break;
                case "project" or "solution" or "test-modules":
                    throw new InputException($"Name what to test as a target, before the --, and not with {parts[0]}.");
                default:
                    Others.Add(argument);
                    break;
            }
        }

        string Value() =>
            parts.Length == 2 ? parts[1]
            : pending.TryDequeue(out var next) ? next
            : throw new InputException($"The test argument {argument} needs a value.");

        string FullPath() => Path.GetFullPath(Value(), folder);

        int Count() =>
            int.TryParse(Value(), out var count) && count > 0
                ? count
                : throw new InputException($"The test argument {parts[0]} needs a number above 0.");
    }
}
