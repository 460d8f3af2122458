using System.Xml;
using System.Xml.Linq;

namespace CoverPrune.Platform;

/// <summary>Reads XML with no DTD, so that no entity is expanded and nothing is fetched.</summary>
internal static class XmlFile
{
    public static XmlReader Open(TextReader text) =>
        XmlReader.Create(
            text,
            new XmlReaderSettings
            {
                DtdProcessing = DtdProcessing.Ignore,
                XmlResolver = null,
                IgnoreWhitespace = true,
                IgnoreComments = true,
                IgnoreProcessingInstructions = true,
            }
        );

    public static XElement Parse(string text)
    {
        using var xml = Open(new StringReader(text.TrimStart()));
        return XElement.Load(xml);
    }
}
