using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using ExcelDataReader;

namespace Mse.Core;

/// <summary>Reads one sheet of an Excel workbook as rows of text. Lines are the sheet's row numbers.</summary>
internal static partial class Workbook
{
    static Workbook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary>Whether a file starts like .xlsx or the older .xls, whatever its name.</summary>
    public static bool Is(byte[] bytes) => bytes is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    public static TableCells Read(byte[] bytes, string path, TableOptions options)
    {
        List<TableRow> rows;
        try
        {
            rows = ReadSheet(ExposeErrors(bytes, path), path, options);
        }
        catch (Exception error) when (error is not InputException)
        {
            // The library reports damage with many types of exception.
            throw new InputException(new Location(path), $"this is not a readable Excel workbook ({error.Message}). Save it again as .xlsx or CSV.");
        }

        return TableLayout.Arrange(rows, TableOrigin.Workbook, '\0', path, options);
    }

    // The library reads an error such as #REF!, and a formula that was never calculated, as an empty cell, which would pass for a missing value.
    // So errors are turned into text in a copy, and such formulas are refused. The older formats allow neither check.
    private static byte[] ExposeErrors(byte[] bytes, string path)
    {
        var copy = new MemoryStream();
        copy.Write(bytes);
        using (ZipArchive? archive = bytes[0] == 'P' ? new ZipArchive(copy, ZipArchiveMode.Update) : null)
        {
            if (archive?.GetEntry("xl/workbook.xml") is null)
                throw new InputException(new Location(path), "this is not an .xlsx workbook, or it has a password. Save it as .xlsx or CSV, with no password.");
            if (archive.Entries.Sum(entry => entry.Length) > Limits.UnpackedWorkbookBytes)
                throw new InputException(
                    new Location(path),
                    Invariant($"this workbook unpacks to more than the limit of {Limits.UnpackedWorkbookBytes >> 20} MB. Save the one sheet as CSV."));
            foreach (ZipArchiveEntry sheet in archive.Entries.Where(entry => entry.FullName.StartsWith("xl/worksheets/", StringComparison.Ordinal)))
            {
                using Stream content = sheet.Open();
                string xml = new StreamReader(content).ReadToEnd();
                if (FormulaWithoutValue().Match(xml) is { Success: true } cell)
                    throw new InputException(new Location(path),
                        $"the formula in cell {cell.Groups[1].Value} has no stored result. Open the workbook in a spreadsheet program and save it.");
                content.SetLength(0);
                content.Write(Encoding.UTF8.GetBytes(xml.Replace(" t=\"e\"", " t=\"str\"", StringComparison.Ordinal)));
            }
        }

        return copy.ToArray();
    }

    private static List<TableRow> ReadSheet(byte[] bytes, string path, TableOptions options)
    {
        using IExcelDataReader reader = ExcelReaderFactory.CreateReader(new MemoryStream(bytes));
        List<(string Name, bool InUse)> sheets = [];
        do sheets.Add((reader.Name, reader.FieldCount > 0 && reader.VisibleState is null or "visible"));
        while (reader.NextResult());
        reader.Reset();
        for (int skip = Choose(sheets, options.Sheet, path); skip > 0; skip--) reader.NextResult();
        if ((long)reader.RowCount * reader.FieldCount > Limits.TableCells) throw TableRow.TooManyCells(path);

        List<TableRow> rows = [];
        for (int line = 1; reader.Read(); line++)
        {
            var row = new TableRow(line, [.. Enumerable.Range(0, reader.FieldCount).Select(column => Text(reader, column, options, path))]);
            if (row.First.Length > 0) rows.Add(row);
        }

        return rows;
    }

    private static int Choose(List<(string Name, bool InUse)> sheets, string? wanted, string path)
    {
        string names = string.Join(", ", sheets.Select(sheet => sheet.Name));
        if (wanted is null)
        {
            return sheets.Count(sheet => sheet.InUse) <= 1
                ? Math.Max(0, sheets.FindIndex(sheet => sheet.InUse))
                : throw new InputException(
                    new Location(path), $"this workbook has several sheets ({names}). Name one beside 'file', as in 'sheet: {sheets[0].Name}'.");
        }

        int named = sheets.FindIndex(sheet => sheet.Name.Trim().Equals(wanted, StringComparison.OrdinalIgnoreCase));
        return named >= 0 ? named
            : int.TryParse(wanted, CultureInfo.InvariantCulture, out int place) && place >= 1 && place <= sheets.Count ? place - 1
            : throw new InputException(new Location(path), $"there is no sheet '{wanted}'. Set 'sheet' to one of: {names}.");
    }

    private static string Text(IExcelDataReader reader, int column, TableOptions options, string path) => reader.GetValue(column) switch
    {
        null => "",
        double number => Invariant($"{number:R}").Replace('.', options.DecimalMark ?? '.'),
        DateTime date => Invariant($"{date:yyyy-MM-dd}"),
        string text => TextFile.Decode(Encoding.UTF8.GetBytes(text), path).Trim(),
        var other => Invariant($"{other}"),
    };

    [GeneratedRegex("<c r=\"([A-Z]+[0-9]+)\"(?![^<>]*t=\"str\")[^<>]*><f[^<>]*>[^<>]*</f>(<v ?/>|<v></v>)?</c>")]
    private static partial Regex FormulaWithoutValue();
}
