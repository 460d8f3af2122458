using System.Xml.Linq;
using CoverPrune.Model;
using CoverPrune.Platform;
using static CoverPrune.Measuring.Loading.Formats.XmlDialect;

namespace CoverPrune.Measuring.Loading.Formats;

/// <summary>
/// Reads the XML of OpenCover, Microsoft and dotCover. It is checked and put right before ReportGenerator parses it,
/// which would drop classes with odd names and show some lines as run that were not.
/// </summary>
internal sealed class ForeignXmlReader(XmlDialect dialect)
{
    private readonly Dictionary<Member, string> classes = [];

    public Report Read(string text)
    {
        using (var xml = XmlFile.Open(new StringReader(text)))
        {
            while (xml.Read())
            {
                if (xml.Depth > CoberturaReader.MaxDepth)
                    throw new InvalidDataException($"elements are nested more than {CoberturaReader.MaxDepth} deep.");
            }
        }

        var root = XmlFile.Parse(text);
        foreach (var (index, module) in root.Descendants(dialect.Module.Element).Index().ToList())
        {
            NumberClasses(module);
            Set(module, dialect.Module.Name, $"M{index}");
            foreach (
                var file in module
                    .Descendants(dialect.Statement.Element)
                    .Select(Check)
                    .OfType<Statement>()
                    .ToList()
                    .GroupBy(statement => statement.File)
            )
                MakeRoomForNested([
                    .. file.OrderBy(statement => statement.First).ThenByDescending(statement => statement.Last),
                ]);
        }
        root.Descendants(dialect.Statement.Element)
            .Where(statement => Numbers.Line(Get(statement, dialect.Statement.First)) is null)
            .Remove();
        dialect.Prepare(root);

        var members = classes.ToDictionary(item => item.Value, item => item.Key);
        return ReportGeneratorParsers.Parse(dialect.Parser, root, name => members[name[(name.LastIndexOf('.') + 1)..]]);
    }

    private void NumberClasses(XElement module)
    {
        var name = Get(module, dialect.Module.Name) ?? "";
        var assembly = Paths.HasExtension(name, ".dll", ".exe") ? name[..^4] : name;
        foreach (var type in module.Descendants(dialect.Class.Element).ToList())
        {
            var member = new Member(
                assembly,
                $"{dialect.NamespaceOf(type)}.{Get(type, dialect.Class.Name)}".TrimStart('.'),
                "",
                ""
            );
            classes.TryAdd(member, $"C{classes.Count}");
            Set(type, dialect.Class.Name, classes[member]);
        }
    }

    private Statement? Check(XElement element)
    {
        var (_, firstName, lastName, fileName, stateName) = dialect.Statement;
        if (Numbers.Line(Get(element, firstName)) is not { } first)
            return null;
        var last = Math.Max(first, Numbers.Line(Get(element, lastName) ?? "0") ?? first);
        var state = Get(element, stateName);
        Set(element, firstName, first);
        Set(element, lastName, last);
        Set(
            element,
            stateName,
            dialect.States is null
                ? Numbers.Hits(state)
                : Array.Find(dialect.States, known => known.Equals(state, StringComparison.OrdinalIgnoreCase))
                    ?? throw new InvalidDataException(
                        $"a statement's {stateName} is not {string.Join(" or ", dialect.States)}."
                    )
        );
        return new Statement(
            element,
            first,
            last,
            Get(element, fileName) ?? element.Parent!.Parent?.Element("FileRef")?.Attribute("uid")?.Value
        );
    }

    // A statement that ran does not speak for the lines of a lambda within it.
    private void MakeRoomForNested(List<Statement> statements)
    {
        foreach (var (index, outer) in statements.Index())
        {
            var (parts, from) = (new List<XElement>(), outer.First);
            foreach (
                var inner in statements
                    .Skip(index + 1)
                    .TakeWhile(inner => inner.First < outer.Last)
                    .Where(inner =>
                        inner.Last <= outer.Last
                        && inner.Last > outer.First
                        && (inner.First, inner.Last) != (outer.First, outer.Last)
                    )
            )
            {
                // Its own first and last line have code of its own.
                var start = Math.Max(inner.First, outer.First + 1);
                if (start > from)
                    parts.Add(Part(outer, from, start - 1));
                from = Math.Max(from, Math.Min(inner.Last + 1, outer.Last));
            }
            Set(outer.Element, dialect.Statement.First, from);
            outer.Element.AddBeforeSelf(parts);
        }
    }

    private XElement Part(Statement whole, int first, int last)
    {
        var part = new XElement(whole.Element);
        Set(part, dialect.Statement.First, first);
        Set(part, dialect.Statement.Last, last);
        return part;
    }

    private sealed record Statement(XElement Element, int First, int Last, string? File);
}
