using System.Runtime.InteropServices;
using System.Xml;
using CoverPrune.Model;
using CoverPrune.Platform;

namespace CoverPrune.Measuring.Loading.Formats;

/// <summary>Streams Cobertura XML. Only the lines are believed: every rate and total is computed again.</summary>
internal sealed class CoberturaReader
{
    public const int MaxDepth = 64;
    private const int MaxOutcomes = 1_000_000;
    private const int MaxWaitingLines = 1_000_000;

    private readonly XmlReader xml;
    private readonly Report report = new();
    private readonly Dictionary<ReportedFile, CoberturaFile> files = [];
    private readonly char[] buffer = new char[64];
    private string assembly = "";
    private int waitingLines;
    private int methodDepth = int.MaxValue;
    private string? path;
    private CoberturaFile? file;
    private Member type = new("", "", "", "");
    private Member? method;

    private CoberturaReader(XmlReader xml) => this.xml = xml;

    public static Report Read(TextReader text, CancellationToken cancellation)
    {
        using var xml = XmlFile.Open(text);
        return new CoberturaReader(xml).ReadAll(cancellation);
    }

    private Report ReadAll(CancellationToken cancellation)
    {
        xml.MoveToContent();
        if (xml.LocalName != "coverage")
            throw new InvalidDataException($"it is no report that CoverPrune knows: the root is <{xml.Name}>.");
        while (xml.Read())
        {
            if (xml.NodeType != XmlNodeType.Element)
                continue;
            cancellation.ThrowIfCancellationRequested();
            ReadElement();
        }
        foreach (var (name, lines) in files)
            report.Add(name, lines.Finish);
        return report;
    }

    private void ReadElement()
    {
        var depth = xml.Depth;
        if (depth > MaxDepth)
            throw Invalid($"elements are nested more than {MaxDepth} deep");
        if (depth <= methodDepth)
            (method, methodDepth) = (null, int.MaxValue);
        switch (xml.LocalName)
        {
            case "line":
                ReadLine();
                break;
            case "method":
                methodDepth = depth;
                method = type with
                {
                    Method = xml.GetAttribute("name") ?? "",
                    Signature = xml.GetAttribute("signature") ?? "",
                };
                break;
            case "class":
                path = xml.GetAttribute("filename") is { Length: > 0 } name
                    ? name
                    : throw Invalid("a class has no filename");
                (type, file) = (new Member(assembly, xml.GetAttribute("name") ?? "", "", ""), null);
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
                    number = Count(Value());
                    break;
                case "hits":
                    hits = Count(Value());
                    break;
                case "condition-coverage":
                    branches = Branches(Value());
                    break;
            }
        }
        if (path is null || number < 0 || hits < 0)
            throw Invalid("a line needs a number, hits and a class around it");
        if (number > FileCoverage.MaxLineNumber)
            throw Invalid($"the line number {number} is above the limit of {FileCoverage.MaxLineNumber}");
        file ??= CollectionsMarshal.GetValueRefOrAddDefault(files, new ReportedFile(type.Assembly, path), out _) ??=
            new();
        file.Add(type, method ?? type, (int)number, hits, branches);
        if (++waitingLines % MaxWaitingLines == 0)
            files.Values.ToList().ForEach(waiting => waiting.Settle());
    }

    // Without making a string of each of millions of numbers. No count fills the buffer.
    private ReadOnlySpan<char> Value() => buffer.AsSpan(0, xml.ReadValueChunk(buffer, 0, buffer.Length));

    private long Count(ReadOnlySpan<char> text) => Numbers.Count(text) ?? throw Invalid(Numbers.NoCount(text));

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
