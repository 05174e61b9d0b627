using Mse.Assessment;
using Mse.Operating;
using Mse.Population;
using Mse.Results;

namespace Mse.Simulation;

/// <summary>Looks at a few replicates before the run, for set-ups that are valid but are more likely a slip of units.</summary>
internal static class SanityChecks
{
    private const int Replicates = 8;

    // A spawning potential ratio that no fishing should be unable to pass.
    private const double MostlyUnfished = 0.8;

    public static IEnumerable<string> Warnings(OperatingModel model, IReadOnlyList<Procedure> procedures, StockZones zones)
    {
        Future[] futures = [.. model.Sample(model.Dynamics.Parameters.Varies ? Replicates : 1)];
        IStocks stocks = model.Dynamics.Stock.Start([.. futures.Select(future => future.Stock)]);
        ReferenceLevels[] levels = [.. futures.Select(future => new Replicate(model, future.Draw).Usual.Mean)];
        double rateAtReference = Statistics.Median(levels.Select(level => level.Index));
        double startingRate = Statistics.Median(
            futures.Select((future, lane) => model.Dynamics.StartingCatchRate(future, stocks, lane))
        );
        double lastRate =
            model.Dynamics.Observation.CatchRateScale
            * model.Dynamics.Observation.History.CatchPerEffort.TakeLast(12).DefaultIfEmpty(double.NaN).Average();
        foreach (string failure in model.Fit?.Problems ?? [])
            yield return $"Operating model '{model.Name}' rests on a fit that did not converge. {failure}";
        if (
            model.Fit?.Warnings.FirstOrDefault(warning =>
                warning.StartsWith(FitResult.PoorApproximation, StringComparison.Ordinal)
            ) is
            { } poor
        )
            yield return $"The risks in operating model '{model.Name}' are rough, as it draws from a fit's optimum. {poor}";
        if (stocks.State.Ssb.Take(futures.Length).Contains(0))
            yield return $"In operating model '{model.Name}' some futures start with no stock at all. Check its starting F.";
        if (LeastSpawning(futures[0].Stock) is > MostlyUnfished and double least)
            yield return $"In operating model '{model.Name}' even the highest F leaves "
                + $"{Figures.Percent(least)} of the spawning, as recruits count as spawners "
                + "before they are fished. Its risks will be low under any rule, and say nothing of it.";
        if (IsFarFrom(lastRate, startingRate, 3))
            yield return $"In operating model '{model.Name}' the catch rate "
                + $"jumps from {Figures.Number(lastRate)} in the history to "
                + $"{Figures.Number(startingRate)} at the start. Check 'q' and 'catch_rate_scale'.";
        foreach (
            string warning in Zones(model, levels, zones)
                .Concat(Jumps(model, futures, stocks))
                .Concat(Triggers(model, levels, procedures))
        )
            yield return warning;
        if (
            procedures.FirstOrDefault(one =>
                one.Policy.Rule.Shape is { XAxis: RuleAxis.CatchRate } shape && IsFarFrom(shape.Trigger, rateAtReference, 10)
            ) is
            { } odd
        )
        {
            yield return $"The trigger of '{odd.Name}' is {Figures.Number(odd.Policy.Rule.Shape!.Trigger)}, "
                + $"but in operating model '{model.Name}' the catch rate at "
                + $"{model.Dynamics.Reference.Name} is {Figures.Number(rateAtReference)}. "
                + "Check the units, and 'catch_rate_scale'.";
        }
    }

    /// <summary>
    /// Where futures differ from the assessments that they continue. A finding that several share is given once.
    /// </summary>
    public static IEnumerable<string> OfAssessments(IReadOnlyList<OperatingModel> models) =>
        models
            .SelectMany(model =>
                (model.Dynamics.Stock.Record?.Warnings ?? []).Select(warning => (Model: model, Warning: warning))
            )
            .GroupBy(pair => pair.Warning, pair => pair.Model)
            .Select(same => $"In {Names.OfModels(same)}, {char.ToLowerInvariant(same.Key[0])}{same.Key[1..]}");

