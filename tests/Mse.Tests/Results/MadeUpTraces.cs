using Mse.Results;

namespace Mse.Tests;

internal static class MadeUpTraces
{
    /// <summary>The months of some futures, one to a lane, as the loop would leave them.</summary>
    public static TraceLanes<T> Of<T>(ReferenceLevels levels, params MonthRecord[][] futures)
        where T : struct, ILanes<T>
    {
        var traces = new TraceLanes<T>(futures[0].Length) { Count = futures.Length };
        for (int lane = 0; lane < futures.Length; lane++)
            traces[lane].Reference = [.. futures[lane].Select(_ => levels)];
        traces.WeaveLevels(areSteady: true);
        for (int month = 0; month < futures[0].Length; month++)
        {
            T Woven(Func<MonthRecord, double> of) => Lanes.Of<T, MonthRecord[]>(futures, future => of(future[month]));
            traces.Months[month] = new MonthLanes<T>
            {
                Ssb = Woven(record => record.Ssb),
                Biomass = Woven(record => record.Biomass),
                ExploitableBiomass = Woven(record => record.ExploitableBiomass),
                Catch = Woven(record => record.Catch),
                Effort = Woven(record => record.Effort),
                F = Woven(record => record.F),
                Index = Woven(record => record.Index),
                NaturalMortality = Woven(record => record.NaturalMortality),
                RuleZone = Woven(record => (int)record.RuleZone),
                ZoneInForce = Woven(record => (int)record.ZoneInForce),
                BindingLimit = Woven(record => (int)record.BindingLimit),
                EstimatorStatus = Woven(record => (int)record.EstimatorStatus),
            };
        }

        traces.CloseYears();
        return traces;
    }
}
