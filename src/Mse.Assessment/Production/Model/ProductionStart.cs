namespace Mse.Assessment;

/// <summary>Starting values at which the stock outlasts its catches, where the user's priors and starts allow any.</summary>
internal sealed class ProductionStart
{
    private readonly ProductionSetup setup;
    private readonly ProductionData data;
    private readonly double shape;
    private readonly double initial;

    public ProductionStart(ProductionSetup setup, ProductionData data)
    {
        this.setup = setup;
        this.data = data;
        shape = ParameterSet.StartOf(setup.Shape);
        initial = ParameterSet.StartOf(setup.Initial);
        double largest = data.Catch.Max();
        Biomass = new double[data.Years + 1];
        K = Suggest(setup.K, 8 * largest);
        Productivity = Suggest(setup.Productivity, setup.StatesMsy ? 0.8 * largest : 0.2 * shape);
        if (setup.Predation is { } predation)
            MaxConsumption = Suggest(predation.MaxConsumption, 0.3 * largest / Math.Max(data.Predators!.Max(), 1e-300));

        // First a larger K, then faster growth, up to where the yearly step would start to oscillate.
        for (int attempt = 0; attempt < 200 && (LowestStatus = Project()) < 0.4; attempt++)
        {
            if (attempt < 25 && Raise(K) is { } larger)
                K = larger;
            else if (Curve.R < 1.6 && Raise(Productivity) is { } faster)
                Productivity = faster;
            else
                break;
        }

        for (int year = 0; year < Biomass.Length; year++)
            Biomass[year] = Math.Max(Biomass[year], LowestStatus < 0.4 ? Curve.BMsy : 0);
    }

    public ParameterSpec K { get; }

    public ParameterSpec Productivity { get; }

    public ParameterSpec? MaxConsumption { get; }

    /// <summary>For each year of catch and the next.</summary>
    public double[] Biomass { get; }

    /// <summary>
    /// The lowest B/Bmsy that the catches cause with no process error, but at least 0.4 if the stock only starts low.
    /// </summary>
    public double LowestStatus { get; }

    /// <summary>
    /// Whether no start can bear the catches: the stock collapses or, with process error, one year's catch is more than K.
    /// </summary>
    public bool IsImpossible => setup.Process.IsZero ? LowestStatus <= ProductionCurve.Floor : K.Start < data.Catch.Max();

    private ProductionCurve Curve =>
        setup.StatesMsy
            ? ProductionCurve.FromMsy(Productivity.Start, K.Start, shape)
            : new ProductionCurve(Productivity.Start, K.Start, shape);

    // A prior with a centre knows more than a guess from the catch.
    private static ParameterSpec Suggest(ParameterSpec spec, double guess) =>
        spec with
        {
            Start = ParameterSet.StartOf(
                spec is { IsFixed: false, StartIsGiven: false, Prior: null or { Family: Family.Uniform or Family.LogUniform } }
                    ? spec with
                    {
                        Start = guess,
                    }
                    : spec
            ),
        };

    private static ParameterSpec? Raise(ParameterSpec spec)
    {
        double next = Math.Min(1.25 * spec.Start, spec.Start + 0.7 * (spec.Upper - spec.Start));
        return spec.IsFixed || spec.StartIsGiven || next < 1.002 * spec.Start ? null : spec with { Start = next };
    }

    private double Project()
    {
        ProductionCurve curve = Curve;
        double bMsy = curve.BMsy;
        double lowest = double.PositiveInfinity;
        double half = setup.Predation is { } predation ? ParameterSet.StartOf(predation.HalfSaturation) : 1;
        Biomass[0] = initial * (setup.InitialIsOfK ? curve.K : bMsy);
        for (int year = 0; year < data.Years; year++)
        {
            double now = Biomass[year];
            double eaten = MaxConsumption is null
                ? 0
                : ProductionCurve.Predation(data.Predators![year], MaxConsumption.Start, half, now / bMsy);
            double next = now + curve.Surplus(now) - data.Catch[year] - eaten;
            Biomass[year + 1] = Math.Max(next, ProductionCurve.Floor * bMsy);
            if (next < 0.8 * Biomass[0])
                lowest = Math.Min(lowest, next / bMsy);
        }

        return lowest;
    }
}
