namespace Mse.Operating;

/// <summary>The production model as an operating model.</summary>
internal sealed class ProductionModel : IStockModel
{
    private readonly StockContext context;
    private readonly Parameter k;
    private readonly Parameter productivity;
    private readonly Parameter shape;
    private readonly Parameter q;
    private readonly Parameter processError;
    private readonly Parameter startStatus;
    private readonly Parameter predators;
    private readonly Parameter maxConsumption;
    private readonly Parameter halfSaturation;

    private ProductionModel(StockContext context)
    {
        this.context = context;
        ParameterTable table = context.Parameters;
        k = table.Declare("k", Interval.Positive);
        productivity = table.Declare(table.OneOf("r", "msy") ?? "r", Interval.Positive);
        shape = table.Declare("shape", Interval.Positive, 2);
        q = table.Declare("q", Interval.Positive, double.NaN);
        string spread = table.OneOf("process_sd", "process_variance", "process_precision") ?? "process_sd";
        processError = table.Declare(spread, spread == "process_precision" ? Interval.Positive : Interval.NonNegative);
        startStatus = table.Declare("start_b_bmsy", Interval.Positive);
        double? unlessPreyedOn = table.Has("predator_biomass") ? null : 0;
        predators = table.Declare("predator_biomass", Interval.NonNegative, 0);
        maxConsumption = table.Declare("max_consumption", Interval.NonNegative, unlessPreyedOn);
        halfSaturation = table.Declare("half_saturation", Interval.NonNegative, unlessPreyedOn);
        if (maxConsumption.IsUsed && unlessPreyedOn is not null)
            throw table.Error("predation needs 'predator_biomass' for the projection. Give it, or set it to 0.");
    }

    public Units Units { get; } = new("biomass units", "biomass units", "effort units", "catch per effort");

    public IReadOnlyList<string> Pressures =>
        predators.IsUsed ? ["growth", "carrying_capacity", "predators"] : ["growth", "carrying_capacity"];

    public IReadOnlyList<Basis> Bases { get; } = [Basis.Msy, Basis.Years];

    public double MaxF => ProductionCurve.MaxF;

    public bool FIsHarvestRate => true;

    public bool HasPredation => predators.IsUsed && maxConsumption.IsUsed;

    public IReadOnlyList<string> Measures => maxConsumption.IsUsed ? ["predator_biomass", "consumption"] : [];

    [Registered("production")]
    public static IStockModel Read(Node _, StockContext context) => new ProductionModel(context);

    public Measure ReadMeasure(string name, Node series) => new(name, IsFlow: name == "consumption") { IsLanded = false };

    public bool Feels(string pressure, int monthNumber) => pressure != "predators" || HasPredation;

    public IStockDraw Condition(Draw draw)
    {
        ProductionCurve curve =
            productivity.Name == "r"
                ? new(draw[productivity], draw[k], draw[shape])
                : ProductionCurve.FromMsy(draw[productivity], draw[k], draw[shape]);
        double sd = processError.Name switch
        {
            "process_variance" => Math.Sqrt(draw[processError]),
            "process_precision" => 1 / Math.Sqrt(draw[processError]),
            _ => draw[processError],
        };
        Timeline timeline = context.Timeline;
        double[] errors = draw.Deviations("process", timeline.Start.Year, timeline.Months / 12 + 2, sd, 0);
        return new ProductionDraw(
            curve,
            draw[q] / context.CatchRateScale,
            draw[startStatus],
            errors,
            draw[predators],
            draw[maxConsumption],
            draw[halfSaturation]
        )
        {
            Cycle = new ProductionCycle(context.FishingPattern),
        };
    }

    public IStocks Start(IReadOnlyList<IStockDraw> lanes) =>
        new ScalarStocks([.. lanes.Select(draw => new ProductionStock((ProductionDraw)draw, context.Timeline))]);
}

/// <summary><paramref name="ProcessErrors"/> has a log error for each calendar year of the run.</summary>
internal sealed record ProductionDraw(
    ProductionCurve Curve,
    double Catchability,
    double StartStatus,
    double[] ProcessErrors,
    double Predators = 0,
    double MaxConsumption = 0,
    double HalfSaturation = 0
) : IStockDraw
{
    public required ProductionCycle Cycle { get; init; }

    public ProductionCurve CurveUnder(in Pressures pressures) =>
        Curve with
        {
            R = Curve.R * pressures.Growth,
            K = Curve.K * pressures.CarryingCapacity,
        };

    /// <summary>What predators eat in a year that starts with a biomass.</summary>
    public double Eaten(in Pressures pressures, double biomass) =>
        Predators > 0
            ? ProductionCurve.Predation(Predators * pressures.Predators, MaxConsumption, HalfSaturation, biomass / Curve.BMsy)
            : 0;

    // As in the fit, reference points describe total production, before predators take their share.
    public Func<double, Equilibrium> EquilibriumUnder(Pressures pressures) => f => Cycle.At(CurveUnder(pressures), f);

    public double? ExactFMsy(Pressures pressures) => Cycle.FAt(CurveUnder(pressures).FMsy);

    public double FPerMonth(double assessedFPerYear) => Cycle.FAt(assessedFPerYear);
}