    private static double LeastSpawning(IStockDraw stock)
    {
        Func<double, Equilibrium> at = stock.EquilibriumUnder(Pressures.None);
        return at(ReferenceSearch.HighestFPerMonth).SsbPerRecruit / at(0).SsbPerRecruit;
    }

    private static IEnumerable<string> Zones(OperatingModel model, ReferenceLevels[] levels, StockZones zones)
    {
        double Typical(StockLevel level) => Statistics.Median(levels.Select(at => level.Ssb(at.Ssb, at.UnfishedSsb)));
        double limit = Typical(zones.Limit);
        double trigger = Typical(zones.Trigger);
        double reference = Typical(new StockLevel(1, LevelBasis.Reference));
        string found =
            $"In operating model '{model.Name}' the stock's limit is about "
            + $"{Figures.Number(limit)} and its trigger level {Figures.Number(trigger)}";
        if (trigger <= limit)
            yield return $"{found}, so there is no trigger zone. Check 'stock_zones'.";
        else if (
            (zones.Limit.Basis == LevelBasis.Ssb && IsFarFrom(limit, reference, 20))
            || (zones.Trigger.Basis == LevelBasis.Ssb && IsFarFrom(trigger, reference, 20))
        )
            yield return $"{found}, but its SSB at {model.Dynamics.Reference.Name} is {Figures.Number(reference)}. "
                + "Check the unit of 'stock_zones'.";
    }

    private static IEnumerable<string> Triggers(
        OperatingModel model,
        ReferenceLevels[] levels,
        IReadOnlyList<Procedure> procedures
    )
    {
        double reference = Statistics.Median(levels.Select(level => level.Ssb));
        return procedures
            .Where(one =>
                one.Policy.Rule.Shape is { XAxis: RuleAxis.Ssb, Trigger: > 0 } shape && IsFarFrom(shape.Trigger, reference, 20)
            )
            .Take(1)
            .Select(odd =>
                $"The trigger of '{odd.Name}' is {Figures.Number(odd.Policy.Rule.Shape!.Trigger)}, "
                + $"but in operating model '{model.Name}' the SSB at "
                + $"{model.Dynamics.Reference.Name} is {Figures.Number(reference)}. This rule takes it in the stock's own unit."
            );
    }

    // A real value has its error, so the start is set against the range of the last five. Recruits may jump by themselves.
    private static IEnumerable<string> Jumps(OperatingModel model, Future[] futures, IStocks stocks)
    {
        ObservationModel observation = model.Dynamics.Observation;
        foreach (
            Series series in observation.Series.Where(series =>
                series.Until >= model.Dynamics.Timeline.Start.Year && series.Measure.Name != "recruits"
            )
        )
        {
            double[] real =
            [
                .. observation.History.Values(series.Name).Select(value => value.Value).Where(value => value > 0).TakeLast(5),
            ];
            if (
                real.Length == 0
                || series.Measure.IsFlow
                || (model.Dynamics.Stock.Fleets is not null && model.Dynamics.Timeline[0] != Pressures.None)
            )
                continue;
            double starting = Statistics.Median(
                futures.Select(
                    (future, lane) =>
                        new SeriesSampler(
                            series,
                            observation,
                            future.Observation,
                            model.Dynamics.Timeline,
                            stocks,
                            lane
                        ).StartingValue
                )
            );
            if (starting > 3 * real.Max() || starting < real.Min() / 3)
                yield return $"In operating model '{model.Name}' the series '{series.Name}' "
                    + $"jumps from {Figures.Number(real[^1])} in the history to "
                    + $"{Figures.Number(starting)} at the start. Check its 'q', 'bias' and 'power'.";
        }
    }

    private static bool IsFarFrom(double value, double other, double factor) => value > factor * other || value < other / factor;
}
