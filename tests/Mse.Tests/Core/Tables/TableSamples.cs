using System.IO.Compression;
using System.Text;

namespace Mse.Tests;

/// <summary>Tables and draws held in memory.</summary>
internal static class TableSamples
{
    /// <summary>A YAML value whose files are these, and never those on disk.</summary>
    public static Node Source(string yaml, params (string Path, byte[] Bytes)[] files) =>
        YamlFile.Parse(
            yaml,
            "in/test.yaml",
            new InputContext(new InputFiles(files.ToDictionary(file => "in/" + file.Path, file => file.Bytes)))
        );

    public static byte[] Bytes(string text) => Encoding.UTF8.GetBytes(text);

    public static Table Read(byte[] bytes, string options = "") =>
        Source($"{{file: t.csv, {options}}}", ("t.csv", bytes)).ReadAll(Table.Read);

    public static Table Read(string text, string options = "") => Read(Bytes(text), options);

    public static void Refused(string message, Func<object> read) =>
        Assert.Contains(message, Assert.Throws<InputException>(read).Message, StringComparison.Ordinal);

    /// <summary>A workbook. A cell is a number, a date, text, null, or its own XML after the cell's address.</summary>
    public static byte[] Xlsx(params (string Name, object?[][] Rows)[] sheets)
    {
        const string Main = "xmlns=\"http://schemas.openxmlformats.org/spreadsheetml/2006/main\"";
        const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        var stream = new MemoryStream();
        using (var archive = new ZipArchive(stream, ZipArchiveMode.Create))
        {
            void Add(string path, string xml)
            {
                using var writer = new StreamWriter(archive.CreateEntry(path, CompressionLevel.NoCompression).Open());
                writer.Write(xml);
            }

            string Each(Func<string, int, FormattableString> part) =>
                string.Concat(sheets.Select((sheet, place) => Invariant(part(sheet.Name, place + 1))));
            Add(
                "xl/workbook.xml",
                $"<workbook {Main} xmlns:r=\"{Relations}\"><sheets>{Each((name, id) => $"<sheet name=\"{name}\" sheetId=\"{id}\" r:id=\"r{id}\"/>")}</sheets></workbook>"
            );
            Add(
                "xl/_rels/workbook.xml.rels",
                "<Relationships xmlns=\"http://schemas.openxmlformats.org/package/2006/relationships\">"
                    + Each(
                        (_, id) =>
                            $"<Relationship Id=\"r{id}\" Type=\"{Relations}/worksheet\" Target=\"worksheets/sheet{id}.xml\"/>"
                    )
                    + "</Relationships>"
            );
            Add(
                "xl/styles.xml",
                $"<styleSheet {Main}><cellXfs count=\"2\"><xf numFmtId=\"0\"/><xf "
                    + "numFmtId=\"14\" applyNumberFormat=\"1\"/></cellXfs></styleSheet>"
            );
            foreach ((int place, (_, object?[][] rows)) in sheets.Index())
                Add(
                    Invariant($"xl/worksheets/sheet{place + 1}.xml"),
                    $"<worksheet {Main}><sheetData>{string.Concat(rows.Select(Row))}</sheetData></worksheet>"
                );
        }

        return stream.ToArray();
    }

    private static string Row(object?[] cells, int row) =>
        Invariant($"<row r=\"{row + 1}\">")
        + string.Concat(
            cells.Select(
                (cell, column) =>
                    cell is null
                        ? ""
                        : Invariant($"<c r=\"{(char)('A' + column)}{row + 1}\"")
                            + cell switch
                            {
                                string xml when xml.EndsWith('>') => xml,
                                string text => $" t=\"inlineStr\"><is><t>{text}</t></is>",
                                DateTime date => Invariant($" s=\"1\"><v>{date.ToOADate()}</v>"),
                                _ => Invariant($"><v>{cell}</v>"),
                            }
                            + "</c>"
            )
        )
        + "</row>";
}
