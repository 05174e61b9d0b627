namespace Mse.Operating;

/// <summary>What a fleet does in a month. NaN marks what its kind of advice does not have.</summary>
internal readonly record struct Fishing(
    double F,
    double Effort,
    double ReportedEffort,
    double Allowance,
    double AdvisedCatch,
    BindingLimit BindingLimit
);

/// <summary>A <see cref="Fishing"/> in each lane.</summary>
internal struct FishingLanes<T>
    where T : struct, ILanes<T>
{
    public T F;
    public T Effort;
    public T ReportedEffort;
    public T Allowance;
    public T AdvisedCatch;
    public T BindingLimit;

    public Fishing this[int lane]
    {
        get =>
            new(
                F.Lane(lane),
                Effort.Lane(lane),
                ReportedEffort.Lane(lane),
                Allowance.Lane(lane),
                AdvisedCatch.Lane(lane),
                (BindingLimit)BindingLimit.Lane(lane)
            );
        set
        {
            F.Lane(lane) = value.F;
            Effort.Lane(lane) = value.Effort;
            ReportedEffort.Lane(lane) = value.ReportedEffort;
            Allowance.Lane(lane) = value.Allowance;
            AdvisedCatch.Lane(lane) = value.AdvisedCatch;
            BindingLimit.Lane(lane) = (int)value.BindingLimit;
        }
    }
}

/// <summary>The terms on which a procedure lets the fleet fish.</summary>
/// <param name="Control">What its advice limits.</param>
/// <param name="Every">Months between decisions.</param>
/// <param name="ClosedMonths">Bit m closes month m + 1.</param>
/// <param name="ByQuarter">Whether effort is planned within each calendar quarter, and not over the year.</param>
internal readonly record struct FleetTerms(Control Control, int Every, int ClosedMonths, bool ByQuarter);
