namespace Mse.Operating;

/// <summary>
/// An operating model's interim: the months between its last state and the first advice, which every procedure meets alike.
/// </summary>
internal sealed class InterimFishing
{
    private readonly Interim interim;
    private readonly Timeline timeline;
    private readonly double[] pattern;
    private readonly bool isHarvestRate;

    // Columns of draws whose sum is the last year's F. Without them the stock's starting F stands in.
    private readonly double[][] lastYear = [];

    public InterimFishing(Interim interim, StockContext context, IStockModel stock)
    {
        this.interim = interim;
        timeline = context.Timeline;
        pattern = context.FishingPattern;
        isHarvestRate = stock.FIsHarvestRate;
        interim.Require(timeline.Start, timeline.RunStart);
        if (!interim.IsStatusQuo)
            return;

        Draws? draws = context.Parameters.Draws;
        string[] yearly = [Invariant($"f[{timeline.Start.Year - 1}]")];
        string[] monthly = [.. Enumerable.Range(1, 12).Select(back => $"f[{timeline.Start - back}]")];
        if (new[] { yearly, monthly }.FirstOrDefault(names => names.All(name => draws?.Has(name) == true)) is { } columns)
            lastYear = Array.ConvertAll(columns, name => draws!.Column(name, Interval.NonNegative, new Location(draws.File)));
        else if (stock.Fleets is { KnowsStartF: false })
            throw interim.Error(
                "the status quo is the last year's F. Give it as the parameter 'start_f_per_year', or give catches instead."
            );
        else if (stock.Fleets is null && !context.Parameters.Has("start_f_per_month"))
            throw interim.Error(
                $"the status quo is the F of the year before {timeline.Start}, "
                    + $"and there is no draws column {yearly[0]}. Give catches instead."
            );
    }

    public bool IsStatusQuo => interim.IsStatusQuo;

    /// <summary>Whether <see cref="Aim"/> is a catch. Otherwise it is an F.</summary>
    public bool AimsAtCatch => !IsStatusQuo || isHarvestRate;

    public Assumption Assumption =>
        new(
            $"interim, {timeline.Start} to {timeline.RunStart - 1}",
            interim.Describe(timeline.Start, timeline.RunStart),
            "assumed"
        );

    /// <summary>The F of the last year before the timeline, as the model's assessments give it.</summary>
    public double StatusQuoFPerYear(Future future) =>
        lastYear.Length > 0 ? lastYear.Sum(column => column[future.Draw.Row]) : 12 * future.Stock.StartF;

    /// <summary>A month's stated catch, as a forecast expects it to fall. NaN under the status quo.</summary>
    public double ExpectedCatch(Month month, double[]? catchPerF) =>
        interim.CatchIn(month, timeline.Start, timeline.RunStart, other =>
            pattern[other.Number - 1] * (catchPerF?[other.Number - 1] ?? 1)
        );

    /// <summary>A month's true catch or its F. A stated catch is what is reported.</summary>
    /// <param name="month">Along the timeline.</param>
    /// <param name="future">The replicate.</param>
    /// <param name="catchPerF">That of the replicate's reference year.</param>
    /// <param name="januaryBiomass">The biomass that the calendar year began with.</param>
    public double Aim(int month, Future future, double[]? catchPerF, double januaryBiomass)
    {
        double[] shares = future.Fleet.Shares.OfCalendarYear;
        if (IsStatusQuo)
        {
            double f = StatusQuoFPerYear(future) * shares[month];
            return isHarvestRate ? f * januaryBiomass : f;
        }

        double Weight(Month other) => shares[other - timeline.Start] * (catchPerF?[other.Number - 1] ?? 1);
        return interim.CatchIn(timeline.Start + month, timeline.Start, timeline.RunStart, Weight) / future.Fleet.ReportedShare;
    }
}
