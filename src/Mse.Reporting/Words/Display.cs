namespace Mse.Reporting;

/// <summary>How a page gives its figures. Stored catches are by the month, in the scenario's unit.</summary>
/// <param name="Units">As shown, before translation.</param>
/// <param name="IsYearly">Whether catch and F are given by the year.</param>
/// <param name="CatchScale">The shown unit's worth of one stored unit of catch.</param>
internal sealed record Display(Units Units, bool IsYearly, double CatchScale = 1)
{
    /// <summary>The months that a catch or an F covers.</summary>
    public int Months => IsYearly ? 12 : 1;

    /// <summary>Turns a stored catch into the one shown.</summary>
    public double CatchFactor => CatchScale * Months;

    public string Catch => IsYearly ? AYear(Units.Catch) : AMonth(Units.Catch);

    public string Biomass => StoredWords.Of(Units.Biomass);

    public string CatchRate => StoredWords.Of(Units.CatchRate);

    public static string AYear(string unit) => Say($"{StoredWords.Of(unit)} a year");

    public static string AMonth(string unit) => Say($"{StoredWords.Of(unit)} a month");

    /// <summary>Millions of kg, and parts of a thousand tonnes, are given in tonnes.</summary>
    public static Display For(Units units, bool isYearly, double monthlyCatch)
    {
        double shown = monthlyCatch * (isYearly ? 12 : 1);
        if (shown >= 1e6 && (units.Catch == "kg" || units.Catch.StartsWith("kg of ", StringComparison.Ordinal)))
            return new Display(units with { Catch = "tonnes" + units.Catch[2..] }, isYearly, 1e-3);
        return shown is > 0 and < 10 && units.Catch == "thousand tonnes"
            ? new Display(units with { Catch = "tonnes" }, isYearly, 1e3)
            : new Display(units, isYearly);
    }

    /// <summary>The value in the unit shown. A share stays one.</summary>
    public double Scaled(Metric metric, double value) => metric.Unit == MetricUnit.CatchPerMonth ? CatchFactor * value : value;

    public double OnAxis(Metric metric, double value) => metric.IsPercent ? 100 * value : Scaled(metric, value);

    public string Text(Metric metric, double value, int digits = 4) =>
        metric.Unit switch
        {
            _ when !double.IsFinite(value) => "–",
            MetricUnit.Share => Percent(value),
            MetricUnit.Change => AsPercent(value < 10 ? Fixed(100 * value, "0.0") : Number(100 * value)),
            MetricUnit.Ratio => Fixed(value, "0.00;-0.00;0.00"),
            MetricUnit.Months => Fixed(value, "0.0"),
            _ => Number(Scaled(metric, value), digits),
        };

    /// <summary>A difference, to a few figures. For a percentage it is in points.</summary>
    public string Gap(Metric metric, double value, int digits = 2) => Number(Math.Round(OnAxis(metric, value), 9), digits);

    public string Unit(Metric metric) =>
        metric.Unit switch
        {
            MetricUnit.CatchPerMonth => Catch,
            MetricUnit.EffortPerMonth => AMonth(Units.Effort),
            MetricUnit.CatchRate => CatchRate,
            MetricUnit.Months => Say("months"),
            MetricUnit.Ratio => Say("× reference"),
            _ => "",
        };

    public string WithUnit(Metric metric, double value) => Join(Text(metric, value, 3), Unit(metric));

    /// <summary>Such as "mean catch: 3,400 t a year", which needs no article in any language.</summary>
    public string Score(Metric metric, double value) => Say($"{metric.Noun:metric}: {WithUnit(metric, value)}");

    public string AxisLabel(Metric metric) => $"{metric.Title} ({(metric.IsPercent ? "%" : Unit(metric))})";

    public Column Column(Metric metric) => new(metric.Title, Unit(metric), metric.Definition);

    public Cell Cell(Metric metric, MetricValue found) =>
        Reporting.Cell.Of(Scaled(metric, found.Value), Text(metric, found.Value)) with
        {
            Note = found.McSe > 0 ? $"± {Error(metric, found.McSe)}" : "",
            McSe = double.IsFinite(found.McSe) ? Scaled(metric, found.McSe) : null,
        };

    /// <summary>Such as "at most 5%".</summary>
    public string Bounds(ObjectiveLimit limit)
    {
        Metric metric = MetricCatalogue.Named(limit.Metric);
        string End(double value) => metric.IsPercent ? AsPercent(Number(100 * value, 6)) : Number(Scaled(metric, value), 6);
        string range = (limit.Min, limit.Max) switch
        {
            ({ } min, { } max) => Say($"from {End(min)} to {End(max)}"),
            ({ } min, null) => Say($"at least {End(min)}"),
            _ => Say($"at most {End(limit.Max ?? double.NaN):max}"),
        };
        return Join(range, Unit(metric));
    }

    /// <summary>The same with where it must hold.</summary>
    public string BoundsAcross(ObjectiveLimit limit) =>
        limit.Across switch
        {
            Across.Reference => Say($"{Bounds(limit)} in each reference model"),
            Across.Weighted => Say($"{Bounds(limit)} in the weighted mean of the reference models"),
            _ => Say($"{Bounds(limit)} in every operating model"),
        };

    // To the same decimal place as the score that it stands under.
    private string Error(Metric metric, double error)
    {
        double shown = OnAxis(metric, error);
        if (metric.Unit == MetricUnit.Ratio)
            return shown < 0.005 ? "<" + Fixed(0.01, "0.00") : Fixed(shown, "0.00");
        if ((metric.IsPercent || metric.Unit == MetricUnit.Months) && shown < 100)
            return shown < 0.05 ? "<" + Fixed(0.1, "0.0") : Fixed(shown, "0.0");
        return Gap(metric, error);
    }
}
