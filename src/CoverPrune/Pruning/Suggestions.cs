using CoverPrune.Pruning.Analysis;
using CoverPrune.Pruning.Analysis.Failures;
using CoverPrune.Pruning.Rules;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace CoverPrune.Pruning;

/// <summary>A key of the configuration with its value as JSON, and what must be true for that to be right.</summary>
internal sealed record Suggestion(string Key, string Value, string? Condition = null);

/// <summary>Finds the keys that would prune a line, by trying the rules on it with each symbol that its member uses.</summary>
internal sealed class Suggestions(BoundFile code, int number, bool ran)
{
    private static readonly (SymbolList List, string Meaning, Func<ISymbol, bool> Takes)[] Lists =
    [
        (SymbolList.FailureFactories, "only turns an error into another form", IsMethod),
        (SymbolList.LoggingMethods, "only logs", IsMethod),
        (SymbolList.FailureFlags, "means that a result is a failure", MayBeFlag),
        (SymbolList.SuccessFlags, "means that a result is a success", MayBeFlag),
        (SymbolList.ErrorMembers, "holds the error of a result", symbol => symbol is IPropertySymbol or IFieldSymbol),
        (SymbolList.ProgrammingErrors, "is only thrown for a bug", symbol => Values.IsException(symbol as ITypeSymbol)),
    ];

    private readonly TextLine line = code.Source.Line(number)!.Value;

    public IEnumerable<Suggestion> Find()
    {
        var settings = code.Settings;
        if (Prunes(settings))
            yield break;
        foreach (var rule in settings.Disabled.Distinct())
        {
            var others = settings.Disabled.Except([rule]).ToList();
            if (Prunes(settings with { Disabled = others }))
                yield return new Suggestion("disableRules", Json(others));
        }
        if (settings.KeepNewErrors && Prunes(settings with { KeepNewErrors = false }))
            yield return new Suggestion("keepNewErrors", "false");
        var symbols = SymbolsUsed();
        foreach (var (list, meaning, takes) in Lists)
        {
            if (
                Fewest([.. symbols.Where(takes).Select(NameOf).Distinct()], names =>
                    Prunes(settings.With(list, names))
                ) is
                { } names
            )
                yield return new Suggestion(
                    list.Key,
                    Json(names),
                    $"{(names is [var only] ? only : "each of them")} {meaning}"
                );
        }
    }

    private static List<string>? Fewest(List<string> names, Func<List<string>, bool> suffice)
    {
        if (names.Find(name => suffice([name])) is { } single)
            return [single];
        return suffice(names)
            ? names.Aggregate(names, (needed, name) =>
                needed.FindAll(other => other != name) is var rest && suffice(rest) ? rest : needed
            )
            : null;
    }

    // Of a line that ran, only an exit within it can go.
    private bool Prunes(RuleSettings settings)
    {
        var regions = AllRules.Find(new BoundFile(code.Sources, code.Source, code.Rules.With(settings)), [line.Span]);
        return ran
            ? regions.Prunable.Any(region => region.Span.OverlapsWith(line.Span))
            : new LineVerdicts(code.Source, regions).Of(number) is not null;
    }

    private List<ISymbol> SymbolsUsed() =>
        [
            .. code
                .Source.Root.DescendantNodes(line.Span)
                .Where(node =>
                    node
                        is GlobalStatementSyntax
                            or BaseMethodDeclarationSyntax
                            or BasePropertyDeclarationSyntax
                            or BaseFieldDeclarationSyntax
                )
                .SelectMany(member => member.DescendantNodes().OfType<SimpleNameSyntax>())
                .Select(name => code.Model.GetSymbolInfo(name).Symbol)
                .OfType<ISymbol>(),
        ];

    private static bool IsMethod(ISymbol symbol) =>
        symbol is IMethodSymbol { MethodKind: MethodKind.Ordinary or MethodKind.ReducedExtension };

    // Calling IsSuccess a failure flag would prune the ordinary return.
    private static bool MayBeFlag(ISymbol symbol) =>
        symbol is IPropertySymbol or IFieldSymbol or IMethodSymbol
        && ResultShapes.FailsWhen(symbol, new RuleSettings()) is null;

    private static string NameOf(ISymbol symbol) =>
        symbol is ITypeSymbol ? symbol.Name : $"{symbol.ContainingType.Name}.{symbol.Name}";

    private static string Json(IEnumerable<string> names) =>
        $"[{string.Join(", ", names.Select(name => $"\"{name}\""))}]";
}
