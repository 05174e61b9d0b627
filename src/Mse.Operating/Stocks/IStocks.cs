namespace Mse.Operating;

/// <summary>A stock at the start of a month.</summary>
internal readonly record struct StockState(double Ssb, double Biomass, double ExploitableBiomass);

/// <summary>A month's catch, and the recruits that joined at its end (NaN in a model without recruits).</summary>
internal readonly record struct StockFlow(double Catch, double Recruits);

/// <summary>One living stock. Months count from 0 at the start of the run, and F is per month.</summary>
internal interface IStock
{
    StockState State { get; }

    /// <summary>The catch that <see cref="Step"/> would give. It must rise with F, and change nothing.</summary>
    double CatchAt(int month, double f);

    /// <summary>Catch and deaths, then growth, then recruits.</summary>
    StockFlow Step(int month, double f);

    /// <summary>The true value of a measure. <paramref name="sizes"/> is empty, or takes its numbers by size class.</summary>
    double Measure(Measure measure, Span<double> sizes) => throw new NotSupportedException(measure.Name);

    /// <summary>
    /// What a faultless assessment would say of the stock now, with the rates of the month just gone: only <see cref="Estimate.Biomass"/> and
    /// <see cref="Estimate.MPerYear"/> are used.
    /// </summary>
    Estimate Assess(int month, double referenceF) => new(double.NaN, State.ExploitableBiomass, double.NaN);
}

/// <summary>Stocks that step together, one to a lane. The members are those of <see cref="IStock"/>.</summary>
internal interface IStocks
{
    /// <summary>Each lane's stock at the start of the coming month.</summary>
    StockState[] States { get; }

    double CatchAt(int lane, int month, double f);

    void Step(int month, ReadOnlySpan<double> f, Span<StockFlow> flows);

    double Measure(int lane, Measure measure, Span<double> sizes);

    Estimate Assess(int lane, int month, double referenceF);
}

/// <summary>Steps stocks one after another.</summary>
internal sealed class ScalarStocks(IStock[] stocks) : IStocks
{
    public StockState[] States { get; } = Array.ConvertAll(stocks, stock => stock.State);

    public double CatchAt(int lane, int month, double f) => stocks[lane].CatchAt(month, f);

    public void Step(int month, ReadOnlySpan<double> f, Span<StockFlow> flows)
    {
        for (int lane = 0; lane < stocks.Length; lane++)
        {
            flows[lane] = stocks[lane].Step(month, f[lane]);
            States[lane] = stocks[lane].State;
        }
    }

    public double Measure(int lane, Measure measure, Span<double> sizes) => stocks[lane].Measure(measure, sizes);

    public Estimate Assess(int lane, int month, double referenceF) => stocks[lane].Assess(month, referenceF);
}
