using Xunit.Abstractions;

[assembly: TestCollectionOrderer("CoverPrune.EndToEnd.LongestFirst", "CoverPrune.EndToEnd")]

namespace CoverPrune.EndToEnd;

/// <summary>The tests of a class run one after another, so a long class that starts last leaves the other cores idle.</summary>
public sealed class LongestFirst : ITestCollectionOrderer
{
    private static readonly string[] Longest =
    [
        nameof(PackageTests),
        nameof(ParityTests),
        nameof(SolutionTests),
        nameof(ProcessTests),
    ];

    public IEnumerable<ITestCollection> OrderTestCollections(IEnumerable<ITestCollection> testCollections) =>
        testCollections.OrderBy(collection =>
            Longest.TakeWhile(name => !collection.DisplayName.EndsWith(name, StringComparison.Ordinal)).Count()
        );
}
