using System.Runtime.CompilerServices;

namespace Mse.Results;

/// <summary>A <see cref="MonthRecord"/> in each lane. Zones, limits and statuses stand as their numbers.</summary>
internal struct MonthLanes<T>
    where T : struct, ILanes<T>
{
    public T Ssb;
    public T Biomass;
    public T ExploitableBiomass;
    public T Recruits;
    public T Catch;
    public T Effort;
    public T F;
    public T Allowance;
    public T Index;
    public T ObservedCatch;
    public T ObservedEffort;
    public T AdvisedCatch;
    public T NaturalMortality;
    public T RuleZone;
    public T ZoneInForce;
    public T BindingLimit;
    public T EstimatorStatus;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void CopyTo(int lane, out MonthRecord record)
    {
        record.Ssb = Ssb.Lane(lane);
        record.Biomass = Biomass.Lane(lane);
        record.ExploitableBiomass = ExploitableBiomass.Lane(lane);
        record.Recruits = Recruits.Lane(lane);
        record.Catch = Catch.Lane(lane);
        record.Effort = Effort.Lane(lane);
        record.F = F.Lane(lane);
        record.Allowance = Allowance.Lane(lane);
        record.Index = Index.Lane(lane);
        record.ObservedCatch = ObservedCatch.Lane(lane);
        record.ObservedEffort = ObservedEffort.Lane(lane);
        record.AdvisedCatch = AdvisedCatch.Lane(lane);
        record.NaturalMortality = NaturalMortality.Lane(lane);
        record.RuleZone = (Zone)RuleZone.Lane(lane);
        record.ZoneInForce = (Zone)ZoneInForce.Lane(lane);
        record.BindingLimit = (BindingLimit)BindingLimit.Lane(lane);
        record.EstimatorStatus = (EstimatorStatus)EstimatorStatus.Lane(lane);
    }
}

/// <summary>The <see cref="ReferenceLevels"/> that scores need, in each lane.</summary>
internal struct LevelLanes<T>
    where T : struct, ILanes<T>
{
    public T Ssb;
    public T Biomass;
    public T ExploitableBiomass;
    public T Catch;
    public T F;
    public T Effort;
    public T Index;
    public T UnfishedSsb;
    public T NaturalMortality;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(int lane, in ReferenceLevels levels)
    {
        Ssb.Lane(lane) = levels.Ssb;
        Biomass.Lane(lane) = levels.Biomass;
        ExploitableBiomass.Lane(lane) = levels.ExploitableBiomass;
        Catch.Lane(lane) = levels.Catch;
        F.Lane(lane) = levels.F;
        Effort.Lane(lane) = levels.Effort;
        Index.Lane(lane) = levels.Index;
        UnfishedSsb.Lane(lane) = levels.UnfishedSsb;
        NaturalMortality.Lane(lane) = levels.NaturalMortality;
    }
}
