namespace Mse.Operating;

/// <summary>A stock at the start of a month.</summary>
internal readonly record struct StockState(double Ssb, double Biomass, double ExploitableBiomass);

/// <summary>What a month did.</summary>
/// <param name="Catch">In the stock's unit.</param>
/// <param name="Recruits">Those that joined at its end. NaN in a model without recruits.</param>
/// <param name="NaturalMortality">What Z adds to F, in a model that can have predation.
/// In the production model it is eaten over biomass.</param>
internal readonly record struct StockFlow(double Catch, double Recruits, double NaturalMortality = 0);

/// <summary>One living stock. Months count from 0 at the start of the run, and F is per month.</summary>
internal interface IStock
{
    StockState State { get; }

    /// <summary>Null in a stock that is fished as by one fleet.</summary>
    IFleets? Fleets => null;

    /// <summary>The catch that <see cref="Step"/> would give. It must rise with F, and change nothing.</summary>
    double CatchAt(int month, double f);

    /// <summary>Catch and deaths, then growth, then recruits.</summary>
    StockFlow Step(int month, double f);

    /// <summary>The true value of a measure. <paramref name="sizes"/> is empty, or takes its numbers by size class.</summary>
    double Measure(Measure measure, Span<double> sizes) => throw new NotSupportedException(measure.Name);

    /// <summary>
    /// A copy of the stock at the start of the coming month, as a faultless assessment would have it. It knows no future noise,
    /// and takes the events of the month just gone to last.
    /// </summary>
    IExpectedStock Expect(int month);
}
