using System.Globalization;
using System.Text;
using System.Xml;
using CoverPrune.Model;
using CoverPrune.Pruning;

namespace CoverPrune.Reporting.Formats;

/// <summary>Writes what pruning left as Cobertura XML, valid against coverage-04.dtd, in a stable order.</summary>
internal sealed class CoberturaWriter(XmlWriter xml)
{
    public static void Write(Stream stream, IReadOnlyList<PrunedFile> files, string sourceRoot, DateTimeOffset now)
    {
        var settings = new XmlWriterSettings
        {
            Encoding = new UTF8Encoding(false),
            Indent = true,
            IndentChars = " ",
            NewLineChars = "\n",
        };
        using var xml = XmlWriter.Create(stream, settings);
        new CoberturaWriter(xml).WriteReport(files, sourceRoot, now);
    }

    private void WriteReport(IReadOnlyList<PrunedFile> files, string sourceRoot, DateTimeOffset now)
    {
        var classes = files
            .SelectMany(file =>
                file.Lines.Where(line => line.Verdict is null)
                    .GroupBy(line => (line.Owner.Assembly, line.Owner.Class))
                    .Select(lines => new Class(lines.Key.Assembly, lines.Key.Class, file.Path, [.. lines]))
            )
            .OrderBy(type => type.Assembly, StringComparer.Ordinal)
            .ThenBy(type => type.Name, StringComparer.Ordinal)
            .ThenBy(type => type.Path, StringComparer.Ordinal)
            .ToList();

        xml.WriteStartElement("coverage");
        var totals = WriteRates(classes.SelectMany(type => type.Lines));
        Write("lines-covered", totals.Lines.Covered);
        Write("lines-valid", totals.Lines.Total);
        Write("branches-covered", totals.Branches.Covered);
        Write("branches-valid", totals.Branches.Total);
        Write("version", OwnFormats.CoberturaSignature);
        Write("timestamp", now.ToUnixTimeSeconds());
        xml.WriteStartElement("sources");
        xml.WriteElementString("source", Legal(sourceRoot));
        xml.WriteEndElement();
        xml.WriteStartElement("packages");
        foreach (var package in classes.GroupBy(type => type.Assembly))
        {
            xml.WriteStartElement("package");
            Write("name", package.Key);
            WriteRates(package.SelectMany(type => type.Lines));
            xml.WriteStartElement("classes");
            foreach (var type in package)
                WriteClass(type);
            xml.WriteEndElement();
            xml.WriteEndElement();
        }
        xml.WriteEndElement();
        xml.WriteEndElement();
    }

    private void WriteClass(Class type)
    {
        xml.WriteStartElement("class");
        Write("name", type.Name);
        Write("filename", type.Path);
        WriteRates(type.Lines);
        xml.WriteStartElement("methods");
        foreach (var method in type.Lines.Where(line => line.Owner.Method.Length > 0).GroupBy(line => line.Owner))
        {
            xml.WriteStartElement("method");
            Write("name", method.Key.Method);
            Write("signature", method.Key.Signature);
            WriteRates(method);
            WriteLines(method);
            xml.WriteEndElement();
        }
        xml.WriteEndElement();
        WriteLines(type.Lines);
        xml.WriteEndElement();
    }

    // No <conditions>: SonarQube counts two branches for each, whatever was pruned. It reads hits as 32 bits.
    private void WriteLines(IEnumerable<PrunedLine> lines)
    {
        xml.WriteStartElement("lines");
        foreach (var line in lines)
        {
            xml.WriteStartElement("line");
            Write("number", line.Number);
            Write("hits", Math.Min(line.Hits, int.MaxValue));
            xml.WriteAttributeString("branch", line.Branches.Total > 0 ? "true" : "false");
            if (line.Branches is { Total: > 0 } branches)
                xml.WriteAttributeString(
                    "condition-coverage",
                    $"{branches.Covered * 100 / branches.Total}% ({branches})"
                );
            xml.WriteEndElement();
        }
        xml.WriteEndElement();
    }

    private Totals WriteRates(IEnumerable<PrunedLine> lines)
    {
        var totals = Totals.Of(lines);
        Write("line-rate", Rate(totals.Lines));
        Write("branch-rate", Rate(totals.Branches));
        Write("complexity", Math.Max(1, totals.Branches.Total));
        return totals;
    }

    private static string Rate(Tally tally) =>
        tally.Missed == 0
            ? "1"
            : (tally.Covered * 10_000 / tally.Total / 10_000m).ToString(CultureInfo.InvariantCulture);

    private void Write(string name, long value) =>
        xml.WriteAttributeString(name, value.ToString(CultureInfo.InvariantCulture));

    private void Write(string name, string value) => xml.WriteAttributeString(name, Legal(value));

    // A file name can hold characters that XML cannot, even escaped.
    private static string Legal(string text) =>
        text.AsSpan().ContainsAnyExceptInRange(' ', '\uD7FF')
            ? string.Concat(
                text.EnumerateRunes()
                    .Select(rune => !rune.IsBmp || XmlConvert.IsXmlChar((char)rune.Value) ? rune : Rune.ReplacementChar)
            )
            : text;

    private sealed record Class(string Assembly, string Name, string Path, List<PrunedLine> Lines);
}
