using System.Collections.Immutable;
using CoverPrune.Platform;
using Microsoft.CodeAnalysis;

namespace CoverPrune.Pruning.Analysis;

/// <summary>The user's choices. Each list adds to what the rules know by themselves.</summary>
internal sealed record RuleSettings
{
    public IReadOnlyList<string> Disabled { get; init; } = [];

    public bool KeepNewErrors { get; init; }

    public ImmutableDictionary<SymbolList, SymbolNames> Symbols { get; init; } =
        SymbolList.All.ToImmutableDictionary(list => list, _ => new SymbolNames([]));

    public SymbolNames FailureFlags => Symbols[SymbolList.FailureFlags];
    public SymbolNames SuccessFlags => Symbols[SymbolList.SuccessFlags];
    public SymbolNames ErrorMembers => Symbols[SymbolList.ErrorMembers];
    public SymbolNames FailureFactories => Symbols[SymbolList.FailureFactories];
    public SymbolNames LoggingMethods => Symbols[SymbolList.LoggingMethods];
    public SymbolNames ProgrammingErrors => Symbols[SymbolList.ProgrammingErrors];

    /// <summary>Equal for settings that give equal verdicts, so that stored verdicts can be trusted.</summary>
    public string Identity =>
        Fingerprint.Of(
            string.Join<object>(
                '\n',
                [new SymbolNames(Disabled), KeepNewErrors, .. SymbolList.All.Select(list => Symbols[list])]
            )
        )[..16];

    public RuleSettings With(SymbolList list, IEnumerable<string> names) =>
        this with
        {
            Symbols = Symbols.SetItem(list, Symbols[list].With(names)),
        };

    public bool Allows(string rule) => !Disabled.Contains(rule);
}
