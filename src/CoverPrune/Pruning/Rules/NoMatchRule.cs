using CoverPrune.Code.Decisions;

namespace CoverPrune.Pruning.Rules;

/// <summary>The compiler ends a switch expression without <c>_</c> with an arm that throws.</summary>
internal sealed class NoMatchRule : IRule
{
    public string Name => ThrowRule.RuleName;

    public string? ReasonFor(CompilersCode code) =>
        code == CompilersCode.ArmForNoMatch ? "the arm that the compiler adds to a switch expression" : null;
}
