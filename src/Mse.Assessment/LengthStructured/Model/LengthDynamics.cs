namespace Mse.Assessment;

/// <summary>
/// The stock's history at one set of values, on a tape (equations 1 to 27). Years count from 0.
/// In each step recruits join, the stock is observed, animals die, and the survivors grow.
/// </summary>
internal sealed class LengthDynamics
{
    private readonly LengthSpecification spec;
    private readonly int bins;
    private readonly int seasons;
    private readonly double[][] mWeights;
    private readonly double[][] logWeights;
    private readonly int[][] catchesInStep;
    private readonly double[] covariates;
    private readonly bool lorenzen;
    private readonly LengthDeathKernel[] deaths;
    private readonly LengthGrowKernel grow;
    private readonly Dictionary<(string Block, double Fraction), GrowthMatrixKernel> growthKernels = [];
    private readonly Dictionary<(string Block, double Fraction), Taped> matrices = [];
    private Taped lengths;

    public LengthDynamics(LengthParameters layout)
    {
        Layout = layout;
        spec = layout.Spec;
        bins = layout.Spec.Grid.Bins;
        seasons = layout.Spec.Grid.Seasons;
        int steps = spec.Years.Length * seasons;
        Weights = [.. spec.Years.Select(year => year.Weights(spec.Grid))];
        logWeights = [.. Weights.Select(weights => Array.ConvertAll(weights, weight => Math.Log(weight)))];
        mWeights = [.. spec.Years.Select(year => Array.ConvertAll(spec.MSizeWeights, weight => weight * year.MWeight))];
        ILookup<int, int> byStep = Enumerable.Range(0, spec.Catches.Length).ToLookup(place => spec.Step(spec.Catches[place]));
        catchesInStep = [.. Enumerable.Range(0, steps).Select(step => byStep[step].ToArray())];
        covariates = [.. spec.Years.SelectMany(year => year.Covariates)];
        lorenzen = layout.Settings.Take(layout.MExponent.Range).Any(setting => setting.Spec is not { IsFixed: true, Start: 0 });
        grow = new LengthGrowKernel(canShrink: spec.GrowthMatrices.Count > 0);
        deaths = [.. Enumerable.Range(0, steps).Select(_ => new LengthDeathKernel(bins))];
        Numbers = new Taped[steps + 1];
        MeanNumbers = new Taped[steps];
        Z = new Taped[steps];
        FAtLength = new Taped[spec.Catches.Length];
        Recruits = new Taped[spec.Years.Length];
    }

    public LengthParameters Layout { get; }

    public double[][] Weights { get; }

    public Taped Values { get; private set; }

    /// <summary>
    /// At the start of each step, with its recruits. The last is the stock after the last year, without recruits.
    /// </summary>
    public Taped[] Numbers { get; }

    /// <summary>Over each step, so that the catch is F x these.</summary>
    public Taped[] MeanNumbers { get; }

    public Taped[] Z { get; }

    /// <summary>For each catch.</summary>
    public Taped F { get; private set; }

    public Taped[] FAtLength { get; }

    public Dictionary<string, Taped> Selectivities { get; } = [];

    public Taped[] Recruits { get; }

    public Taped RecruitSizes { get; private set; }

    /// <summary>The estimated deviations less their mean, before autocorrelation.</summary>
    public Taped Innovations { get; private set; }

    /// <summary>The log effect of each year's covariates on the next year's recruits.</summary>
    public Taped CovariateEffects { get; private set; }

    /// <summary>The SSB that gives the first year's recruits.</summary>
    public Taped InitialSsb { get; private set; }

    private Tape Tape => Values.Tape;

    public static LengthDynamics At(LengthParameters layout, ReadOnlySpan<double> values) =>
        new LengthDynamics(layout).Run(new Tape().Constant(values));

    public LengthDynamics Run(Taped values)
    {
        Values = values;
        lengths = Tape.Constant(spec.Grid.Midpoints);
        matrices.Clear();
        foreach ((string block, Slot slot) in Layout.Selectivity)
            Selectivities[block] = LengthCurves.Selectivity(spec.Selectivities[block], values[slot], lengths);
        RunMortality();
        RunYears();
        return this;
    }

    /// <summary>The places of a step's catches.</summary>
    public int[] CatchesIn(int step) => catchesInStep[step];

    public Taped M(int year, int season)
    {
        Taped m = LengthScaleKernel.Of(Values[Layout.M + season], Tape.Constant(mWeights[year]));
        return lorenzen ? m * (Values[Layout.MExponent + season] * Tape.Constant(logWeights[year])).Exp() : m;
    }

    public Taped Growth(string block, int season)
    {
        (string, double) key = (block, spec.GrowthFractions[season]);
        if (matrices.TryGetValue(key, out Taped matrix))
            return matrix;
        if (spec.GrowthMatrices.TryGetValue(block, out double[]? given))
            return matrices[key] = Tape.Constant(given);
        if (!growthKernels.TryGetValue(key, out GrowthMatrixKernel? kernel))
            growthKernels[key] = kernel = new GrowthMatrixKernel(spec, spec.GrowthFractions[season]);
        return matrices[key] = Tape.Apply(kernel, bins * bins, Values[Layout.Growth[block]]);
    }

