namespace Mse.Operating;

/// <summary>Steps stocks one after another.</summary>
internal sealed class ScalarStocks : IStocks
{
    private readonly IStock[] stocks;

    public ScalarStocks(IStock[] stocks)
    {
        this.stocks = stocks;
        State = new StockLanes(stocks.Length);
        for (int lane = 0; lane < stocks.Length; lane++)
            NoteState(lane);
    }

    public StockLanes State { get; }

    public double CatchAt(int lane, int month, double f) => stocks[lane].CatchAt(month, f);

    public void SolveForF(int month, double maxF)
    {
        IStock solving = stocks[0];
        Func<double, double> catchAt = f => solving.CatchAt(month, f);
        for (int lane = 0; lane < stocks.Length; lane++)
        {
            solving = stocks[lane];
            double aim = State.AimedCatch[lane];
            State.F[lane] = solving.Fleets?.FFor(aim, maxF) ?? CatchEquation.SolveForF(catchAt, aim, maxF);
        }
    }

    public void Step(int month)
    {
        for (int lane = 0; lane < stocks.Length; lane++)
        {
            (State.Catch[lane], State.Recruits[lane], State.NaturalMortality[lane]) = stocks[lane].Step(month, State.F[lane]);
            NoteState(lane);
        }
    }

    public double Measure(int lane, Measure measure, Span<double> sizes) => stocks[lane].Measure(measure, sizes);

    public IExpectedStock Expect(int lane, int month) => stocks[lane].Expect(month);

    public IFleets? FleetsOf(int lane) => stocks[lane].Fleets;

    private void NoteState(int lane) =>
        (State.Ssb[lane], State.Biomass[lane], State.ExploitableBiomass[lane]) = stocks[lane].State;
}
