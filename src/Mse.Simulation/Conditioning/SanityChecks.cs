using Mse.Operating;

namespace Mse.Simulation;

/// <summary>Looks at a few replicates before the run, for set-ups that are valid but are more likely a slip of units.</summary>
internal static class SanityChecks
{
    private const int Replicates = 8;

    public static IEnumerable<string> Warnings(World world, IReadOnlyList<Candidate> candidates)
    {
        Future[] futures = [.. world.Sample(Replicates)];
        IStocks stocks = world.Model.Stock.Start([.. futures.Select(future => future.Stock)]);
        double rateAtReference = Statistics.Median(futures.Select(future => world.LevelsByMonth(future)[0].Index));
        double startingRate = Statistics.Median(futures.Select((future, lane) => world.Model.StartingCatchRate(future, stocks, lane)));
        double lastRate = world.Model.Observation.CatchRateScale * world.Model.Observation.History.CatchPerEffort.TakeLast(12).DefaultIfEmpty(double.NaN)
            .Average();
        foreach (string failure in world.Fit?.Problems ?? []) yield return $"Operating model '{world.Name}' rests on a fit that did not converge. {failure}";
        if (stocks.States.Any(state => state.Ssb == 0))
            yield return $"In operating model '{world.Name}' some futures start with no stock at all. Check its starting F.";
        if (IsFarFrom(lastRate, startingRate, 3))
            yield return $"In operating model '{world.Name}' the catch rate jumps from {Figures.Number(lastRate)} in the history to "
                + $"{Figures.Number(startingRate)} at the start. Check 'q' and 'catch_rate_scale'.";
        if (candidates.FirstOrDefault(one =>
            one.Procedure.Rule.Shape is { XAxis: RuleAxis.CatchRate } shape && IsFarFrom(shape.Trigger, rateAtReference, 10)) is { } odd)
        {
            yield return $"The trigger of '{odd.Name}' is {Figures.Number(odd.Procedure.Rule.Shape!.Trigger)}, "
                + $"but in operating model '{world.Name}' the catch rate at "
                + $"{world.Model.Reference.Name} is {Figures.Number(rateAtReference)}. Check the units, and 'catch_rate_scale'.";
        }
    }

    private static bool IsFarFrom(double value, double other, double factor) => value > factor * other || value < other / factor;
}
