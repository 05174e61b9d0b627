using MathNet.Numerics.Statistics;

namespace Mse.Assessment;

/// <summary>The parts of a fit's report that belong to catch-survey analysis.</summary>
internal static class CatchSurveySections
{
    public static IEnumerable<Section> Describe(CatchSurveyAssessment model, FitResult fit)
    {
        CatchSurveyData data = model.Data;
        (int from, int to) = model.Input.Settings.Reference.Years(data);
        string reference = model.Input.Settings.Reference.Ratio is { } ratio
            ? $"The reference F leaves {Figures.Percent(ratio)} of the unfished stock per recruit, "
                + "and the reference stock is what mean recruitment then gives."
            : Invariant($"The reference levels are the means of {from} to {to}.");
        Chart catches = fit.Trajectory("catch_numbers", "Catch", "Numbers");
        double[] years = [.. Enumerable.Range(data.FirstYear, data.Catch.Length).Select(year => (double)year)];
        yield return new Section("The stock", $"Numbers are for the start of each year, in the unit of the catch. {reference}")
        {
            Charts =
            [
                fit.Trajectory(
                    "ssb",
                    model.StockLabel,
                    model.Input.HasWeights ? "Numbers × mean weight" : "Numbers",
                    fit["reference_ssb"].Estimate
                ),
                fit.Trajectory("f", "Fishing mortality", "F (per year)", fit["reference_f"].Estimate),
                fit.Trajectory("recruits", "Recruits", "Numbers"),
                fit.Trajectory("post_recruits", "Post-recruits", "Numbers"),
                catches with
                {
                    Layers = [.. catches.Layers, new Layer(Mark.Points, "Reported", years, data.Catch, Colour: 1)],
                },
                .. data.MMultipliers.Distinct().Count() > 1
                    ? [fit.Trajectory("m", "Natural mortality", "M (per year)")]
                    : Array.Empty<Chart>(),
            ],
        };
        if (model.Input.Predation is { } predation)
            yield return predation.Describe();

        Frame cvs = ImpliedCvs(model, fit.Values);
        string[] Row(int row) =>
            [cvs.Texts("series")[row]!, .. cvs.Columns.Values.OfType<double[]>().Select(column => Figures.Number(column[row]))];
        yield return new Section(
            "Assumed and implied CVs",
            "The implied CV is that of the residuals. Where it is well above the assumed CV, "
                + "the fit trusts that series too much and its intervals are too narrow. "
                + "It runs low for the catch and the recruits, because each of their values has a parameter of its own."
        )
        {
            Tables =
            [
                new TextTable(
                    "CVs by series",
                    ["Series", "Values", "Weight", "Assumed CV", "Implied CV"],
                    [.. Enumerable.Range(0, cvs.RowCount).Select(Row)]
                ),
            ],
        };
    }

    /// <summary>CV = √(exp(s²) - 1), where s² is the mean assumed variance, or the variance of the log residuals.</summary>
    public static Frame ImpliedCvs(CatchSurveyAssessment model, double[] values)
    {
        CatchSurveyData data = model.Data;
        CatchSurveyDynamics stock = model.StockAt(values);
        (double Ratio, double Sd)[][] series =
        [
            [
                .. Enumerable
                    .Range(0, data.Catch.Length)
                    .Where(year => data.Catch[year] > 0)
                    .Select(year => (data.Catch[year] / stock.Catch(year), data.CatchSd[year])),
            ],
            .. data.Indices.Select(index =>
                Array.ConvertAll(index.Points, point => (point.Value / stock.Expected(values, index.Settings, point), point.Sd))
            ),
        ];
        static double Cv(double variance) => Math.Sqrt(Math.Exp(variance) - 1);
        return new Frame(series.Length)
            .Add("series", model.Components.ToArray())
            .Add("values", Array.ConvertAll(series, points => (double)points.Length))
            .Add(
                "weight",
                data.Indices.Select(index => index.Settings.Weight).Prepend(model.Input.Settings.CatchWeight).ToArray()
            )
            .Add("assumed_cv", Array.ConvertAll(series, points => Cv(points.Average(point => point.Sd * point.Sd))))
            .Add("implied_cv", Array.ConvertAll(series, points => Cv(points.Select(point => Math.Log(point.Ratio)).Variance())));
    }
}
