namespace Mse.Assessment;

/// <summary>
/// The stock's history at one set of values, on a tape (equations 1 to 27). Years count from 0.
/// In each step recruits join, the stock is observed, animals die, and the survivors grow.
/// A "row" is padded for a <see cref="LaneKernel"/>, and the other arrays have just the bins.
/// </summary>
internal sealed class LengthDynamics
{
    private readonly LengthSpecification spec;
    private readonly int bins;
    private readonly int width;
    private readonly int seasons;
    private readonly int[][] catchesInStep;
    private readonly double[] covariates;
    private readonly LengthMortalityKernel mortality;
    private readonly LengthStepKernel[] seasonKernels;
    private readonly List<(string Block, double Fraction)> growths = [];
    private readonly List<Func<Taped>> growthMakers = [];
    private readonly List<Taped> matrices = [];
    private readonly int[] growthOfStep;
    private readonly Taped[] stepRows;
    private readonly Taped[] selectivityParts;
    private Taped lengths;
    private Taped padding;
    private Taped selectivityRows;
    private Taped mortalityRows;
    private Taped recruitSizesRow;

    public LengthDynamics(LengthParameters layout)
    {
        Layout = layout;
        spec = layout.Spec;
        bins = layout.Spec.Grid.Bins;
        width = LaneKernel.WidthOf(bins);
        seasons = layout.Spec.Grid.Seasons;
        int steps = spec.Years.Length * seasons;
        Weights = [.. spec.Years.Select(year => year.Weights(spec.Grid))];
        SelectivityBlocks = [.. layout.Selectivity.Keys];
        ILookup<int, int> byStep = Enumerable.Range(0, spec.Catches.Length).ToLookup(place => spec.Step(spec.Catches[place]));
        catchesInStep = [.. Enumerable.Range(0, steps).Select(step => byStep[step].ToArray())];
        covariates = [.. spec.Years.SelectMany(year => year.Covariates)];
        mortality = new LengthMortalityKernel(layout, Weights, SelectivityBlocks);
        seasonKernels =
        [
            .. spec.Recruitment.SeasonShares.Select(share => new LengthStepKernel(bins, share, spec.GrowthMatrices.Count > 0)),
        ];
        growthOfStep = [.. spec.Years.SelectMany(year => year.GrowthBlocks.Select(PlaceOfGrowth))];
        stepRows = new Taped[steps];
        selectivityParts = new Taped[2 * SelectivityBlocks.Length];
        Numbers = new Taped[steps + 1];
        Z = new Taped[steps];
        Recruits = new Taped[spec.Years.Length];
    }

    public LengthParameters Layout { get; }

    public double[][] Weights { get; }

    public Taped Values { get; private set; }

    /// <summary>
    /// At the start of each step, with its recruits. The last is the stock after the last year, without recruits.
    /// </summary>
    public Taped[] Numbers { get; }

    public Taped[] Z { get; }

    /// <summary>For each catch.</summary>
    public Taped F { get; private set; }

    public string[] SelectivityBlocks { get; }

    public Dictionary<string, Taped> Selectivities { get; } = [];

    public Taped[] Recruits { get; }

