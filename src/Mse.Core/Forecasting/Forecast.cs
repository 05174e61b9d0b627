namespace Mse.Core;

/// <summary>An estimator whose stock can be carried forward.</summary>
internal interface IForecastingEstimator : IEstimator
{
    Estimate Assess(Observations data, Forecast forecast);

    Estimate IEstimator.Assess(Observations data) => Assess(data, Forecast.After(data));
}

/// <summary>
/// Carries an assessed stock to the months that the next advice covers: through the released catches, and then the fishing that
/// is settled.
/// With <paramref name="carries"/> false, the estimate stands as it is.
/// </summary>
internal sealed class Forecast(Observations data, FishingPlan plan, bool carries)
{
    public FishingSeason Season => plan.Season;

    /// <summary>False where nothing reads an estimate's standard errors, so that a costly fit may leave them out.</summary>
    public bool NeedsErrors { get; init; } = true;

    /// <summary>Whether the twelve months before the advice have the last year's F, whatever is caught or settled.</summary>
    public bool AssumesStatusQuo { get; init; }

    /// <summary>For a year's advice that starts where the data end.</summary>
    public static Forecast After(Observations data) =>
        new(
            data,
            new FishingPlan(data.End, 12, Control.CatchPerYear, 0, FishingSeason.Even, (_, _) => double.NaN),
            carries: true
        );

    /// <summary>A month's released catch, or else its settled catch, or else NaN.</summary>
    public double CatchIn(Month month, double[]? catchPerF = null)
    {
        bool released = month - data.First >= 0 && month - data.End < 0;
        double landed = released ? data.Catch[month - data.First] : double.NaN;
        return double.IsNaN(landed) ? plan.Catch(month, catchPerF) : landed;
    }

    /// <summary>What the rule sees. The assessed stock is moved on, and belongs to the result.</summary>
    public Estimate Of(AssessedStock assessed)
    {
        IExpectedStock stock = assessed.Stock;
        DatedStatus Now() => new(stock.Month, assessed.Scale * stock.Ssb / assessed.Reference.SsbIn(stock.Month));
        DatedStatus own = assessed.Status with { SsbRatio = assessed.Scale * assessed.Status.SsbRatio };
        DatedStatus? released = null;
        double catchability = assessed.Catchability ?? assessed.RecentF / MeanEffortBefore(stock.Month);
        while (carries && stock.Month - plan.Next < 0)
        {
            bool isAssumed = AssumesStatusQuo && plan.Next - stock.Month <= 12;
            if (!isAssumed && plan.QuotaFrom(stock.Month) is var (effortShares, quota))
                stock.Allocate(effortShares, quota / assessed.Scale, Season.MaxF);
            double f = isAssumed ? StatusQuo(stock, assessed.LastYearF ?? assessed.RecentF) : SettledF(assessed, catchability);
            stock.Step(Math.Min(f, Season.MaxF));
            if (stock.Month == data.End)
                released = Now();
        }

        DatedStatus seen = carries ? Now() : own;
        double referenceF = 12 * assessed.Reference.F;
        var yield = new YieldCurve(stock, plan, carries ? plan.Every : 12, referenceF);
        return new Estimate(seen.SsbRatio, assessed.Scale * yield.Biomass, referenceF)
        {
            Month = seen.Month,
            MPerYear = stock.MPerYear,
            Working = new ForecastWorking(own, released, yield, assessed.Reference.CatchPerF is null ? null : assessed)
            {
                Scale = assessed.Scale,
            },
        };
    }

    private double SettledF(AssessedStock assessed, double catchability)
    {
        IExpectedStock stock = assessed.Stock;
        double landed = CatchIn(stock.Month, assessed.Reference.CatchPerF) / assessed.Scale;
        if (!double.IsNaN(landed))
            return CatchEquation.SolveForF(stock.CatchAt, landed, Season.MaxF);
        double advised = plan.F(stock.Month, catchability);
        return double.IsFinite(advised) ? advised : StatusQuo(stock, assessed.RecentF);
    }

    private double StatusQuo(IExpectedStock stock, double meanF)
    {
        double statusQuo = meanF * Season.Pattern[stock.Month.Number - 1];
        return stock.JanuaryBiomass is { } january ? statusQuo * january / stock.Ssb : statusQuo;
    }

    // Over the twelve months before one. NaN unless all are known.
    private double MeanEffortBefore(Month month)
    {
        int end = Math.Min(month - data.First, data.Effort.Length);
        if (end < 12)
            return double.NaN;
        double total = 0;
        foreach (double effort in data.Effort[(end - 12)..end])
            total += effort;
        return total / 12;
    }
}

/// <summary>The steps behind a forecast estimate.</summary>
/// <param name="Own">The assessment's status, at its own date.</param>
/// <param name="AfterReleasedCatch">Null unless catches were released that the fit did not use.</param>
/// <param name="Yield">Turns F into a catch.</param>
/// <param name="Seasonal">The stock as it was carried, if its quota needs a <see cref="QuotaSplit"/>.</param>
internal sealed record ForecastWorking(
    DatedStatus Own,
    DatedStatus? AfterReleasedCatch,
    YieldCurve Yield,
    AssessedStock? Seasonal
)
{
    /// <summary>See <see cref="AssessedStock.Scale"/>.</summary>
    public double Scale { get; init; } = 1;

    /// <summary>The SSB at the first spawning under the advice, or at a later one, if an F lasts until then.</summary>
    public double SsbAtSpawning(double fPerYear, int yearsLater = 0) =>
        Scale * Yield.SsbAfter(Yield.MonthsToSpawning + 12 * yearsLater, fPerYear);
}
