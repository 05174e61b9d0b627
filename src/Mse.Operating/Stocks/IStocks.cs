namespace Mse.Operating;

/// <summary>Stocks that step together, one to a lane. Most members are those of <see cref="IStock"/>.</summary>
internal interface IStocks
{
    StockLanes State { get; }

    double CatchAt(int lane, int month, double f);

    /// <summary>Sets each F to the one that takes its aimed catch, or to infinity if the cap takes too little.</summary>
    void SolveForF(int month, double maxF);

    /// <summary>Fishes at each lane's F.</summary>
    void Step(int month);

    double Measure(int lane, Measure measure, Span<double> sizes);

    IExpectedStock Expect(int lane, int month);

    IFleets? FleetsOf(int lane) => null;

    /// <summary>Goes back to the starting state, where that is quicker than starting anew.</summary>
    bool TryRestart() => false;
}

/// <summary>What goes into a month and what comes out, by lane. The arrays are padded to whole vectors.</summary>
internal sealed class StockLanes(int count)
{
    public double[] AimedCatch { get; } = Padded(count);

    public double[] F { get; } = Padded(count);

    /// <summary>This and the next two are the <see cref="StockState"/> at the start of the coming month.</summary>
    public double[] Ssb { get; } = Padded(count);

    public double[] Biomass { get; } = Padded(count);

    public double[] ExploitableBiomass { get; } = Padded(count);

    /// <summary>This and the next two are the <see cref="StockFlow"/> of the month just stepped.</summary>
    public double[] Catch { get; } = Padded(count);

    public double[] Recruits { get; } = Padded(count);

    public double[] NaturalMortality { get; } = Padded(count);

    private static double[] Padded(int count) => new double[(count + Lanes.Widest - 1) / Lanes.Widest * Lanes.Widest];
}
