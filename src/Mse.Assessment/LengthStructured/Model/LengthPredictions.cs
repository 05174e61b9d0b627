namespace Mse.Assessment;

/// <summary>What a population predicts for each catch and index (equations 28 to 42), on its tape.</summary>
internal sealed class LengthPredictions
{
    private readonly LengthSpecification spec;
    private readonly LengthDynamics population;
    private readonly double[] logObserved;
    private readonly int[] blockOfIndex;
    private readonly int[] powerOfIndex;
    private readonly int[][] indicesOfBlock;
    private readonly LengthSampleKernel[] samples;
    private readonly int[] selectivityOfRecord;
    private readonly Taped[] totals;
    private readonly Taped[] logCatchabilities;

    public LengthPredictions(LengthDynamics population)
    {
        this.population = population;
        spec = population.Layout.Spec;
        Records = [.. spec.Catches, .. spec.Indices];
        Blocks = [.. population.Layout.Powers.Keys];
        logObserved = [.. spec.Indices.Select(record => Math.Log(record.Value))];
        blockOfIndex = [.. spec.Indices.Select(record => Array.IndexOf(Blocks, record.Catchability))];
        powerOfIndex = [.. spec.Indices.Select(record => population.Layout.Powers[record.Catchability].Offset)];

        // Indices that are held out do not set q, unless their block has no others.
        indicesOfBlock =
        [
            .. Blocks.Select(block =>
            {
                int[] all =
                [
                    .. Enumerable.Range(0, spec.Indices.Length).Where(place => spec.Indices[place].Catchability == block),
                ];
                return
                    all.Where(place => spec.Indices[place].Year <= population.Layout.LastFittedYear).ToArray()
                        is { Length: > 0 } fitted
                    ? fitted
                    : all;
            }),
        ];
        samples = Array.ConvertAll(Records, record => Sample(record, record.Sampling.Unit));
        selectivityOfRecord = Array.ConvertAll(Records, population.BlockOf);
        LengthRows = new Taped[Records.Length];
        totals = new Taped[Records.Length];
        logCatchabilities = new Taped[Blocks.Length];
    }

    /// <summary>The catches, then the indices.</summary>
    public LengthRecord[] Records { get; }

    /// <summary>The catchability blocks.</summary>
    public string[] Blocks { get; }

    /// <summary>The value of each record.</summary>
    public Taped Values { get; private set; }

    /// <summary>Each record's numbers before catchability, as a padded row that is zero outside its own bins.</summary>
    public Taped[] LengthRows { get; }

    public double Catchability(string block) => Math.Exp(logCatchabilities[Array.IndexOf(Blocks, block)].Value);

    /// <summary>A record's predicted shares of its own bins.</summary>
    public double[] Shares(int place)
    {
        Taped lengths = LengthRows[place][..spec.Grid.Bins][Records[place].Sampling.Bins];
        return (lengths / lengths.Sum()).Values.ToArray();
    }

    /// <summary>A record's predicted total in either unit, before catchability.</summary>
    public Taped Total(int place, CatchUnit unit) =>
        Sample(Records[place], unit).Of(Taken(place), Present(Records[place])).Total;

    /// <summary>A survey's prediction at another time of its year, over that at its own.</summary>
    public double ChangeIfTakenAt(LengthRecord survey, double monthsPassed)
    {
        Taped selectivity = population.SelectivityRow(population.BlockOf(survey));
        double Seen(LengthRecord record) => Sample(record, record.Sampling.Unit).Of(selectivity, Present(record)).Total.Value;
        double power = population.Values.Values[population.Layout.Powers[survey.Catchability].Offset];
        return Math.Pow(Seen(survey with { MonthsPassed = monthsPassed }) / Seen(survey), power);
    }

    public LengthPredictions Run()
    {
        for (int place = 0; place < Records.Length; place++)
            (LengthRows[place], totals[place]) = samples[place].Of(Taken(place), Present(Records[place]));
        Taped all = Taped.Join(totals);
        Values = spec.Indices.Length == 0 ? all : Taped.Join(all[..spec.Catches.Length], Indices(all[spec.Catches.Length..]));
        return this;
    }

    private LengthSampleKernel Sample(LengthRecord record, CatchUnit unit) =>
        new(record.Sampling with { Unit = unit }, population.Weights[record.Year - spec.FirstYear]);

    private Taped Taken(int place) =>
        place < spec.Catches.Length ? population.FishingRow(place) : population.SelectivityRow(selectivityOfRecord[place]);

    // q x abundance^power, where q is the block's geometric or arithmetic mean of observed / abundance^power.
    private Taped Indices(Taped abundance)
    {
        Taped logs = abundance.Log() * population.Values.Gather(powerOfIndex);
        Taped logRatios = logs.Tape.Constant(logObserved) - logs;
        for (int block = 0; block < Blocks.Length; block++)
        {
            Taped own = logRatios.Gather(indicesOfBlock[block]);
            logCatchabilities[block] = spec.ArithmeticBlocks.Contains(Blocks[block])
                ? (own.Exp().Sum() / own.Length).Log()
                : own.Sum() / own.Length;
        }

        return (logs + Taped.Join(logCatchabilities).Gather(blockOfIndex)).Exp();
    }

    private Taped Present(LengthRecord record)
    {
        if (record.Kind != RecordKind.Survey)
            return population.MeanRow(spec.Step(record));
        int year = record.Year - spec.FirstYear;
        int seasons = spec.Grid.Seasons;
        if (record.MonthsPassed is { } months)
            return population.NumbersRow(year, months);
        Taped mean = population.Values.Tape.Constant(0.0);
        for (int season = 0; season < seasons; season++)
            mean +=
                population.MeanRow(year * seasons + season)
                * (spec.IsNslsap ? 1.0 / seasons : spec.Grid.SeasonMonths[season] / 12.0);
        return mean;
    }
}
