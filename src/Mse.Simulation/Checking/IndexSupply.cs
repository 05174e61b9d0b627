using Mse.Operating;

namespace Mse.Simulation;

/// <summary>Whether the series that a procedure reads bring it enough new values to follow the stock.</summary>
internal static class IndexSupply
{
    public static IEnumerable<(string Fact, string Consequence)> Findings(Procedure procedure, OperatingModel model)
    {
        if (procedure.SeriesReadIn(model).Count == 0 || procedure.ReadsCatchRateIn(model))
            yield break;

        // Catches, predators and weights say nothing of the stock.
        Series[] indices =
        [
            .. model.Dynamics.Observation.Series.Where(series =>
                procedure.SeriesReadIn(model).Contains(series.Name)
                && (
                    !procedure.Refits
                    || series.Measure.Name
                        is not ("catch" or "catch_numbers" or "predation" or "predator_biomass" or "stock_weight")
                )
            ),
        ];
        Timeline timeline = model.Dynamics.Timeline;
        Month end = timeline.Start + timeline.Months;
        string names = Names.Quoted(procedure.SeriesReadIn(model));
        Month[] taken =
        [
            .. Enumerable
                .Range(0, end - timeline.RunStart)
                .Select(month => timeline.RunStart + month)
                .Where(month => indices.Any(series => series.IsDueIn(month) && end - month > series.Delay)),
        ];
        if (taken.Length == 0)
        {
            yield return ($"no new value of {names} will come", "so its advice there cannot follow the stock");
            yield break;
        }

        int lastYear = indices.Max(series => series.Until);
        if (lastYear < (end - 1).Year - 1)
            yield return (Invariant($"{names} will end in {lastYear}"), "so its advice there cannot follow the stock after that");

        int window = procedure.Policy.Rule.TrendMonths;
        int shortestGap = taken.Zip(taken[1..], (earlier, later) => later - earlier).DefaultIfEmpty(0).Min();
        if (window > 0 && shortestGap >= window)
        {
            string fact = Invariant($"the values of {names} are {shortestGap} months apart");
            yield return (fact, Invariant($"so a window of {window} months never holds a trend. Raise 'months'"));
        }
    }
}
