using System.Globalization;
using System.Xml;
using CoverPrune.Coverage;

namespace CoverPrune.Formats;

/// <summary>Streams Cobertura XML. Only the lines are believed: every rate and total is computed again.</summary>
internal sealed class CoberturaReader
{
    private const int MaxDepth = 64;
    private const int MaxOutcomes = 1_000_000;

    private readonly XmlReader xml;
    private readonly Report report = new();
    private readonly CoberturaClass current = new();
    private string assembly = "";
    private int methodDepth = int.MaxValue;

    private CoberturaReader(XmlReader xml) => this.xml = xml;

    public static Report Read(TextReader text, CancellationToken cancellation)
    {
        var settings = new XmlReaderSettings
        {
            DtdProcessing = DtdProcessing.Ignore,
            XmlResolver = null,
            IgnoreWhitespace = true,
            IgnoreComments = true,
            IgnoreProcessingInstructions = true,
        };
        using var xml = XmlReader.Create(text, settings);
        return new CoberturaReader(xml).ReadAll(cancellation);
    }

    private Report ReadAll(CancellationToken cancellation)
    {
        xml.MoveToContent();
        if (xml.LocalName != "coverage")
            throw new InvalidDataException($"it is not Cobertura XML: the root is <{xml.Name}>, not <coverage>.");
        while (xml.Read())
        {
            if (xml.NodeType != XmlNodeType.Element)
                continue;
            cancellation.ThrowIfCancellationRequested();
            ReadElement();
        }
        current.Close();
        return report;
    }

    private void ReadElement()
    {
        var depth = xml.Depth;
        if (depth > MaxDepth)
            throw Invalid($"elements are nested more than {MaxDepth} deep");
        if (depth <= methodDepth)
        {
            methodDepth = int.MaxValue;
            current.LeaveMethod();
        }
        switch (xml.LocalName)
        {
            case "line":
                ReadLine();
                break;
            case "method":
                methodDepth = depth;
                current.EnterMethod(xml.GetAttribute("name") ?? "", xml.GetAttribute("signature") ?? "");
                break;
            case "class":
                var path = xml.GetAttribute("filename") is { Length: > 0 } name
                    ? name
                    : throw Invalid("a class has no filename");
                current.Open(
                    report.Coverage[new ReportedFile(assembly, path)],
                    assembly,
                    xml.GetAttribute("name") ?? ""
                );
                break;
            case "package":
                assembly = xml.GetAttribute("name") ?? "";
                break;
            case "source" when xml.ReadString().Trim() is { Length: > 0 } root && !report.Roots.Contains(root):
                report.Roots.Add(root);
                break;
        }
    }

    private void ReadLine()
    {
        long number = -1,
            hits = -1;
        Tally branches = default;
        while (xml.MoveToNextAttribute())
        {
            switch (xml.LocalName)
            {
                case "number":
                    number = Count(xml.Value);
                    break;
                case "hits":
                    hits = Count(xml.Value);
                    break;
                case "condition-coverage":
                    branches = Branches(xml.Value);
                    break;
            }
        }
        if (!current.IsOpen || number < 0 || hits < 0)
            throw Invalid("a line needs a number, hits and a class around it");
        if (number > FileCoverage.MaxLineNumber)
            throw Invalid($"the line number {number} is above the limit of {FileCoverage.MaxLineNumber}");
        current.Add((int)number, hits, branches);
    }

    private long Count(ReadOnlySpan<char> text)
    {
        if (long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var count))
            return count;
        return
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var large)
            && large >= 0
            && double.IsInteger(large)
            ? (long)large
            : throw Invalid($"'{text[..Math.Min(text.Length, 40)]}' is not a count");
    }

    // "50% (1/2)". The DTD's default, a bare "100%", says nothing about outcomes.
    private Tally Branches(ReadOnlySpan<char> text)
    {
        if (text.IndexOf('(') is not (>= 0 and var open))
            return default;
        var counts = text[(open + 1)..].TrimEnd(") ");
        var slash = Math.Max(counts.IndexOf('/'), 0);
        var tally = new Tally(Count(counts[..slash]), Count(counts[(slash + 1)..]));
        return tally.Missed >= 0 && tally.Total <= MaxOutcomes
            ? tally
            : throw Invalid($"{tally} is not a possible branch count");
    }

    private InvalidDataException Invalid(string cause) => new($"{cause} (line {((IXmlLineInfo)xml).LineNumber}).");
}
