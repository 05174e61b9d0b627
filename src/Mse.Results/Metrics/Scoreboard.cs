namespace Mse.Results;

/// <summary>
/// Gathers scores into metrics.
/// Its memory does not grow with replicates, and its figures have the same bits however the rows are batched or ordered.
/// Operating models and procedures are given by their place in the study. Any number of threads may add at once.
/// </summary>
internal sealed class Scoreboard(StudyDescription study)
{
    private readonly Dictionary<string, int> models = study
        .OperatingModels.Index()
        .ToDictionary(pair => pair.Item.Name, pair => pair.Index);
    private readonly Dictionary<string, int> procedures = study
        .Procedures.Index()
        .ToDictionary(pair => pair.Item.Name, pair => pair.Index);
    private readonly OrderedDictionary<string, Metric> metrics = new(
        MetricCatalogue.Of(study.Periods, study.Scoring).Select(metric => KeyValuePair.Create(metric.Name, metric))
    );

    private readonly ScoreWindow[] windows = study.Windows;

    // By window, then by model and procedure.
    private readonly CellTotals?[][] cells = Array.ConvertAll(study.Windows, _ =>
        new CellTotals?[study.OperatingModels.Count * study.Procedures.Count]
    );
    private readonly CellTotals empty = new(study.Years);

    public StudyDescription Study => study;

    /// <summary>
    /// Each model's part of a weighted mean: reference models share 1, and robustness tests have none unless there is nothing
    /// else.
    /// </summary>
    public IReadOnlyList<double> Weights { get; } = Weigh(study.OperatingModels);

    /// <summary>Those that this study has, in the order of `metrics.csv`.</summary>
    public IReadOnlyList<Metric> Metrics => metrics.Values;

    public MetricValue this[int model, int procedure, string metric]
    {
        get
        {
            Metric found = Named(metric);
            return Cell(model, procedure, found.Period).Value(MetricCatalogue.PlaceOf(found.Stem));
        }
    }

    public static Scoreboard Read(StoredRun run)
    {
        var board = new Scoreboard(run.Study);
        run.ForEach(run.Batches, "scores", wanted: null, (_, scores) => board.Add(scores));
        return board;
    }

    public void Add(BatchResult result) => Add(result.Parts["scores"]);

    /// <summary>Adds rows of the `scores` part.</summary>
    public void Add(Frame scores)
    {
        foreach ((ScoreWindow window, CellTotals?[] totals) in windows.Zip(cells))
        {
            var frame = new ScoreFrame(scores, window);
            foreach ((string model, string procedure, int first, int count) in frame.Stretches())
            {
                ref CellTotals? place = ref totals[ModelNamed(model) * study.Procedures.Count + ProcedureNamed(procedure)];
                CellTotals cell = place ?? Interlocked.CompareExchange(ref place, new CellTotals(window.Years), null) ?? place;
                lock (cell)
                    cell.Add(frame, first, count);
            }
        }
    }

    /// <summary>A metric as this study defines it. One that came after the run was stored has no value.</summary>
    public Metric Named(string name) =>
        metrics.TryGetValue(name, out Metric? metric) ? metric
        : MetricCatalogue.Names.Contains(name) ? MetricCatalogue.Named(name)
        : throw new InputException($"there is no metric '{name}'. {Spelling.Suggest(name, metrics.Keys)}");

    public ScoreWindow Window(string? period) => windows[WindowPlace(period)];

    public int ModelNamed(string name) => Find(models, "operating model", name);

    public int ProcedureNamed(string name) => Find(procedures, "procedure", name);

    public CellTotals Cell(int model, int procedure, string? period = null) =>
        cells[WindowPlace(period)][model * study.Procedures.Count + procedure] ?? empty;

    /// <summary>
    /// The weighted mean over the reference models. They share random numbers, so their errors move together:
    /// the error given is the weighted mean of theirs, which is the most that it can be.
    /// </summary>
    public MetricValue Weighted(int procedure, string metric)
    {
        double sum = 0;
        double error = 0;
        double weight = 0;
        for (int model = 0; model < Weights.Count; model++)
        {
            if (Weights[model] == 0)
                continue;
            if (Cell(model, procedure).Replicates == 0)
                return MetricValue.Undefined;
            MetricValue own = this[model, procedure, metric];
            if (!double.IsNaN(own.Value))
            {
                sum = sum + Weights[model] * own.Value;
                error = error + Weights[model] * own.McSe;
                weight = weight + Weights[model];
            }
        }

        return new MetricValue(sum / weight, error / weight);
    }

    /// <summary>How a procedure stands against the study's objectives.</summary>
    public Verdict Judge(int procedure) => Verdict.Of(this, procedure);

    private int WindowPlace(string? period) => period is null ? 0 : Array.FindIndex(windows, window => window.Period == period);

    private static int Find(Dictionary<string, int> places, string what, string name) =>
        places.TryGetValue(name, out int place)
            ? place
            : throw new InputException($"this run has no {what} '{name}'. {Spelling.Suggest(name, places.Keys)}");

    private static double[] Weigh(IReadOnlyList<OperatingModelDescription> models)
    {
        double[] stated = [.. models.Select(model => model.Role == Role.Reference ? model.Weight : 0)];
        double total = stated.Sum();
        return Array.ConvertAll(stated, weight => total > 0 ? weight / total : 1.0 / stated.Length);
    }
}