    public Taped RecruitSizes => recruitSizesRow[..bins];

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
        padding = Tape.Constant(stackalloc double[width - bins]);
        matrices.Clear();
        RunMortality();
        RunYears();
        return this;
    }

    /// <summary>The places of a step's catches.</summary>
    public int[] CatchesIn(int step) => catchesInStep[step];

    public double[] M(int year, int season)
    {
        double[] m = mortality.Shape(year * seasons + season)[..bins].ToArray();
        Dense.Scale(m, Values.Values[Layout.M + season]);
        return m;
    }

    /// <summary>The chance of growing from each bin (a row) to each bin.</summary>
    public double[] Growth(string block, int season)
    {
        ReadOnlySpan<double> laidOut = Matrix(PlaceOfGrowth(block, season)).Values;
        double[] matrix = new double[bins * bins];
        for (int from = 0; from < bins; from++)
            laidOut.Slice(from * width, bins).CopyTo(matrix.AsSpan(from * bins));
        return matrix;
    }

    /// <summary>What a step leaves of some animals that are there at its start, once they have grown.</summary>
    public Taped Advance(Taped animals, int step) =>
        Row(Step(Taped.Join(animals, padding), Tape.Constant(0.0), step), LengthStepKernel.Grown)[..bins];

    /// <summary>The numbers alive some months into a year.</summary>
    public Taped NumbersAt(int year, double monthsPassed) => NumbersRow(year, monthsPassed)[..bins];

    public Taped NumbersRow(int year, double monthsPassed)
    {
        (int season, double elapsed) = spec.Grid.Locate(monthsPassed);
        int step = year * seasons + season;
        return Decay(Row(stepRows[step], LengthStepKernel.Start), step, elapsed);
    }

    /// <summary>The mean numbers over a step, so that the catch is F x these.</summary>
    public Taped MeanRow(int step) => Row(stepRows[step], LengthStepKernel.Mean);

    /// <summary>A catch's F at length.</summary>
    public Taped FishingRow(int place) => Row(mortalityRows, Z.Length + place);

    public Taped FAtLength(int place) => FishingRow(place)[..bins];

    /// <summary>The numbers that a catch takes.</summary>
    public Taped Caught(int place) => FAtLength(place) * MeanRow(spec.Step(spec.Catches[place]))[..bins];

    /// <summary>The place of a record's selectivity in <see cref="SelectivityBlocks"/>.</summary>
    public int BlockOf(LengthRecord record) => Array.IndexOf(SelectivityBlocks, record.Selectivity);

    /// <summary>By its place in <see cref="SelectivityBlocks"/>.</summary>
    public Taped SelectivityRow(int block) => Row(selectivityRows, block);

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

    private Taped Row(Taped rows, int row) => rows.Slice(row * width, width);

    private Taped Decay(Taped numbers, int step, double elapsed) =>
        elapsed == 0 ? numbers : LengthDecayKernel.Of(numbers, Row(mortalityRows, step), elapsed);

    // Seasons that share a block and a share of the year's growth share a matrix.
    private int PlaceOfGrowth(string block, int season)
    {
        double fraction = spec.GrowthFractions[season];
        if (growths.IndexOf((block, fraction)) is >= 0 and int known)
            return known;
        growths.Add((block, fraction));
        int length = GrowthMatrixKernel.Length(bins);
        if (spec.GrowthMatrices.TryGetValue(block, out double[]? given))
        {
            double[] laidOut = GrowthMatrixKernel.LayOut(given, bins, new double[length]);
            growthMakers.Add(() => Tape.Constant(laidOut));
        }
        else
        {
            var kernel = new GrowthMatrixKernel(spec, fraction);
            growthMakers.Add(() => Tape.Apply(kernel, length, Values[Layout.Growth[block]]));
        }

        return growths.Count - 1;
    }

    private Taped Matrix(int place)
    {
        while (matrices.Count <= place)
            matrices.Add(growthMakers[matrices.Count]());
        return matrices[place];
    }

    private Taped Step(Taped numbers, Taped recruits, int step) =>
        Tape.Apply(
            seasonKernels[step % seasons],
            LengthStepKernel.Rows * width,
            numbers,
            recruits,
            recruitSizesRow,
            Row(mortalityRows, step),
            Matrix(growthOfStep[step])
        );

    private void RunMortality()
    {
        for (int place = 0; place < SelectivityBlocks.Length; place++)
        {
            string block = SelectivityBlocks[place];
            Taped parameters = Values[Layout.Selectivity[block]];
            Selectivities[block] = LengthCurves.Selectivity(spec.Selectivities[block], parameters, lengths);
            selectivityParts[2 * place] = Selectivities[block];
            selectivityParts[2 * place + 1] = padding;
        }

        selectivityRows = Taped.Join(selectivityParts);
        F = Values[Layout.LogF].Exp();
        mortalityRows = Tape.Apply(mortality, mortality.Length, Values[Layout.M], Values[Layout.MExponent], F, selectivityRows);
        for (int step = 0; step < Z.Length; step++)
            Z[step] = mortalityRows.Slice(step * width, bins);
    }

    private void RunYears()
    {
        Taped sizes = Values[Layout.RecruitSizes];
        Taped numbers = Taped.Join(LengthCurves.InitialNumbers(spec, Values[Layout.Initial], lengths), padding);
        recruitSizesRow = Taped.Join(sizes / sizes.Sum(), Tape.Constant(stackalloc double[width - sizes.Length]));
        (int spawningSeason, double elapsed) = spec.Grid.Locate(spec.SpawningMonth - 1);
        InitialSsb = Weigh(Decay(numbers, spawningSeason, elapsed)[..bins] * Spawners(0), 0);
        Taped levels = RecruitLevels();
        for (int year = 0; year < Recruits.Length; year++)
        {
            Recruits[year] =
                spec.Recruitment.Curve == RecruitmentCurve.Mean
                    ? levels[year]
                    : levels[year] * StockEffect(year == 0 ? InitialSsb : Ssb(year - 1));
            for (int season = 0, step = year * seasons; season < seasons; season++, step++)
            {
                stepRows[step] = Step(numbers, Recruits[year], step);
                Numbers[step] = Row(stepRows[step], LengthStepKernel.Start)[..bins];
                numbers = Row(stepRows[step], LengthStepKernel.Grown);
            }
        }

        Numbers[^1] = numbers[..bins];
    }

    // alpha x exp(deviation + the covariates' effect).
    private Taped RecruitLevels()
    {
        Taped raw = Values[Layout.Deviations];
        Innovations = raw - raw.Sum() / raw.Length;
        Taped deviations = Tape.Apply(AutoregressionKernel.Kernel, raw.Length, Innovations, Values[Layout.Autocorrelation]);
        CovariateEffects = spec.Recruitment.CovariatesScaleMean
            ? Tape.Constant(covariates).Times(Values[Layout.CovariateEffects])
            : Tape.Constant(stackalloc double[raw.Length]);
        return (deviations + Taped.Join(CovariateEffects[0], CovariateEffects[..^1]) + Values[Layout.Curve.Offset]).Exp();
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