    public Taped Grow(Taped survivors, int year, int season) =>
        Tape.Apply(grow, bins, survivors, Growth(spec.Years[year].GrowthBlocks[season], season));

    /// <summary>The numbers alive some months into a year.</summary>
    public Taped NumbersAt(int year, double monthsPassed)
    {
        (int season, double elapsed) = spec.Grid.Locate(monthsPassed);
        return Decay(Numbers[year * seasons + season], year * seasons + season, elapsed);
    }

    public Taped Females(int year) =>
        ((lengths - Values[Layout.SexL50[year]]) * (SexChangeKernel.RangeSlope / Values[Layout.SexRange])).Logistic();

    /// <summary>The share of each bin that counts towards SSB.</summary>
    public Taped Spawners(int year) =>
        Layout.Spawners switch
        {
            (true, true) => Females(year) * Tape.Constant(spec.Years[year].Maturity),
            (false, true) => Females(year),
            _ => Tape.Constant(spec.Years[year].Maturity),
        };

    public Taped Ssb(int year) => Weigh(NumbersAt(year, spec.SpawningMonth - 1) * Spawners(year), year);

    public Taped Weigh(Taped numbers, int year) => (numbers * Tape.Constant(Weights[year])).Sum();

    private Taped Decay(Taped numbers, int step, double elapsed) =>
        elapsed == 0 ? numbers : Tape.Apply(LengthDecayKernel.Kernel, bins, numbers, Z[step], Tape.Constant(elapsed));

    private void RunMortality()
    {
        F = Values[Layout.LogF].Exp();
        for (int step = 0; step < Z.Length; step++)
        {
            Z[step] = M(step / seasons, step % seasons);
            foreach (int place in catchesInStep[step])
            {
                Taped selectivity = Selectivities[spec.Catches[place].Selectivity];
                FAtLength[place] = LengthScaleKernel.Of(F[place], selectivity);
                Z[step] = LengthScaleKernel.Of(F[place], selectivity, Z[step]);
            }
        }
    }

    private void RunYears()
    {
        Taped sizes = Values[Layout.RecruitSizes];
        Taped numbers = LengthCurves.InitialNumbers(spec, Values[Layout.Initial], lengths);
        RecruitSizes = Taped.Join(sizes / sizes.Sum(), Tape.Constant(stackalloc double[bins - sizes.Length]));
        (int spawningSeason, double elapsed) = spec.Grid.Locate(spec.SpawningMonth - 1);
        InitialSsb = Weigh(Decay(numbers, spawningSeason, elapsed) * Spawners(0), 0);
        Taped levels = RecruitLevels();
        for (int year = 0; year < Recruits.Length; year++)
        {
            Recruits[year] =
                spec.Recruitment.Curve == RecruitmentCurve.Mean
                    ? levels[year]
                    : levels[year] * StockEffect(year == 0 ? InitialSsb : Ssb(year - 1));
            for (int season = 0, step = year * seasons; season < seasons; season++, step++)
            {
                double share = spec.Recruitment.SeasonShares[season];
                Numbers[step] = share == 0 ? numbers : LengthScaleKernel.Of(Recruits[year] * share, RecruitSizes, numbers);
                Taped after = Tape.Apply(deaths[step], 2 * bins, Numbers[step], Z[step]);
                MeanNumbers[step] = after[bins..];
                numbers = Grow(after[..bins], year, season);
            }
        }

        Numbers[^1] = numbers;
    }

    // alpha x exp(deviation + the covariates' effect), where deviation[t] = sqrt(h) deviation[t - 1] + sqrt(1 - h) innovation[t].
    private Taped RecruitLevels()
    {
        Taped raw = Values[Layout.Deviations];
        Taped h = Values[Layout.Autocorrelation];
        Innovations = raw - raw.Sum() / raw.Length;
        Taped kept = (h + 1e-10).Sqrt();
        Taped renewed = (1 + 1e-10 - h).Sqrt() * Innovations;
        for (int year = 0; year < raw.Length; year++)
            Recruits[year] = year == 0 ? Innovations[0] : kept * Recruits[year - 1] + renewed[year];
        CovariateEffects = spec.Recruitment.CovariatesScaleMean
            ? Tape.Constant(covariates).Times(Values[Layout.CovariateEffects])
            : Tape.Constant(stackalloc double[raw.Length]);
        return (
            Taped.Join(Recruits) + Taped.Join(CovariateEffects[0], CovariateEffects[..^1]) + Values[Layout.Curve.Offset]
        ).Exp();
    }

    // Equations 10 and 11 without their alpha.
    private Taped StockEffect(Taped ssb)
    {
        Taped beta = Values[Layout.Curve + 1].Exp();
        return spec.Recruitment.Curve switch
        {
            RecruitmentCurve.BevertonHolt => ssb / (beta + ssb),
            RecruitmentCurve.Ricker => ssb * (-beta * ssb).Exp(),
            _ => ssb.Pow(beta),
        };
    }
}
