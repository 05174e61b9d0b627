namespace Mse.Assessment;

/// <summary>
/// Declares the parameters, each named after the first age that has it, and then the states: each year's ln N and ln F.
/// A parameter that no value bears on is fixed. A place of -1 stands for no parameter.
/// </summary>
internal sealed class AgeParameters
{
    private readonly ParameterSet parameters;
    private readonly AgeData data;
    private readonly Func<ParameterSpec, ParameterSpec> adjust;
    private readonly Dictionary<(string Kind, string Label), int> known = [];

    /// <param name="parameters">Receives them.</param>
    /// <param name="data">The model.</param>
    /// <param name="adjust">Lays the user's setting over a parameter's defaults.</param>
    public AgeParameters(ParameterSet parameters, AgeData data, Func<ParameterSpec, ParameterSpec> adjust)
    {
        this.parameters = parameters;
        this.data = data;
        this.adjust = adjust;
        var start = new AgeFirstGuess(data);
        int[] stateAges = [.. data.FSdLabels.Select((_, state) => Array.IndexOf(data.FStates, state))];
        int FirstAgeOf(string label) => Array.FindIndex(data.FStates, state => state >= 0 && data.FSdLabels[state] == label);
        int[] fSds = Array.ConvertAll(data.FSdLabels, label => Shared("f_sd", label, Sd(Spec("f_sd", FirstAgeOf(label), 0.3))));
        FSteps = new Covariance(fSds, fSds.Length > 1 ? FCorrelation(fSds.Length) : null);
        NumbersSds =
        [
            .. data.NumbersSdLabels.Select(
                (label, age) =>
                    Shared(
                        "numbers_sd",
                        label,
                        Sd(Spec("numbers_sd", age, age == 0 ? 0.6 : 0.3)) with
                        {
                            SearchedAgainUnder = 0.08,
                        }
                    )
            ),
        ];
        Survival = Alone(NumbersSds);
        if (data.Recruitment != AgeRecruitment.RandomWalk)
        {
            bool isMean = data.Recruitment == AgeRecruitment.Mean;
            RecruitLevel = Add(
                new ParameterSpec(
                    isMean ? "median_recruits" : "recruits_per_ssb",
                    Interval.Positive,
                    isMean ? start.Recruits : 2.5 * start.Recruits / start.Ssb
                )
            );
            Crowding = isMean ? -1 : Add(new ParameterSpec("density_dependence", Interval.Positive, 1 / start.Ssb));
        }

        Series = [.. data.Series.Select(series => Declare(series, start))];
        Multipliers = [.. data.Years.Select((_, year) => DeclareMultipliers(year))];
        FirstState = parameters.Count;
        StatesAYear = data.Ages + stateAges.Length;
        for (int year = 0; year < data.Years.Length; year++)
        {
            for (int age = 0; age < data.Ages; age++)
                AddState("log_numbers", year, age, start.LogNumbers[year][age]);
            foreach (int age in stateAges)
                AddState("log_f", year, age, Math.Log(AgeFirstGuess.F));
        }
    }

    public int FirstState { get; }

    public int StatesAYear { get; }

    public Covariance FSteps { get; }

    /// <summary>By age.</summary>
    public int[] NumbersSds { get; }

    /// <summary>By age.</summary>
    public Covariance[] Survival { get; }

    public int RecruitLevel { get; } = -1;

    public int Crowding { get; } = -1;

    public SeriesSlots[] Series { get; }

    /// <summary>[year][age]. Null in a year without any.</summary>
    public int[]?[] Multipliers { get; }

    /// <summary>Reads `parameters`, by the names that the whole data give. Cut data may lack some.</summary>
    public static Func<ParameterSpec, ParameterSpec> ReadSettings(Node block, AgeData whole)
    {
        Dictionary<string, ParameterSpec> stated = [];
        ParameterSpec Keep(ParameterSpec usual) =>
            block.Optional(usual.Name) is { } setting ? stated[usual.Name] = usual.Read(setting) : usual;
        _ = new AgeParameters(new ParameterSet(), whole, Keep);
        return usual =>
            !stated.TryGetValue(usual.Name, out ParameterSpec? own) ? usual
            : own.IsFixed || own.StartIsGiven || own.Prior is not null ? own
            : own with { Start = usual.Start, IsFixed = usual.IsFixed };
    }

    public int LogNumbers(int year, int age) => FirstState + year * StatesAYear + age;

    public int LogF(int year, int state) => LogNumbers(year, data.Ages + state);

    private static Covariance[] Alone(int[] sds)
    {
        Dictionary<int, Covariance> bySd = sds.Distinct().ToDictionary(sd => sd, sd => new Covariance([sd]));
        return Array.ConvertAll(sds, sd => bySd[sd]);
    }

