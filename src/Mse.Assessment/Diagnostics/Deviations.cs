namespace Mse.Assessment;

/// <summary>Process errors or recruitment deviations, and their serial correlation.</summary>
internal static class Deviations
{
    public static ReportPart? Describe(FitResult fit)
    {
        if (fit.Model.Outline.Deviations is not { } stem || fit.Vector(stem.Name) is not { Length: > 2 } rows)
            return null;
        double[][] columns = [.. rows.Select(row => fit.Draws.Doubles(row.Name))];
        IEnumerable<double> drawn = Enumerable
            .Range(0, fit.Draws.RowCount)
            .Select(draw => SeriesStatistics.SerialCorrelation(Array.ConvertAll(columns, column => column[draw])));
        double[] quantiles = Statistics.Quantiles(drawn, 0.5, 0.025, 0.25, 0.75, 0.975);
        string text = double.IsNaN(quantiles[0])
            ? "They do not vary."
            : Invariant($"Over the draws, the serial correlation has a median of {quantiles[0]:0.00}, ")
                + Invariant($"with quartiles of {quantiles[2]:0.00} and {quantiles[3]:0.00}.");
        var frame = new Frame(1);
        foreach ((string name, double value) in ((string[])["median", "q025", "q25", "q75", "q975"]).Zip(quantiles))
            frame.Add(name, [value]);
        var section = new Section(stem.Label, text) { Charts = [fit.Trajectory(stem.Name, stem.Label, "Log deviation", 0)] };
        return new ReportPart(section) { Tables = [("serial-correlation", frame)] };
    }
}
