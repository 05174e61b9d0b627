using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Mse.Assessment;

/// <summary>One-step-ahead residuals, by series, year and age.</summary>
internal static class AgeResiduals
{
    // Their cost grows with the cube of this.
    private const int MostObservations = 4000;

    // Of all the series' tests together.
    private const double FalseAlarms = 0.01;

    public static ReportPart Describe(AgeAssessment model, double[] values)
    {
        if (Rows(model.Data).Count() > MostObservations)
            return ReportPart.Skipped(Invariant($"There are no residuals, as the data have over {MostObservations} values."));
        AgeResidual[] all = Compute(model, values);
        IGrouping<AgeSeries, AgeResidual>[] bySeries =
        [
            .. all.Where(row => double.IsFinite(row.Residual))
                .GroupBy(row => row.Series)
                .OrderBy(rows => Array.IndexOf(model.Data.Series, rows.Key)),
        ];
        double limit = Normal.InvCDF(0, 1, 1 - FalseAlarms / (4 * Math.Max(1, bySeries.Length)));
        var table = new TextTable(
            "Residuals by series",
            ["Series", "Values", "Mean", "Standard deviation", "Correlation with the year before", "With the age before"],
            [.. bySeries.Select(rows => Summary(rows.Key.Name, [.. rows]))],
            "Under the model the mean and the correlations are near 0, and the standard deviation is near 1."
        );
        const string Text =
            "Each value is set against its prediction from the earlier years, series and ages, "
                + "in that prediction's standard deviations. "
            + "A filled circle is above its prediction, and a hollow one under it. Rows, "
            + "columns or diagonals of one kind show a misfit. "
            + "The first values have no prediction.";
        return new ReportPart(
            new Section("One-step-ahead residuals", Text)
            {
                Charts = [.. bySeries.Select(rows => Picture(rows.Key, [.. rows]))],
                Tables = [table],
            }
        )
        {
            Tables = [("residuals-at-age", Tabulate(all))],
            Findings = [.. bySeries.SelectMany(rows => Findings(rows.Key.Name, [.. rows], limit))],
        };
    }

    public static AgeResidual[] Compute(AgeAssessment model, double[] values)
    {
        var likelihood = (AgeLikelihood)model.NewLikelihood();
        double[] residuals = OneStepAhead.Residuals(likelihood, values, model.Slots.StatesAYear, AgeLikelihood.IsSeries);
        double[] misfits = likelihood.Misfits(values);
        return
        [
            .. Rows(model.Data)
                .Select(
                    (row, place) => row with { Fitted = row.Observed * Math.Exp(-misfits[place]), Residual = residuals[place] }
                ),
        ];
    }

    // In the likelihood's order.
    private static IEnumerable<AgeResidual> Rows(AgeData data) =>
        from year in Enumerable.Range(0, data.Years.Length)
        from series in data.Series
        from cell in (series.Samples[year]?.Values ?? []).Index()
        where cell.Item > 0
        select new AgeResidual(
            series,
            data.FirstYear + year,
            series.IsAtAge ? data.FirstAge + series.FirstAge + cell.Index : double.NaN,
            cell.Item
        );

    private static (double Value, int Pairs) Correlation(AgeResidual[] rows, int years, int ages)
    {
        Dictionary<(int, double), double> known = rows.ToDictionary(row => (row.Year, row.Age), row => row.Residual);
        (double Own, double Before)[] pairs =
        [
            .. rows.Where(row => ages == 0 || row.Series.IsAtAge)
                .Select(row => (row.Residual, Before: known.GetValueOrDefault((row.Year - years, row.Age - ages), double.NaN)))
                .Where(pair => double.IsFinite(pair.Before)),
        ];
        return pairs.Length < 5
            ? (double.NaN, 0)
            : (
                MathNet.Numerics.Statistics.Correlation.Pearson(
                    pairs.Select(pair => pair.Own),
                    pairs.Select(pair => pair.Before)
                ),
                pairs.Length
            );
    }

    private static string[] Summary(string name, AgeResidual[] rows)
    {
        double[] residuals = Array.ConvertAll(rows, row => row.Residual);
        double[] figures =
        [
            residuals.Average(),
            residuals.StandardDeviation(),
            Correlation(rows, 1, 0).Value,
            Correlation(rows, 0, 1).Value,
        ];
        return
        [
            name,
            Invariant($"{rows.Length}"),
            .. figures.Select(value => double.IsNaN(value) ? "–" : Invariant($"{value:0.00}")),
        ];
    }

    private static IEnumerable<string> Findings(string name, AgeResidual[] rows, double limit)
    {
        if (Correlation(rows, 1, 0) is var (inTime, years) && Math.Abs(inTime) * Math.Sqrt(years) > limit)
            yield return Invariant(
                $"The residuals of {name} follow those of the year before (correlation {inTime:0.00}), so the intervals may be too narrow."
            );
        if (Correlation(rows, 0, 1) is var (inAge, ages) && Math.Abs(inAge) * Math.Sqrt(ages) > limit)
            yield return Invariant(
                $"The residuals of {name} go together between ages (correlation {inAge:0.00}). Try another correlation of its errors."
            );
    }

    private static Chart Picture(AgeSeries series, AgeResidual[] rows)
    {
        double[] years = Array.ConvertAll(rows, row => (double)row.Year);
        double[] residuals = Array.ConvertAll(rows, row => row.Residual);
        if (!series.IsAtAge)
            return new Chart(series.Name, "Year", "Residual", [new Layer(Mark.Bars, "", years, residuals)]);
        double[] ages = Array.ConvertAll(rows, row => row.Age);
        return new Chart(
            series.Name,
            "Year",
            "Age",
            [new Layer(Mark.Bubbles, "", years, ages, residuals)],
            Invariant($"The largest is {residuals.MaxBy(Math.Abs):0.0}.")
        )
        {
            YRange = ages.Max() - ages.Min() < 3 ? [ages.Min() - 1.5, ages.Min() + 3.5] : [ages.Min() - 0.5, ages.Max() + 0.5],
        };
    }

    private static Frame Tabulate(AgeResidual[] rows) =>
        new Frame(rows.Length)
            .Add("series", Array.ConvertAll(rows, row => row.Series.Name))
            .Add("year", Array.ConvertAll(rows, row => row.Year))
            .Add("age", Array.ConvertAll(rows, row => row.Age))
            .Add("observed", Array.ConvertAll(rows, row => row.Observed))
            .Add("fitted", Array.ConvertAll(rows, row => row.Fitted))
            .Add("residual", Array.ConvertAll(rows, row => row.Residual));
}

/// <summary>One observed value. An index of biomass has NaN for its age.</summary>
internal sealed record AgeResidual(AgeSeries Series, int Year, double Age, double Observed)
{
    /// <summary>From all the data.</summary>
    public double Fitted { get; init; }

    /// <summary>Against the data before it.</summary>
    public double Residual { get; init; }
}
