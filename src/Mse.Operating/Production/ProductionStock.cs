namespace Mse.Operating;

/// <summary>
/// The year's surplus and predation come from January's biomass and are spread in twelfths.
/// Process error comes at the end of December.
/// </summary>
internal sealed class ProductionStock : IStock
{
    private readonly ProductionDraw draw;
    private readonly Timeline timeline;
    private readonly double bMsy;
    private double biomass;
    private double january;
    private int coming;

    // Of the coming month, but for the last.
    private double gain;
    private double eaten;
    private double lastEaten;

    public ProductionStock(ProductionDraw draw, Timeline timeline)
    {
        this.draw = draw;
        this.timeline = timeline;
        bMsy = draw.Curve.BMsy;
        january = biomass = draw.StartStatus * bMsy;
        SetRates();
    }

    public StockState State => new(biomass, biomass, biomass);

    public double CatchAt(int month, double f) => ProductionCurve.CatchAboveFloor(f * biomass, biomass, gain, bMsy);

    public StockFlow Step(int month, double f)
    {
        Month now = timeline.Start + month;
        var flow = new StockFlow(CatchAt(month, f), double.NaN, eaten / biomass);
        biomass = Math.Max(ProductionCurve.Floor * bMsy, biomass - flow.Catch + gain);
        if (now.Number == 12)
        {
            biomass *= Math.Exp(draw.ProcessErrors[now.Year - timeline.Start.Year]);
            january = biomass;
        }

        lastEaten = eaten;
        coming = month + 1;
        if (now.Number == 12 || timeline[coming] != timeline[month])
            SetRates();
        return flow;
    }

    public double Measure(Measure measure, Span<double> sizes) =>
        measure.IsFlow ? lastEaten : draw.Predators * timeline[coming].Predators;

    public IExpectedStock Expect(int month)
    {
        Pressures pressures = timeline.Before(month);
        ProductionCurve curve = draw.CurveUnder(pressures);
        double Gain(double start) => curve.Surplus(start) - draw.Eaten(pressures, start);
        return new ExpectedProductionStock(Gain, draw.Cycle, bMsy, timeline.Start + month, biomass, january);
    }

    private void SetRates()
    {
        double yearEaten = draw.Eaten(timeline[coming], january);
        eaten = yearEaten / 12;
        gain = (draw.CurveUnder(timeline[coming]).Surplus(january) - yearEaten) / 12;
    }
}
