using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace CoverPrune.Benchmarks.Replays;

/// <summary>Seeded edits of the lines that ran in a clone. No edit moves a line.</summary>
internal sealed class SourceEdits(string folder, Verdict measured)
{
    private static readonly Dictionary<string, string> Opposites = new()
    {
        ["=="] = "!=",
        ["!="] = "==",
        ["<"] = "<=",
        ["<="] = "<",
        [">"] = ">=",
        [">="] = ">",
        ["&&"] = "||",
        ["||"] = "&&",
        ["-"] = "+",
    };

    private readonly Random random = new(1);
    private readonly ILookup<string, int> covered = measured
        .Lines.Where(line => (long)line.Value["hits"]! > 0 && line.Key.Path.EndsWith(".cs", StringComparison.Ordinal))
        .ToLookup(line => line.Key.Path, line => line.Key.Number);

    private int edits;

    /// <summary>Changes what some line does, and says how. The result need not compile.</summary>
    public string SeedAFault() => Edit(FaultIn);

    /// <summary>Changes the code of a method, and not what it does.</summary>
    /// <param name="name">Such as <c>Cart.Total</c>. Null for any.</param>
    public string Touch(string? name = null) =>
        Edit(node =>
            node is BlockSyntax { Parent: MethodDeclarationSyntax { Parent: TypeDeclarationSyntax type } method } body
            && (name is null || name == $"{type.Identifier}.{method.Identifier}")
                ? $"{{ System.GC.KeepAlive({++edits});{body.ToString()[1..]}"
                : null
        );

    /// <summary>Puts a syntax error or an unknown name into a method.</summary>
    public string BreakTheBuild() =>
        Edit(node =>
            node is BlockSyntax { Parent: MethodDeclarationSyntax } body
                ? $"{{ {(++edits % 2 == 0 ? "Misspelt();" : "if (")}{body.ToString()[1..]}"
                : null
        );

    private static string? FaultIn(SyntaxNode node) =>
        node switch
        {
            BinaryExpressionSyntax both when Opposites.TryGetValue(both.OperatorToken.Text, out var opposite) =>
                $"{both.Left}{both.Left.GetTrailingTrivia()}{opposite} {both.Right}",
            ExpressionSyntax { Parent: IfStatementSyntax or ConditionalExpressionSyntax } condition
                when node.Parent.ChildNodes().First() == condition => $"!({condition})",
            ExpressionStatementSyntax statement => $"if (System.Environment.ProcessId < 0) {{ {statement} }}",
            LiteralExpressionSyntax { Token.Value: bool value } => value ? "false" : "true",
            LiteralExpressionSyntax { Token.Value: int value } => $"{value + 1}",
            LiteralExpressionSyntax { Token.Value: string, Token.Text: ['"', not '"', ..] text } => $"\"x{text[1..]}",
            _ => null,
        };

    // Each file is as likely as any other, since a few long tables would otherwise get most of the edits.
    private string Edit(Func<SyntaxNode, string?> replace)
    {
        var files = covered.OrderBy(file => file.Key, StringComparer.Ordinal).ToArray();
        random.Shuffle(files);
        foreach (var file in files)
        {
            var path = Path.Combine(folder, file.Key);
            var text = File.ReadAllText(path);
            var candidates = (
                from node in CSharpSyntaxTree.ParseText(text).GetRoot().DescendantNodes()
                let line = node.GetLocation().GetLineSpan().StartLinePosition.Line + 1
                where file.Contains(line)
                let replacement = replace(node)
                where replacement is not null
                select (node.Span, Line: line, Text: replacement)
            ).ToList();
            if (candidates.Count == 0)
                continue;
            var chosen = candidates[random.Next(candidates.Count)];
            File.WriteAllText(path, text[..chosen.Span.Start] + chosen.Text + text[chosen.Span.End..]);
            return $"{Path.GetFileName(path)}:{chosen.Line} {string.Concat(chosen.Text.Split('\r', '\n')[0].Take(60))}";
        }
        throw new WorkFailedException("No test runs code that could be edited so.");
    }
}
