namespace CoverPrune.Measuring.Instrumenting.Tracking;

[Flags]
internal enum Traits
{
    None = 0,
    Static = 1,
    Constructor = 2,

    /// <summary>A lambda, a local function or a state machine.</summary>
    Part = 4,

    /// <summary>It may keep what it works out in its object, for the next call.</summary>
    Remembers = 8,

    /// <summary>It has a jump, and so what runs of it may depend on what ran before.</summary>
    Decides = 16,

    /// <summary>By its name or its attributes, a runner calls it after tests.</summary>
    TearsDown = 32,

    /// <summary>It has no attribute that tells a runner to call it.</summary>
    Plain = 64,

    /// <summary>Libraries call it each time that they need its answer, as they do <c>ToString</c>.</summary>
    Everyday = 128,

    /// <summary>By its name, it stores its arguments, so that its callers fill what it does.</summary>
    IsFed = 256,
}

/// <summary>What an incremental run knows of a method. The numbers in its lists are hashes of names.</summary>
/// <param name="Type">The type that someone wrote it in.</param>
/// <param name="Name">As in its <see cref="Model.MethodId"/>.</param>
/// <param name="Hash">Of its code and its probes, together with those of the member that it is a part of.</param>
/// <param name="FirstSlot">Where its slots start in the map of its assembly.</param>
/// <param name="Size">How many it has.</param>
/// <param name="Traits">What kind of method it is.</param>
/// <param name="Keys">The names that a call of it may have. The first is its own.</param>
/// <param name="Calls">Those of the calls that it makes.</param>
/// <param name="KeptCalls">Those of them whose results it may keep in its object.</param>
/// <param name="Uses">The types whose static state it may read.</param>
/// <param name="Fills">The types whose static state it may write.</param>
internal sealed record MethodOutline(
    string Type,
    string Name,
    string Hash,
    int FirstSlot,
    int Size,
    Traits Traits,
    int[] Keys,
    int[] Calls,
    int[] KeptCalls,
    int[] Uses,
    int[] Fills
)
{
    /// <summary>The name of the member that someone wrote it in.</summary>
    public string Member => Name.TrimEnd("0123456789".ToCharArray()) is [.. var member, '/'] ? member : Name;

    /// <summary>That member without its signature.</summary>
    public string ShortName => Name.Split('(', '`')[0];

    public bool Has(Traits traits) => (Traits & traits) != 0;
}

/// <summary>A test method, with all its rows.</summary>
/// <param name="Method">Its place in the outline.</param>
/// <param name="Token">And in the metadata of the instrumented assembly.</param>
/// <param name="Hash">Of its signature, its attributes and its class.</param>
/// <param name="Sources">The text of the attributes that name its sources of data.</param>
/// <param name="IsExplicit">It runs only if it is asked for.</param>
internal sealed record TestOutline(int Method, int Token, string Hash, string Sources, bool IsExplicit);

/// <summary>What an incremental run knows of an assembly.</summary>
/// <param name="Label">A hash of its version and its own attributes.</param>
/// <param name="Shape">A hash of all else that is neither the code of a method nor a test.</param>
/// <param name="Methods">In the order of their numbers in the logs.</param>
/// <param name="Tests">None, unless it is a test assembly in C#.</param>
/// <param name="Retries">A test that fails may get another attempt.</param>
internal sealed record AssemblyOutline(
    string Label,
    string Shape,
    List<MethodOutline> Methods,
    List<TestOutline> Tests,
    bool Retries
);
