namespace Mse.Reporting;

/// <summary>Metrics, limits and names as a report words them.</summary>
internal static class MetricText
{
    public static string Quoted(string name) => $"“{name}”";

    public static bool IsPercent(this Metric metric) => metric.Unit is MetricUnit.Share or MetricUnit.Change;

    /// <summary>The title as it reads inside a sentence.</summary>
    public static string Noun(this Metric metric) =>
        metric.Title.Split(' ')[0] is "Type" or "Kobe" or "Z"
            ? metric.Title
            : char.ToLowerInvariant(metric.Title[0]) + metric.Title[1..];

    public static string Text(this Metric metric, double value, int digits = 4) =>
        metric.Unit switch
        {
            _ when !double.IsFinite(value) => "–",
            MetricUnit.Share => Figures.Percent(value),
            MetricUnit.Change => value < 10 ? Invariant($"{100 * value:0.0}%") : Figures.Number(100 * value) + "%",
            MetricUnit.Ratio => Invariant($"{value:0.00;-0.00;0.00}"),
            MetricUnit.Months => Invariant($"{value:0.0}"),
            _ => Figures.Number(value, digits),
        };

    /// <summary>A difference, to a few figures. For a percentage it is in points.</summary>
    public static string Gap(this Metric metric, double value, int digits = 2) =>
        Figures.Number(Math.Round(metric.OnAxis(value), 9), digits);

    public static string UnitIn(this Metric metric, Units units) =>
        metric.Unit switch
        {
            MetricUnit.CatchPerMonth => $"{units.Catch} a month",
            MetricUnit.EffortPerMonth => $"{units.Effort} a month",
            MetricUnit.CatchRate => units.CatchRate,
            MetricUnit.Months => "months",
            MetricUnit.Ratio => "× reference",
            _ => "",
        };

    public static string WithUnit(this Metric metric, double value, Units units) =>
        $"{metric.Text(value, 3)} {metric.UnitIn(units)}".TrimEnd();

    public static string AxisLabel(this Metric metric, Units units) =>
        $"{metric.Title} ({(metric.IsPercent() ? "%" : metric.UnitIn(units))})";

    public static double OnAxis(this Metric metric, double value) => metric.IsPercent() ? 100 * value : value;

    public static Column Column(this Metric metric, Units units) => new(metric.Title, metric.UnitIn(units), metric.Definition);

    public static Cell Cell(this Metric metric, MetricValue found) =>
        Reporting.Cell.Of(found.Value, metric.Text(found.Value)) with
        {
            Note = found.McSe > 0 ? $"± {metric.Error(found.McSe)}" : "",
            McSe = double.IsFinite(found.McSe) ? found.McSe : null,
        };

    /// <summary>Such as "at most 5%".</summary>
    public static string Bounds(this ObjectiveLimit limit, Units units)
    {
        Metric metric = MetricCatalogue.Named(limit.Metric);
        string End(double value) => Figures.Number(metric.OnAxis(value), 6) + (metric.IsPercent() ? "%" : "");
        string range = (limit.Min, limit.Max) switch
        {
            ({ } min, { } max) => $"from {End(min)} to {End(max)}",
            ({ } min, null) => $"at least {End(min)}",
            _ => $"at most {End(limit.Max ?? double.NaN)}",
        };
        return $"{range} {metric.UnitIn(units)}".TrimEnd();
    }

    public static string Where(this ObjectiveLimit limit) =>
        limit.Across switch
        {
            Across.Reference => "in each reference model",
            Across.Weighted => "in the weighted mean of the reference models",
            _ => "in every operating model",
        };

    // To the same decimal place as the score that it stands under.
    private static string Error(this Metric metric, double error) =>
        metric.Unit switch
        {
            MetricUnit.Ratio => error < 0.005 ? "<0.01" : Invariant($"{error:0.00}"),
            MetricUnit.Share or MetricUnit.Change or MetricUnit.Months when metric.OnAxis(error) < 100 => metric.OnAxis(error)
            < 0.05
                ? "<0.1"
                : Invariant($"{metric.OnAxis(error):0.0}"),
            _ => metric.Gap(error),
        };
}
