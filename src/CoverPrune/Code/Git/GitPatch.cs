using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace CoverPrune.Code.Git;

/// <summary>Reads the added and edited lines from git's patch output, made without context lines.</summary>
internal static partial class GitPatch
{
    public static Dictionary<string, HashSet<int>> ChangedLines(string patch)
    {
        var files = new Dictionary<string, HashSet<int>>();
        HashSet<int> lines = [];
        var inHeader = false;
        foreach (var line in patch.Split('\n'))
        {
            if (line.StartsWith("diff --git ", StringComparison.Ordinal))
                inHeader = true;
            else if (inHeader && line.StartsWith("+++ ", StringComparison.Ordinal))
                (files[Unquote(line[4..].TrimEnd('\t'))[2..]], inHeader) = (lines = [], false);
            else if (Hunk().Match(line) is { Success: true, Groups: [_, var first, var count] })
                lines.UnionWith(Enumerable.Range(Number(first), count.Success ? Number(count) : 1));
        }
        return files;
    }

    private static int Number(Group digits) => int.Parse(digits.ValueSpan, CultureInfo.InvariantCulture);

    // With core.quotePath on, an odd name is a C string of its UTF-8 bytes.
    private static string Unquote(string name) =>
        name is ['"', .. var quoted, '"']
            ? Encoding.UTF8.GetString(Encoding.Latin1.GetBytes(Regex.Unescape(quoted)))
            : name;

    [GeneratedRegex(@"^@@ -\S+ \+(\d+)(?:,(\d+))? @@")]
    private static partial Regex Hunk();
}
