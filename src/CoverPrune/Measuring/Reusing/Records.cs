using System.Text.Json.Serialization;
using CoverPrune.Measuring.Instrumenting.Tracking;
using CoverPrune.Platform;

namespace CoverPrune.Measuring.Reusing;

/// <summary>How the code of a trace came to run.</summary>
internal enum Origin
{
    /// <summary>In its tests, or on the object that they were called on.</summary>
    Test,

    /// <summary>As the source of its tests' data.</summary>
    Data,

    /// <summary>Ahead of tests, as a fixture is. What a test then does cannot change that.</summary>
    SetUp,

    /// <summary>After tests, or as a test that is not known here. Any test may have had a part in it.</summary>
    Aftermath,

    /// <summary>In no scope, while its tests were running. If none was, it is aftermath too.</summary>
    Stray,
}

/// <summary>Code that ran for some tests.</summary>
/// <param name="Owners">Those tests. Their records hold only together.</param>
/// <param name="ServesAll">Any test of the project may depend on it.</param>
/// <param name="Origin">How it came to run.</param>
/// <param name="Run">Counts the runs of the project's tests.</param>
/// <param name="Entries">The methods that the runner called.</param>
/// <param name="Code">As a <see cref="Footprint"/>.</param>
internal sealed record Trace(string[] Owners, bool ServesAll, Origin Origin, int Run, int[] Entries, byte[] Code)
{
    /// <summary>
    /// Some of its tests have run again without the others. It still tells what those depend on, but counts as coverage
    /// only as far as other traces bear it out.
    /// </summary>
    public bool IsDoubtful { get; init; }
}

/// <summary>A method as it was when it ran.</summary>
internal sealed record KnownMethod(string Assembly, MethodOutline Outline);

/// <summary>A test as it was when it last passed, and how many of its rows ran.</summary>
internal sealed record KnownTest(string Hash, int Rows);

/// <summary>What the cache holds of the tests of one assembly. A test is known by its type and its signature.</summary>
internal sealed record Records
{
    /// <summary>A hash of each thing besides code that its tests may depend on, by what it is called in a sentence.</summary>
    public Dictionary<string, string> Surroundings { get; init; } = [];

    /// <summary>Traces name these by their places.</summary>
    public List<KnownMethod> Methods { get; init; } = [];

    public Dictionary<string, KnownTest> Tests { get; init; } = [];

    public List<Trace> Traces { get; init; } = [];

    /// <summary>The tests that have failed since.</summary>
    public string[] Failed { get; init; } = [];

    /// <summary>How many tests passed that are not known one by one. They run whenever any other does.</summary>
    public int OtherTests { get; init; }

    public int Runs { get; init; }
}

[JsonSourceGenerationOptions(GenerationMode = JsonSourceGenerationMode.Metadata, IgnoreReadOnlyProperties = true)]
[JsonSerializable(typeof(Records))]
[JsonSerializable(typeof(Dictionary<string, FileHash>), TypeInfoPropertyName = "Hashes")]
internal sealed partial class RecordsContext : JsonSerializerContext;
