namespace CoverPrune.Benchmarks;

/// <summary>The ways to run the tests of one target that is built already.</summary>
internal sealed class Contenders(Bench bench, string folder, string target, params string[] options)
{
    private readonly string[] test = ["dotnet", "test", target, "--no-build", .. options];

    /// <summary>What our runs must print.</summary>
    public string[] Totals { get; init; } = [];

    public string[] Arguments { get; init; } = [];

    public Work Plain => new("dotnet test", folder, test);

    public Work Microsofts =>
        new(
            "dotnet-coverage collect",
            folder,
            [bench["tools/dotnet-coverage"], "collect", "-f", "cobertura", "-o", bench["peer.xml"], .. test]
        );

    /// <summary>The test projects must reference it.</summary>
    public Work Coverlet =>
        new(
            "coverlet's collector",
            folder,
            [.. test, "--collect:XPlat Code Coverage", "--results-directory", bench["results"]]
        )
        {
            Prepare = () => bench.Empty("results"),
        };

    /// <summary>With all that the run before has left in the cache.</summary>
    public Work Again => Ours("coverprune, again", bench.Tool);

    public Work First => FirstOf("coverprune, first run", bench.Tool);

    public Work FirstOf(string name, string tool) =>
        Ours(name, tool) with
        {
            Cache = bench["empty-cache"],
            Prepare = () => bench.Empty("empty-cache"),
        };

    public Work Ours(string name, string tool) =>
        new(name, folder, [tool, target, "--no-build", "--output", bench["ours.xml"], .. options, .. Arguments])
        {
            Expected = Totals,
        };
}
