using nietras.SeparatedValues;

namespace Mse.Core;

/// <summary>Writes frames as CSV: numbers in full, a blank for NaN, and text that no spreadsheet runs as a formula.</summary>
internal static class CsvFile
{
    public static string Write(Frame frame)
    {
        using SepWriter writer = Sep.New(',').Writer(options => options with { Escape = true }).ToText();
        writer.Header.Add(frame.Columns.Keys.Select(Inert).ToArray());
        writer.Header.Write();
        for (int row = 0; row < frame.RowCount; row++)
        {
            using SepWriter.Row line = writer.NewRow();
            int place = 0;
            foreach (Array column in frame.Columns.Values)
            {
                line[place++]
                    .Set(
                        column switch
                        {
                            double[] numbers => double.IsNaN(numbers[row]) ? "" : Invariant($"{numbers[row]:R}"),
                            int[] integers => Invariant($"{integers[row]}"),
                            _ => Inert(((string?[])column)[row] ?? ""),
                        }
                    );
            }
        }

        return writer.ToString();
    }

    private static string Inert(string cell) => cell is ['=' or '+' or '-' or '@' or '\t' or '\r', ..] ? "'" + cell : cell;
}
