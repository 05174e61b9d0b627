using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;

namespace Mse.Core;

/// <summary>
/// Prepares a workbook for the library, which reads an error such as #REF!, and a formula that was never calculated, as an empty
/// cell.
/// Those would pass for missing values, so a copy has them as text. It drops formatted blanks, which the library counts as cells.
/// </summary>
internal static class SheetXml
{
    /// <summary>The text that stands for a formula with no stored result.</summary>
    public const string NoResult = "#MSE-NO-RESULT";

    public static byte[] Prepare(byte[] bytes, string path)
    {
        using ZipArchive? archive = bytes[0] == 'P' ? new ZipArchive(new MemoryStream(bytes)) : null;
        if (archive?.GetEntry("xl/workbook.xml") is not { } workbook)
            throw new InputException(
                new Location(path),
                "this is not an .xlsx workbook, or it has a password. Save it as .xlsx or CSV, with no password."
            );
        if (archive.Entries.Sum(entry => entry.Length) > Limits.UnpackedWorkbookBytes)
        {
            throw new InputException(
                new Location(path),
                Invariant($"this workbook unpacks to more than the limit of {Limits.UnpackedWorkbookBytes >> 20} MB. ")
                    + "Save the one sheet as CSV."
            );
        }

        bool awaitsCalculation = AwaitsCalculation(workbook);
        var copy = new MemoryStream();
        using (var prepared = new ZipArchive(copy, ZipArchiveMode.Create))
        {
            foreach (ZipArchiveEntry entry in archive.Entries)
            {
                using Stream source = entry.Open();
                using Stream target = prepared.CreateEntry(entry.FullName, CompressionLevel.Fastest).Open();
                if (IsSheet(entry))
                    CopySheet(source, target, awaitsCalculation);
                else
                    source.CopyTo(target);
            }
        }

        return copy.ToArray();
    }

    // XlsxWriter and R's writexl store 0 for every formula, and ask the spreadsheet program to calculate on opening.
    private static bool AwaitsCalculation(ZipArchiveEntry workbook)
    {
        using Stream content = workbook.Open();
        using var reader = XmlReader.Create(content);
        return XDocument
            .Load(reader)
            .Descendants()
            .Any(element => element.Name.LocalName == "calcPr" && element.Attribute("fullCalcOnLoad")?.Value is "1" or "true");
    }

    private static bool IsSheet(ZipArchiveEntry entry)
    {
        if (!entry.FullName.EndsWith(".xml", StringComparison.OrdinalIgnoreCase) || entry.Length == 0)
            return false;
        using Stream content = entry.Open();
        using var reader = XmlReader.Create(content);
        return reader.MoveToContent() == XmlNodeType.Element && reader.LocalName == "worksheet";
    }

    // The library needs nothing but the rows, and those are taken one at a time.
    private static void CopySheet(Stream source, Stream target, bool awaitsCalculation)
    {
        using var reader = XmlReader.Create(source);
        using var writer = XmlWriter.Create(target);
        reader.MoveToContent();
        writer.WriteStartElement("worksheet", reader.NamespaceURI);
        writer.WriteStartElement("sheetData", reader.NamespaceURI);
        while (!reader.EOF)
        {
            if (reader is { NodeType: XmlNodeType.Element, LocalName: "row", Depth: 2 })
                Mend((XElement)XNode.ReadFrom(reader), awaitsCalculation).WriteTo(writer);
            else
                reader.Read();
        }
    }

    private static XElement Mend(XElement row, bool awaitsCalculation)
    {
        XNamespace space = row.Name.Namespace;
        XElement[] cells = [.. row.Elements(space + "c")];
        foreach (XElement cell in cells)
        {
            if (cell.Element(space + "f") is not null && !HasResult(cell, awaitsCalculation))
            {
                cell.ReplaceNodes(new XElement(space + "v", NoResult));
                cell.SetAttributeValue("t", "str");
            }

            if (cell.Attribute("t")?.Value == "e")
                cell.SetAttributeValue("t", "str");
        }

        // A cell with no address is placed by those before it.
        if (cells.All(cell => cell.Attribute("r") is not null))
            row.ReplaceNodes(cells.Where(cell => cell.Value.Length > 0));
        return row;
    }

    // Only a formula for text can have an empty result.
    private static bool HasResult(XElement cell, bool awaitsCalculation) =>
        (cell.Element(cell.Name.Namespace + "v") ?? cell.Element(cell.Name.Namespace + "is"))?.Value.Trim() switch
        {
            null => false,
            "" => cell.Attribute("t")?.Value is "str" or "inlineStr" && !awaitsCalculation,
            var text when text.All(letter => letter is '0' or '.') => !awaitsCalculation,
            _ => true,
        };
}
