using CoverPrune.Code.Decisions;

namespace CoverPrune.Pruning.Rules;

/// <summary>Other tools count the compiler's test of what is thrown again after an await. No test can make it fail.</summary>
internal sealed class RethrowAfterAwaitRule : IRule
{
    public string Name => RethrowRule.RuleName;

    public string? ReasonFor(CompilersCode code) =>
        code == CompilersCode.RethrowOfAnObject ? "the compiler's branch at a rethrow after an await" : null;
}
