using System.Xml.Linq;

namespace CoverPrune.Measuring.Loading.Formats;

/// <summary>
/// Where the XML of another tool keeps its statements. Each name is that of an element, and then of an attribute or
/// child element of it.
/// </summary>
/// <param name="Parser">ReportGenerator's for it.</param>
/// <param name="Module">An assembly and its name.</param>
/// <param name="Class">A class and its name.</param>
/// <param name="Statement">A statement, with its first and last line, its file, and whether it ran.</param>
/// <param name="States">The values of the last; null if it is a count.</param>
internal sealed record XmlDialect(
    string Parser,
    (string Element, string Name) Module,
    (string Element, string Name) Class,
    (string Element, string First, string Last, string File, string State) Statement,
    string[]? States
)
{
    /// <summary>By the names of their root elements.</summary>
    public static readonly IReadOnlyDictionary<string, XmlDialect> All = new Dictionary<string, XmlDialect>
    {
        ["CoverageSession"] = new(
            "OpenCoverParser",
            ("Module", "ModuleName"),
            ("Class", "FullName"),
            ("SequencePoint", "sl", "el", "fileid", "vc"),
            null
        )
        {
            Prepare = PrepareOpenCover,
        },
        ["results"] = new(
            "DynamicCodeCoverageParser",
            ("module", "name"),
            ("function", "type_name"),
            ("range", "start_line", "end_line", "source_id", "covered"),
            ["yes", "partial", "no"]
        )
        {
            NamespaceOf = function => function.Attribute("namespace")?.Value,
            Prepare = root => SplitByFile(root, "function", "range", "source_id"),
        },
        ["CoverageDSPriv"] = new(
            "VisualStudioParser",
            ("Module", "ModuleName"),
            ("Class", "ClassName"),
            ("Lines", "LnStart", "LnEnd", "SourceFileID", "Coverage"),
            ["0", "1", "2"]
        )
        {
            NamespaceOf = type => type.Parent!.Element("NamespaceName")?.Value,
            Prepare = root => SplitByFile(root, "Method", "Lines", "SourceFileID"),
        },
        ["Root"] = new(
            "DotCoverParser",
            ("Assembly", "Name"),
            ("Type", "Name"),
            ("Statement", "Line", "EndLine", "FileIndex", "Covered"),
            ["True", "False"]
        )
        {
            NamespaceOf = type => type.Ancestors("Namespace").FirstOrDefault()?.Attribute("Name")?.Value,
        },
    };

    public Func<XElement, string?> NamespaceOf { get; init; } = _ => null;

    /// <summary>Takes out what this parser alone would misread.</summary>
    public Action<XElement> Prepare { get; init; } = _ => { };

    public static string? Get(XElement owner, string name) =>
        (owner.Attribute(name)?.Value ?? owner.Element(name)?.Value)?.Trim();

    public static void Set(XElement owner, string name, object value)
    {
        if (owner.Element(name) is { } child)
            child.SetValue(value);
        else
            owner.SetAttributeValue(name, value);
    }

    // The parser books all of a method's statements in each of its files, as for the initializers of a partial class.
    private static void SplitByFile(XElement root, string method, string statement, string file)
    {
        foreach (var whole in root.Descendants(method).ToList())
        {
            if (whole.Descendants(statement).Select(item => Get(item, file)).Distinct().ToList() is [_, _, ..] files)
                whole.ReplaceWith(
                    files.Select(id =>
                    {
                        var part = new XElement(whole);
                        part.Descendants(statement).Where(item => Get(item, file) != id).Remove();
                        return part;
                    })
                );
        }
    }

    private static void PrepareOpenCover(XElement root)
    {
        foreach (var method in root.Descendants("Method"))
        {
            // Rates may be in any culture's form, and are not used.
            method.Attributes().Where(attribute => attribute.Name != "skippedDueTo").Remove();
            foreach (var rate in (string[])["cyclomaticComplexity", "sequenceCoverage", "branchCoverage"])
                method.SetAttributeValue(rate, 0);
        }
        root.Descendants("BranchPoint").Where(branch => branch.Attribute("sl") is null).Remove();
        // Outcomes of two methods on one line would be taken for one if their offsets were equal.
        foreach (var (index, branch) in root.Descendants("BranchPoint").Index())
        {
            branch.SetAttributeValue("vc", Numbers.Hits(Get(branch, "vc")));
            branch.SetAttributeValue("offset", index);
            branch.SetAttributeValue("offsetend", 0);
        }
    }
}
