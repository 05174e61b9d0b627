namespace Mse.Operating;

/// <summary>The year's surplus and predation come from January's biomass and are spread in twelfths. Process error comes at the end of December.</summary>
internal sealed class ProductionStock(ProductionDraw draw, Timeline timeline) : IStock
{
    private readonly double bMsy = draw.Curve.BMsy;
    private double biomass = draw.StartStatus * draw.Curve.BMsy;
    private double january, monthlyGain;

    public StockState State => new(biomass, biomass, biomass);

    public double CatchAt(int month, double f) => f * biomass;

    public StockFlow Step(int month, double f)
    {
        Month now = timeline.Start + month;
        bool newYear = month == 0 || now.Number == 1;
        if (newYear) january = biomass;
        if (newYear || timeline[month] != timeline[month - 1])
        {
            double eaten = ProductionCurve.Predation(draw.Predators * timeline[month].Predators, draw.MaxConsumption, draw.HalfSaturation, january / bMsy);
            monthlyGain = (draw.CurveUnder(timeline[month]).Surplus(january) - eaten) / 12;
        }

        double landed = CatchAt(month, f);
        biomass = Math.Max(ProductionCurve.Floor * bMsy, biomass - landed + monthlyGain);
        if (now.Number == 12) biomass *= Math.Exp(draw.ProcessErrors[now.Year - timeline.Start.Year]);
        return new StockFlow(landed, double.NaN);
    }
}
