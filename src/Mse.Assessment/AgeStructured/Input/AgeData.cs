namespace Mse.Assessment;

/// <summary>One year's known values, each by age.</summary>
/// <param name="M">Per year.</param>
/// <param name="Maturity">The share that spawns.</param>
/// <param name="StockWeight">Of a fish in the sea.</param>
/// <param name="CatchWeight">NaN in a year with no catch yet.</param>
/// <param name="FBeforeSpawning">The share of the year's F.</param>
/// <param name="MBeforeSpawning">The share of the year's M.</param>
/// <param name="LandedShare">Of the catch's weight. It has no part in the fit.</param>
internal sealed record AgeYear(
    double[] M,
    double[] Maturity,
    double[] StockWeight,
    double[] CatchWeight,
    double[] FBeforeSpawning,
    double[] MBeforeSpawning,
    double[] LandedShare
)
{
    /// <summary>The month, from 0, whose start is nearest to the spawning.</summary>
    public int SpawningMonth => Math.Min(11, (int)Math.Round(12 * OfSpawners(MBeforeSpawning)));

    /// <summary>Each value's mean over those of the last years that have it, or else its latest.</summary>
    public static AgeYear Mean(IReadOnlyList<AgeYear> years, int count)
    {
        double[] Of(Func<AgeYear, double[]> part)
        {
            static bool IsWhole(double[] values) => values.All(double.IsFinite);
            double[][] known =
            [
                .. years.TakeLast(count).Select(part).Where(IsWhole).DefaultIfEmpty(years.Select(part).Last(IsWhole)),
            ];
            return [.. years[0].M.Select((_, age) => known.Average(values => values[age]))];
        }

        return new AgeYear(
            Of(year => year.M),
            Of(year => year.Maturity),
            Of(year => year.StockWeight),
            Of(year => year.CatchWeight),
            Of(year => year.FBeforeSpawning),
            Of(year => year.MBeforeSpawning),
            Of(year => year.LandedShare)
        );
    }

    /// <summary>A mean over the ages, by their maturity.</summary>
    public double OfSpawners(double[] values) => Dense.Dot(values, Maturity) / Maturity.Sum();

    /// <summary>What a fish of the first of January adds to the year's SSB.</summary>
    public double Spawns(int age, double f) =>
        Maturity[age] * StockWeight[age] * Math.Exp(-FBeforeSpawning[age] * f - MBeforeSpawning[age] * M[age]);
}

internal enum AgeIndex
{
    Catch,
    Numbers,
    Ssb,
    ExploitableBiomass,
    Biomass,
}

internal enum AgeCorrelation
{
    None,
    Equal,
    Neighbours,
    Unstructured,
}

/// <summary>
/// The catch or a survey, and how it is fitted. Its columns are consecutive ages, or one for an index of biomass.
/// Columns with the same label share a parameter, in any series, and a null label has none.
/// </summary>
/// <param name="Name">Letters, digits and underscores.</param>
/// <param name="Measures">What it is proportional to.</param>
/// <param name="FirstAge">Counted from the model's first.</param>
/// <param name="SdLabels">For each column.</param>
internal sealed record AgeSeries(string Name, AgeIndex Measures, int FirstAge, string?[] SdLabels)
{
    public const string CatchName = "catch";

    public int Width => SdLabels.Length;

    public bool IsAtAge => Measures is AgeIndex.Catch or AgeIndex.Numbers;

    /// <summary>The share of the year that has passed when it is taken.</summary>
    public double Time { get; init; }

    /// <summary>Whether the last column counts older fish too.</summary>
    public bool HasPlusGroup { get; init; }

    public string?[] CatchabilityLabels { get; init; } = new string?[SdLabels.Length];

    public string?[] PowerLabels { get; init; } = new string?[SdLabels.Length];

    public AgeCorrelation Correlation { get; init; }

    /// <summary>For each gap between neighbours.</summary>
    public string[] CorrelationLabels { get; init; } = [];

    /// <summary>By year of the model. Null for a year without any.</summary>
    public AgeSample?[] Samples { get; init; } = [];

    /// <summary>Values by column, among all the model's ages.</summary>
    public T[] ByAge<T>(T[]? columns, int ages, T otherwise)
    {
        var all = new T[ages];
        Array.Fill(all, otherwise);
        columns?.CopyTo(all, FirstAge);
        return all;
    }
}

/// <summary>A series' values of one year, by column. NaN is missing.</summary>
internal sealed record AgeSample(double[] Values)
{
    public double[] Logs { get; } = Array.ConvertAll(Values, Math.Log);

    /// <summary>Null if no value is above zero. The others count as missing.</summary>
    public static AgeSample? Of(IEnumerable<double> values)
    {
        double[] positive = [.. values.Select(value => value > 0 ? value : double.NaN)];
        return positive.Any(double.IsFinite) ? new AgeSample(positive) : null;
    }
}

internal enum AgeRecruitment
{
    RandomWalk,
    Ricker,
    BevertonHolt,
    Mean,
}

