namespace Mse.Assessment;

/// <summary>What one check adds to a fit's results.</summary>
internal sealed record ReportPart(Section Section)
{
    /// <summary>Each is written as tables/fit-NAME.csv.</summary>
    public IReadOnlyList<(string Name, Frame Table)> Tables { get; init; } = [];

    /// <summary>Sentences for the summary, on signs that the model does not suit the data.</summary>
    public IReadOnlyList<string> Findings { get; init; } = [];

    /// <summary>A check that could not be made. Its empty section is left out of the report.</summary>
    public static ReportPart Skipped(string reason) => new(new Section("", "")) { Findings = [reason] };

    /// <summary>An estimate with its 95% interval, if it has one.</summary>
    public static string WithInterval(QuantitySummary? row) =>
        row is null
            ? "–"
            : Figures.Number(row.Estimate)
                + (row.Q975 > row.Q025 ? $" ({Figures.Number(row.Q025)} to {Figures.Number(row.Q975)})" : "");

    /// <summary>A ratio to a reference level. It keeps two decimals, so that 1.04 does not read as 1.</summary>
    public static string Ratio(double value) =>
        Math.Abs(value) is >= 0.01 and < 100 ? Invariant($"{value:0.00}") : Figures.Number(value, 2);

    /// <summary>At most so many items, evenly spread.</summary>
    public static T[] Thinned<T>(IReadOnlyList<T> items, int most) =>
        [
            .. Enumerable
                .Range(0, Math.Min(most, items.Count))
                .Select(i => items[(int)((long)i * items.Count / Math.Min(most, items.Count))]),
        ];
}
