namespace Mse.Assessment;

/// <summary>
/// A length-structured assessment in memory, whichever files it came from.
/// Years are calendar years, and seasons and bins count from 0.
/// </summary>
internal sealed record LengthSpecification
{
    public required LengthGrid Grid { get; init; }

    public required int FirstYear { get; init; }

    /// <summary>What is given for each fitted year.</summary>
    public required LengthYear[] Years { get; init; }

    public required LengthConventions Conventions { get; init; }

    /// <summary>Whether the objective includes the terms that no parameter changes.</summary>
    public required bool Constants { get; init; }

    public required double[] MSizeWeights { get; init; }

    /// <summary>The source of each year's weight on M, if there is one.</summary>
    public PredationIndex? Predation { get; init; }

    public required int SpawningMonth { get; init; }

    public required LengthRecruitment Recruitment { get; init; }

    public required InitialForm Initial { get; init; }

    /// <summary>Empty unless the initial form takes them.</summary>
    public required double[] InitialProportions { get; init; }

    /// <summary>Each season's share of K.</summary>
    public required double[] GrowthFractions { get; init; }

    /// <summary>Each growth block's matrix. Empty where growth comes from parameters.</summary>
    public required IReadOnlyDictionary<string, double[]> GrowthMatrices { get; init; }

    /// <summary>The weight of the sex-change likelihood. Null for a stock that does not change sex.</summary>
    public required double? SexLambda { get; init; }

    public required IReadOnlyDictionary<string, SelectivityForm> Selectivities { get; init; }

    /// <summary>The catchability blocks whose q is an arithmetic mean. The others' is geometric.</summary>
    public required IReadOnlySet<string> ArithmeticBlocks { get; init; }

    /// <summary>Catches above zero, by fleet, year and season.</summary>
    public required LengthRecord[] Catches { get; init; }

    /// <summary>Survey indices and then catch rates, each by source and time.</summary>
    public required LengthRecord[] Indices { get; init; }

    /// <summary>The surveys' zeros that were left out.</summary>
    public (string Survey, int Year)[] Zeros { get; init; } = [];

    /// <summary>A fleet's F in a season is penalised above this, and reference points are sought below it.</summary>
    public required double MaxF { get; init; }

    public ReferenceChoice Reference { get; init; } = new();

    public LengthProjection[] Projections { get; init; } = [];

    public FitInterim? Interim { get; init; }

    /// <summary>In weight, for each year between the data and the projections. NaN is the status quo.</summary>
    public double[] InterimCatches { get; init; } = [];

    /// <summary>The year whose recruits the report follows.</summary>
    public int? Cohort { get; init; }

    /// <summary>The length that parts recruits from post-recruits in the series handed to an operating model.</summary>
    public double? SplitLength { get; init; }

    /// <summary>Parameters by name. Any other has its default.</summary>
    public IReadOnlyDictionary<string, LengthSetting> Settings { get; init; } = new Dictionary<string, LengthSetting>();

    public bool IsFromNslsap { get; init; }

    /// <summary>Where this reading of NSLSAP's files differs from what that program would do with them.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    public int LastYear => FirstYear + Years.Length - 1;

    public bool IsNslsap => Conventions == LengthConventions.Nslsap;

    public IEnumerable<string> Fleets => Catches.Select(record => record.Source).Distinct();

    public IEnumerable<LengthRecord> SurveyRecords => Indices.Where(record => record.Kind == RecordKind.Survey);

    /// <summary>The blocks that the years, the reference points and the projections use.</summary>
    public IEnumerable<string> GrowthBlocks =>
        Years
            .SelectMany(year => year.GrowthBlocks)
            .Concat(
                Projections
                    .Select(projection => projection.Choice)
                    .Append(Reference)
                    .SelectMany(choice => choice.GrowthBlocks ?? [])
            )
            .Distinct();

    /// <summary>Steps count seasons from the start of the first year.</summary>
    public int Step(LengthRecord record) => (record.Year - FirstYear) * Grid.Seasons + record.Season;

    /// <summary>A record's year, or the first month of its season.</summary>
    public string Label(LengthRecord record) =>
        Grid.Seasons == 1 ? Invariant($"{record.Year}") : new Month(record.Year, Grid.MonthsBefore(record.Season) + 1).ToString();

