namespace Mse.Results;

/// <summary>
/// One future under one procedure: true, observed and estimated values, month by month.
/// The loop reuses it, so copy what you keep.
/// </summary>
internal sealed class Trace(int months, int interimMonths = 0, int fleets = 0)
{
    private readonly FleetMonth[] fleetMonths = new FleetMonth[months * fleets];

    /// <summary>The procedure's place in the study.</summary>
    public int Procedure { get; set; }

    /// <summary>Counts from 0. Stored results count from 1.</summary>
    public int Replicate { get; set; }

    /// <summary>The row of the draws file, from 0, or -1 without one.</summary>
    public int DrawRow { get; set; }

    public MonthRecord[] Months { get; } = new MonthRecord[months];

    /// <summary>The months before the start, which are not scored.</summary>
    public MonthRecord[] Interim { get; } = new MonthRecord[interimMonths];

    /// <summary>The draw's reference levels in each of <see cref="Months"/>.</summary>
    public ReferenceLevels[] Reference { get; set; } = [];

    public ReferenceLevels[] InterimReference { get; set; } = [];

    /// <summary>By twelves of <see cref="Months"/>. See <see cref="YearMortality"/>.</summary>
    public (double FRatio, double ZRatio)[] Years { get; } = new (double, double)[months / 12];

    /// <summary>Those that converged, after a month of the run.</summary>
    public List<EstimateRecord> Estimates { get; } = [];

    /// <summary>The simulated values of the series that the procedure reads.</summary>
    public IEnumerable<(string Series, Observation Value)> Series { get; set; } = [];

    /// <summary>Each fleet's part of one of <see cref="Months"/>. Empty in a stock without fleets of its own.</summary>
    public Span<FleetMonth> FleetsIn(int month) => fleetMonths.AsSpan(month * fleets, fleets);

    /// <summary>The dead discards of all fleets over some of those months.</summary>
    public double Discards(int firstMonth, int count)
    {
        double total = 0;
        foreach (ref readonly FleetMonth month in fleetMonths.AsSpan(firstMonth * fleets, count * fleets))
            total += month.Catch - month.Landings;
        return total;
    }
}

/// <summary>An assessment inside the loop.</summary>
/// <param name="After">The month after which it was made, counted from the start.</param>
/// <param name="Own">Its estimate, at its own date.</param>
/// <param name="ForecastSsbRatio">The status that the rule saw.</param>
/// <param name="TrueSsbRatio">The truth at that date. NaN if the date was not simulated, or the two have different bases.</param>
internal readonly record struct EstimateRecord(
    int After,
    DatedStatus Own,
    double ForecastSsbRatio,
    double TrueSsbRatio = double.NaN
);

/// <summary>A month of a future. NaN marks what does not apply; the three biomasses, the catch and F always do.</summary>
internal struct MonthRecord
{
    public double Ssb;
    public double Biomass;
    public double ExploitableBiomass;
    public double Recruits;
    public double Catch;
    public double Effort;
    public double F;

    /// <summary>The effort allowed, under a rule that sets effort.</summary>
    public double Allowance;

    /// <summary>
    /// The catch-rate rule's smoothed index after this month; under another rule, the month's observed catch rate.
    /// </summary>
    public double Index;

    public double ObservedCatch;
    public double ObservedEffort;

    /// <summary>This month's part of the catch limit, under a rule that sets catch.</summary>
    public double AdvisedCatch;

    /// <summary>What Z adds to F, where there is predation. In the production model it is eaten over biomass.</summary>
    public double NaturalMortality;

    /// <summary>The zone of the latest decision, made after this month or before.</summary>
    public Zone RuleZone;

    /// <summary>The zone of the advice that the fleet fished under, which includes the lag.</summary>
    public Zone ZoneInForce;

    public BindingLimit BindingLimit;

    /// <summary>
    /// How the fit made after this month ended. The first month also shows a failure of the fit made just before the start.
    /// </summary>
    public EstimatorStatus EstimatorStatus;
}

internal enum EstimatorStatus : byte
{
    NotRun,
    Converged,
    Failed,
}

/// <summary>
/// The stock at its reference F. Catch, F, effort and natural mortality are for a mean month.
/// Where there are seasons, the two SSBs are those of one calendar month. Effort and the index are NaN in a model without effort.
/// </summary>
internal readonly record struct ReferenceLevels(
    double Ssb,
    double Biomass,
    double ExploitableBiomass,
    double Catch,
    double F,
    double Effort,
    double Index,
    double UnfishedSsb,
    double NaturalMortality = 0
);
