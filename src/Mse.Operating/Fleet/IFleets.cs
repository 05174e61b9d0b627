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

    /// <summary>Sets each fleet's F for the coming month, and returns what they all do together.</summary>
    /// <param name="month">The coming month.</param>
    /// <param name="fishing">What they would do as one fleet.</param>
    /// <param name="aim">The catch that they aim at under a quota. Otherwise NaN.</param>
    /// <param name="efficiency">What the common creep, events and hyperstability make of q.</param>
    /// <param name="maxF">Per month.</param>
    Fishing Share(int month, Fishing fishing, double aim, double efficiency, double maxF);

    /// <summary>What a fleet's own creep has made of its q by the coming month.</summary>
    double Creep(int fleet);
}