    /// <summary>When a record was taken, in years.</summary>
    public double Time(LengthRecord record) =>
        record.Year + (record.Kind == RecordKind.Survey ? record.MonthsPassed ?? 6 : Grid.MonthsBefore(record.Season)) / 12;

    /// <summary>The sd of a record's log.</summary>
    public double LogSd(LengthRecord record) => IsNslsap ? record.Cv : Distribution.LogSdOf(record.Cv);

    /// <summary>A sample size as the likelihood takes it.</summary>
    public double Counted(double sampleSize) => IsNslsap ? Math.Floor(sampleSize) : sampleSize;

    /// <summary>Whether the years up to this one are enough to fit.</summary>
    public bool CanEndIn(int lastYear) => lastYear > FirstYear && Catches.Any(record => record.Year <= lastYear);

    /// <summary>The same assessment without its later years.</summary>
    public LengthSpecification Through(int lastYear) =>
        this with
        {
            Years = Years[..(lastYear - FirstYear + 1)],
            Catches = [.. Catches.Where(record => record.Year <= lastYear)],
            Indices = [.. Indices.Where(record => record.Year <= lastYear)],
        };
}

/// <summary>
/// One year's inputs.
/// Weight is <paramref name="WeightA"/> x length^<paramref name="WeightB"/>, and there is a growth block for each season.
/// </summary>
internal sealed record LengthYear(
    double WeightA,
    double WeightB,
    double[] Maturity,
    double MWeight,
    double[] Covariates,
    string[] GrowthBlocks
)
{
    /// <summary>The observed share of females in each bin, or NaN. Empty in a year without a sample.</summary>
    public double[] Females { get; init; } = [];

    public double FemaleSampleSize { get; init; }

    public double[] Weights(LengthGrid grid) => Array.ConvertAll(grid.Midpoints, length => WeightA * Math.Pow(length, WeightB));
}

/// <summary>
/// Recruits enter the first <paramref name="Bins"/> bins, and <paramref name="Lambda"/> weighs the density of their deviations.
/// </summary>
internal sealed record LengthRecruitment(RecruitmentCurve Curve, int Bins, double[] SeasonShares, double Lambda)
{
    public string[] Covariates { get; init; } = [];

    /// <summary>Whether the covariates of the spawning year multiply expected recruitment.</summary>
    public bool CovariatesScaleMean { get; init; }

    /// <summary>Whether the deviations are fitted to the standardised covariates, in place of their own density.</summary>
    public bool DeviationsFollowCovariates { get; init; }

    /// <summary>Whether the deviations' own sd stands in for the parameter.</summary>
    public bool EmpiricalSd { get; init; }
}

/// <summary>In the order of NSLSAP's options 0 to 7.</summary>
internal enum InitialForm
{
    Free,
    Proportions,
    Logits,
    Lognormal,
    LognormalLogits,
    Normal,
    NormalLogits,
    Mixture,
}

/// <summary>In the order of NSLSAP's options 1 to 4.</summary>
internal enum SelectivityForm
{
    Free,
    Logistic,
    DoubleLogistic,
    DoubleNormal,
}

/// <summary>
/// The year that repeats in a reference point or a projection.
/// What is null is taken from the fit in <see cref="Year"/>, by default the last.
/// </summary>
internal sealed record ReferenceChoice
{
    public int? Year { get; init; }

    /// <summary>The one fleet whose selectivity is used.</summary>
    public string? Fleet { get; init; }

    /// <summary>By season and bin.</summary>
    public double[][]? Selectivity { get; init; }

    public double[]? FShares { get; init; }

    public string[]? GrowthBlocks { get; init; }
}

/// <summary>
/// <paramref name="Targets"/> has, for each year, one value for the whole year or one for each season. It is F unless it has a
/// <see cref="CatchUnit"/>.
/// </summary>
internal sealed record LengthProjection(string Name, double[][] Targets, ReferenceChoice Choice)
{
    public CatchUnit? CatchUnit { get; init; }

    /// <summary>For each year. With neither this nor <see cref="Deviations"/>, the fitted recruits are resampled.</summary>
    public double[]? Recruits { get; init; }

    /// <summary>Each year's log deviation from the recruitment curve.</summary>
    public double[]? Deviations { get; init; }
}