    private ICorrelation? FCorrelation(int states)
    {
        if (data.FCorrelation == AgeCorrelation.None)
            return null;
        bool isEqual = data.FCorrelation == AgeCorrelation.Equal;
        int place = Add(
            new ParameterSpec(
                "f_correlation",
                new Interval(-data.HighestCorrelation / (isEqual ? states - 1 : 1), data.HighestCorrelation),
                0.5
            )
        );
        return isEqual ? new EqualCorrelation(place) : new NeighbourCorrelation([.. Enumerable.Repeat(place, states - 1)]);
    }

    private SeriesSlots Declare(AgeSeries series, AgeFirstGuess start)
    {
        int[] Each(string kind, Func<AgeSeries, string?[]> labelsOf, Func<int, double> first)
        {
            int Place(string? label, int column)
            {
                if (label is null)
                    return -1;
                int? age = series.IsAtAge ? series.FirstAge + column : null;
                ParameterSpec spec = Spec($"{kind}_{series.Name}", age, first(column)) with
                {
                    IsFixed = !HasValues(labelsOf, label),
                };
                return Shared(kind, label, kind == "sd" ? Sd(spec) : spec);
            }

            return [.. labelsOf(series).Select(Place)];
        }

        int[] catchability = Each("q", one => one.CatchabilityLabels, column => start.Catchability(series, column));
        int[] power = Each("power", one => one.PowerLabels, _ => 1);
        int[] sds = Each("sd", one => one.SdLabels, _ => 0.4);

        // A column with no error has no values, so any sd may stand in its row.
        int[] rows = Array.ConvertAll(sds, sd => sd < 0 ? NumbersSds[0] : sd);
        ICorrelation? correlation = Correlation(series);
        return new SeriesSlots(
            catchability,
            power,
            sds,
            correlation is null ? Alone(rows) : [new Covariance(rows, correlation)],
            correlation
        );
    }

    private bool HasValues(Func<AgeSeries, string?[]> labelsOf, string label) =>
        data.Series.Any(series =>
            labelsOf(series)
                .Index()
                .Any(column => column.Item == label && series.Samples.Any(sample => sample?.Values[column.Index] > 0))
        );

    private ICorrelation? Correlation(AgeSeries series)
    {
        string stem = $"correlation_{series.Name}";
        if (series.Correlation == AgeCorrelation.Neighbours)
        {
            int Gap(string label, int gap) =>
                Shared(
                    "correlation",
                    label,
                    Spec(stem, series.FirstAge + gap, 0.5) with
                    {
                        Bounds = new Interval(0, data.HighestCorrelation),
                    }
                );
            return new NeighbourCorrelation([.. series.CorrelationLabels.Select(Gap)]);
        }

        if (series.Correlation != AgeCorrelation.Unstructured)
            return null;
        int first = parameters.Count;
        for (int term = 1; term <= series.Width * (series.Width - 1) / 2; term++)
            Add(new ParameterSpec(Invariant($"correlation_term_{series.Name}[{term}]"), Interval.Any, 0));
        return new FreeCorrelation(first);
    }

    private int[]? DeclareMultipliers(int year)
    {
        if (
            !data.CatchMultipliers.TryGetValue(data.FirstYear + year, out string?[]? labels)
            || data.Series[0].Samples[year] is null
        )
            return null;
        bool isOne = labels.OfType<string>().Distinct().Count() == 1;
        string Name(int age) =>
            isOne
                ? Invariant($"catch_multiplier[{data.FirstYear + year}]")
                : Invariant($"catch_multiplier_age_{data.FirstAge + age}[{data.FirstYear + year}]");
        return
        [
            .. labels.Select(
                (label, age) =>
                    label is null || data.FStates[age] < 0
                        ? -1
                        : Shared("multiplier", label, new ParameterSpec(Name(age), Interval.Positive, 1))
            ),
        ];
    }

    private ParameterSpec Spec(string stem, int? age, double start) =>
        new(age is null ? stem : Invariant($"{stem}[{data.FirstAge + age}]"), Interval.Positive, start);

    private ParameterSpec Sd(ParameterSpec spec) =>
        spec with
        {
            Bounds = new Interval(data.LeastSd, double.PositiveInfinity),
            CollapsesUnder = 0.02,
        };

    private int Shared(string kind, string label, ParameterSpec spec) =>
        known.TryGetValue((kind, label), out int place) ? place : known[(kind, label)] = Add(spec);

    private int Add(ParameterSpec spec) => parameters.Add(adjust(spec));

    private void AddState(string stem, int year, int age, double start) =>
        parameters.Add(
            new ParameterSpec(Invariant($"{stem}[{data.FirstYear + year} {data.FirstAge + age}]"), Interval.Any, start)
            {
                Role = ParameterRole.State,
                IsReported = false,
            }
        );
}

/// <summary>A series' places, by column.</summary>
/// <param name="Catchability">With none, it is 1.</param>
/// <param name="Power">With none, it is 1.</param>
/// <param name="Sds">Of the logs.</param>
/// <param name="Errors">One for each column, or one for them all if they are correlated.</param>
/// <param name="Correlation">Null if they are not.</param>
internal sealed record SeriesSlots(int[] Catchability, int[] Power, int[] Sds, Covariance[] Errors, ICorrelation? Correlation);
