namespace Mse.Results;

/// <summary>One future under one procedure: true, observed and estimated values, month by month. The loop reuses it, so copy what you keep.</summary>
internal sealed class Trace(int months)
{
    /// <summary>The procedure's place in the study.</summary>
    public int Procedure { get; set; }

    /// <summary>Counts from 0. Stored results count from 1.</summary>
    public int Replicate { get; set; }

    /// <summary>The row of the draws file, from 0, or -1 without one.</summary>
    public int DrawRow { get; set; }

    public MonthRecord[] Months { get; } = new MonthRecord[months];

    /// <summary>The draw's reference levels in each month. They differ between months only if the scenario asks for moving ones.</summary>
    public ReferenceLevels[] Reference { get; set; } = [];
}

/// <summary>A month of a future. NaN marks what does not apply; the three biomasses, the catch and F always do.</summary>
internal struct MonthRecord
{
    public double Ssb, Biomass, ExploitableBiomass, Recruits, Catch, Effort, F;

    /// <summary>The effort allowed, under a rule that sets effort.</summary>
    public double Allowance;

    /// <summary>The catch-rate rule's smoothed index after this month; under another rule, the month's observed catch rate.</summary>
    public double Index;

    public double ObservedCatch, ObservedEffort;

    /// <summary>This month's part of the catch limit, under a rule that sets catch.</summary>
    public double AdvisedCatch;

    /// <summary>Set in a month after which the estimator ran and converged. It estimates the start of the next month.</summary>
    public double EstimatedSsbRatio;

    /// <summary>The zone of the latest decision, made after this month or before.</summary>
    public Zone RuleZone;

    /// <summary>The zone of the advice that the fleet fished under, which includes the lag.</summary>
    public Zone ZoneInForce;

    public BindingLimit BindingLimit;

    /// <summary>How the fit made after this month ended. The first month also shows a failure of the fit made just before the start.</summary>
    public EstimatorStatus EstimatorStatus;
}

internal enum EstimatorStatus : byte
{
    NotRun,
    Converged,
    Failed,
}

/// <summary>The stock at its reference F. Catch, F and effort are per month. Effort and the index are NaN in a model without effort.</summary>
internal readonly record struct ReferenceLevels(double Ssb, double Biomass, double ExploitableBiomass, double Catch, double F, double Effort, double Index,
    double UnfishedSsb);
