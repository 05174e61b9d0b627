using System.Globalization;
using System.Text;
using ExcelDataReader;

namespace Mse.Core;

/// <summary>Reads one sheet of an Excel workbook as rows of text. Lines are the sheet's row numbers.</summary>
internal static class Workbook
{
    static Workbook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary>Whether a file starts like .xlsx or the older .xls, whatever its name.</summary>
    public static bool Is(byte[] bytes) => bytes is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    public static TableCells Read(byte[] bytes, string path, TableOptions options)
    {
        List<TableRow> rows;
        try
        {
            using IExcelDataReader reader = ExcelReaderFactory.CreateReader(new MemoryStream(SheetXml.Prepare(bytes, path)));
            rows = options.Sheet is { } wanted ? ReadNamed(reader, wanted, path, options) : ReadOnlyTable(reader, path, options);
        }
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            // The library reports damage with many types of exception.
            throw new InputException(
                new Location(path),
                $"this is not a readable Excel workbook ({error.Message}). Save it again as .xlsx or CSV."
            );
        }

        foreach (TableRow row in rows)
        {
            if (row.Cells.ToList().IndexOf(SheetXml.NoResult) is >= 0 and int column)
            {
                throw new InputException(
                    new Location(path),
                    Invariant($"the formula in cell {Letters(column)}{row.Line} has no stored result. ")
                        + "Open the workbook in a spreadsheet program, let it recalculate, and save it."
                );
            }
        }

        return TableLayout.Arrange(rows, TableOrigin.Workbook, '\0', path, options);
    }

    private static List<TableRow> ReadNamed(IExcelDataReader reader, string wanted, string path, TableOptions options)
    {
        List<string> names = [];
        do names.Add(reader.Name);
        while (reader.NextResult());
        int place = names.FindIndex(name => name.Trim().Equals(wanted, StringComparison.OrdinalIgnoreCase));
        if (place < 0 && int.TryParse(wanted, CultureInfo.InvariantCulture, out int number) && number <= names.Count)
            place = number - 1;
        if (place < 0)
            throw new InputException(
                new Location(path),
                $"there is no sheet '{wanted}'. Set 'sheet' to one of: {string.Join(", ", names)}."
            );
        reader.Reset();
        for (int skipped = 0; skipped < place; skipped++)
            reader.NextResult();
        return ReadRows(reader, path, options);
    }

    private static List<TableRow> ReadOnlyTable(IExcelDataReader reader, string path, TableOptions options)
    {
        List<(string Name, List<TableRow> Rows)> sheets = [];
        do
        {
            if (
                (reader.VisibleState is null or "visible" || reader.ResultsCount == 1)
                && ReadRows(reader, path, options) is [_, ..] rows
            )
                sheets.Add((reader.Name, rows));
        } while (reader.NextResult());
        if (reader.ResultsCount > sheets.Count && sheets is [var alone] && !alone.Rows.Exists(row => Values(row) > 0))
        {
            throw new InputException(
                new Location(path),
                $"the only visible sheet in use, '{alone.Name}', has no figures. "
                    + "To read a hidden one, name it beside 'file', as in 'sheet: NAME'."
            );
        }

        if (sheets.Count <= 1)
            return sheets.Count == 0 ? [] : sheets[0].Rows;
        if (sheets.FindAll(sheet => sheet.Rows.Exists(row => Values(row) > 0)) is [var withValues])
            return withValues.Rows;
        List<(string Name, List<TableRow> Rows)> tables = sheets.FindAll(sheet => !AreNotes(sheet.Rows));
        if (tables is [var table])
            return table.Rows;
        string names = string.Join(", ", sheets.Select(sheet => sheet.Name));
        throw new InputException(
            new Location(path),
            $"this workbook has several sheets ({names}). "
                + $"Name one beside 'file', as in 'sheet: {tables.Concat(sheets).First().Name}'."
        );
    }

    // Notes may give a date or a version, but no row has two figures, and words are most of them.
    private static bool AreNotes(List<TableRow> rows) =>
        rows.TrueForAll(row => Values(row) < 2) && 2 * rows.Sum(Values) < rows.Sum(row => row.Filled);

    private static int Values(TableRow row) => row.Cells.Count(cell => cell == SheetXml.NoResult || HeaderSearch.IsValue(cell));

    private static List<TableRow> ReadRows(IExcelDataReader reader, string path, TableOptions options)
    {
        List<TableRow> rows = [];
        for (int line = 1; reader.Read(); line++)
        {
            string[] cells = [.. Enumerable.Range(0, reader.FieldCount).Select(column => Text(reader, column, options, path))];
            if (Array.Exists(cells, cell => cell.Length > 0))
                rows.Add(new TableRow(line, cells));
            if ((long)rows.Count * reader.FieldCount > Limits.TableCells)
                throw TableRow.TooManyCells(path);
        }

        return rows;
    }

    private static string Text(IExcelDataReader reader, int column, TableOptions options, string path) =>
        reader.GetValue(column) switch
        {
            null => "",
            double number => Invariant($"{number:R}").Replace('.', options.DecimalMark ?? '.'),
            DateTime date => Invariant($"{date:yyyy-MM-dd}"),
            string text => TextFile.Decode(Encoding.UTF8.GetBytes(text), path).Trim(),
            var other => Invariant($"{other}"),
        };

    private static string Letters(int column) => (column < 26 ? "" : Letters(column / 26 - 1)) + (char)('A' + column % 26);
}