/// <summary>The data and the form of a state-space assessment by age, wherever they were read from.</summary>
/// <param name="FirstYear">Of any data.</param>
/// <param name="FirstAge">That of the recruits.</param>
/// <param name="Years">The known values of each year.</param>
/// <param name="Series">The catch, and then the surveys.</param>
internal sealed record AgeData(int FirstYear, int FirstAge, AgeYear[] Years, AgeSeries[] Series)
{
    public const int FewestYears = 5;

    public int Ages => FStates.Length;

    public int LastYear => FirstYear + Years.Length - 1;

    /// <summary>The years up to the last with a catch.</summary>
    public int FishedYears => Array.FindLastIndex(Series[0].Samples, sample => sample is not null) + 1;

    public bool HasPlusGroup => Series[0].HasPlusGroup;

    /// <summary>Each age's state of F, from 0, or -1 for an age that is not fished.</summary>
    public required int[] FStates { get; init; }

    /// <summary>By state of F.</summary>
    public required string[] FSdLabels { get; init; }

    public required AgeCorrelation FCorrelation { get; init; }

    /// <summary>By age.</summary>
    public required string[] NumbersSdLabels { get; init; }

    public required AgeRecruitment Recruitment { get; init; }

    /// <summary>The ages whose mean F is the stock's F, counted from the first.</summary>
    public required Range MeanFAges { get; init; }

    /// <summary>For each year whose catch has unknown multipliers, their label at each age.</summary>
    public IReadOnlyDictionary<int, string?[]> CatchMultipliers { get; init; } = new Dictionary<int, string?[]>();

    /// <summary>Keeps the states' Hessian within reach of double precision where an sd runs to zero.</summary>
    public double LeastSd { get; init; } = 1e-4;

    /// <summary>The same where a correlation runs to 1, as that of F does if selectivity never changes.</summary>
    public double HighestCorrelation { get; init; } = 1 - 1e-6;

    /// <summary>What a reader should know of how the input was taken.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>Whether the model has an error for a series' column and, for the catch, an F.</summary>
    public bool Fits(AgeSeries series, int column) =>
        series.SdLabels[column] is not null && (series.Measures != AgeIndex.Catch || FStates[series.FirstAge + column] >= 0);

    /// <summary>The weight of the catch at age in a year, counted from the first. NaN if it has none.</summary>
    public double ReportedCatch(int year) =>
        Series[0]
            .Samples[year]
            ?.Values.Select((numbers, column) => numbers > 0 ? numbers * Years[year].CatchWeight[Series[0].FirstAge + column] : 0)
            .Sum()
        ?? double.NaN;

    /// <summary>
    /// Each series loses its values of the last years, counted back from its own end or the catch's if that is later.
    /// </summary>
    public AgeData Peeled(int years)
    {
        if (years == 0)
            return this;
        AgeSeries Cut(AgeSeries series)
        {
            int kept = Math.Max(FishedYears, Array.FindLastIndex(series.Samples, sample => sample is not null) + 1) - years;
            return series with { Samples = [.. series.Samples.Select((sample, year) => year < kept ? sample : null)] };
        }

        return With(Series.Select(Cut));
    }

    /// <summary>With other series, less any survey that is empty. It ends with their last value.</summary>
    public AgeData With(IEnumerable<AgeSeries> series)
    {
        AgeSeries[] kept = [.. series.Where((one, place) => place == 0 || one.Samples.Any(sample => sample is not null))];
        int years = kept.Max(one => Array.FindLastIndex(one.Samples, sample => sample is not null)) + 1;
        return this with
        {
            Years = Years[..years],
            Series = [.. kept.Select(one => one with { Samples = one.Samples[..years] })],
        };
    }

    /// <summary>With one more year that has no data, which leaves the marginal likelihood as it was.</summary>
    public AgeData WithEmptyYear()
    {
        // Recruits that spawned themselves would add a Jacobian.
        AgeYear next = Years[^1] with { Maturity = [FirstAge == 0 ? 0 : Years[^1].Maturity[0], .. Years[^1].Maturity[1..]] };
        return this with
        {
            Years = [.. Years, next],
            Series = [.. Series.Select(one => one with { Samples = [.. one.Samples, null] })],
        };
    }

    /// <summary>Why no fit can be made, or null.</summary>
    public string? Lack() =>
        Series[0].Samples.Count(sample => sample is not null) < FewestYears
            ? Invariant($"a fit needs the catch at age of at least {FewestYears} years.")
        : Series.Length < 2 ? "a fit needs a survey with values above zero."
        : FStates[MeanFAges].All(state => state < 0) ? "none of the ages of the mean F is fished."
        : Years.Any(year => Dense.Dot(year.Maturity, year.StockWeight) == 0) ? "in some year no mature fish has a weight."
        : Enumerable.Range(0, Years.Length).FirstOrDefault(year => ReportedCatch(year) == 0, -1) is >= 0 and int unweighed
            ? Invariant($"the catch of {FirstYear + unweighed} has a weight of 0 at every age. Give its weights.")
        : null;
}
