namespace Mse.Operating;

/// <summary>The fleets of one living stock, among which its fishing is shared. Months count along the timeline.</summary>
internal interface IFleets
{
    /// <summary>By fleet, for the month just stepped.</summary>
    ReadOnlySpan<FleetMonth> Months { get; }

    /// <summary>Puts a procedure's terms into force from the first advice on.</summary>
    void Impose(FleetRules rules, Control control);

    /// <summary>The F that takes a catch in the coming month, or infinity if the cap takes too little.</summary>
    double FFor(double caught, double maxF);

    /// <summary>As <see cref="QuotaSplit.Of"/>, from the coming month.</summary>
    double[] SplitQuota(int month, double[] effortShares, double quota, double maxF);

    /// <summary>
    /// Sets each fleet's F for the coming month, from what they would do as one fleet. Returns what they all do together.
    /// </summary>
    Fishing Share(int month, Fishing fishing, in FleetAim aim);

    /// <summary>What a fleet's own creep has made of its q by the coming month.</summary>
    double Creep(int fleet);
}

/// <summary>What a stock's fleets aim at in a month, and what holds them back.</summary>
/// <param name="Efficiency">What the common creep, events and hyperstability make of q.</param>
/// <param name="MaxF">Per month.</param>
internal readonly record struct FleetAim(double Efficiency, double MaxF)
{
    /// <summary>Under a quota. Otherwise NaN.</summary>
    public double Catch { get; init; } = double.NaN;

    /// <summary>The F that the most effort gives at the usual shares.</summary>
    public double FOfMostEffort { get; init; } = double.PositiveInfinity;

    /// <summary>Whether the month's own effort is set, and not a share of the year's.</summary>
    public bool IsBudgeted { get; init; }
}
