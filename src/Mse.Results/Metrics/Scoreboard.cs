namespace Mse.Results;

/// <summary>
/// Gathers scores into metrics. Its memory does not grow with replicates, and its figures have the same bits however the rows are batched or ordered.
/// Operating models and procedures are given by their place in the study. One thread at a time may add.
/// </summary>
internal sealed class Scoreboard(StudyDescription study)
{
    private readonly Dictionary<string, int> models = study.OperatingModels.Index().ToDictionary(pair => pair.Item.Name, pair => pair.Index);
    private readonly Dictionary<string, int> procedures = study.Procedures.Index().ToDictionary(pair => pair.Item.Name, pair => pair.Index);
    private readonly CellTotals?[] cells = new CellTotals?[study.OperatingModels.Count * study.Procedures.Count];
    private readonly CellTotals empty = new(study.Years);

    public StudyDescription Study => study;

    /// <summary>Each model's part of a weighted mean: reference models share 1, and robustness tests have none unless there is nothing else.</summary>
    public IReadOnlyList<double> Weights { get; } = Weigh(study.OperatingModels);

    public MetricValue this[int model, int procedure, string metric] => Cell(model, procedure).Value(MetricCatalogue.PlaceOf(metric));

    public void Add(BatchResult result) => Add(result.Parts["scores"]);

    /// <summary>Adds rows of the `scores` part, and returns the range of procedures that they hold.</summary>
    public Range Add(Frame scores)
    {
        var frame = new ScoreFrame(scores, study);
        (int lowest, int end) = (study.Procedures.Count, 0);
        foreach ((string modelName, string procedureName, int first, int count) in frame.Stretches())
        {
            (int model, int procedure) = Find(modelName, procedureName);
            (cells[model * study.Procedures.Count + procedure] ??= new CellTotals(study.Years)).Add(frame, first, count);
            (lowest, end) = (Math.Min(lowest, procedure), Math.Max(end, procedure + 1));
        }

        return lowest..end;
    }

    public (int Model, int Procedure) Find(string modelName, string procedureName) =>
        models.TryGetValue(modelName, out int model) && procedures.TryGetValue(procedureName, out int procedure)
            ? (model, procedure)
            : throw new InvalidDataException($"it holds procedure '{procedureName}' in operating model '{modelName}', which this study does not have");

    public CellTotals Cell(int model, int procedure) => cells[model * study.Procedures.Count + procedure] ?? empty;

    /// <summary>
    /// The weighted mean over the reference models. They share random numbers, so their errors move together:
    /// the error given is the weighted mean of theirs, which is the most that it can be.
    /// </summary>
    public MetricValue Weighted(int procedure, string metric)
    {
        double sum = 0, error = 0, weight = 0;
        for (int model = 0; model < Weights.Count; model++)
        {
            if (Weights[model] == 0) continue;
            if (Cell(model, procedure).Replicates == 0) return MetricValue.Undefined;
            MetricValue own = this[model, procedure, metric];
            if (!double.IsNaN(own.Value)) (sum, error, weight) = (sum + Weights[model] * own.Value, error + Weights[model] * own.McSe, weight + Weights[model]);
        }

        return new MetricValue(sum / weight, error / weight);
    }

    /// <summary>How a procedure stands against the study's objectives.</summary>
    public Verdict Judge(int procedure) => Verdict.Of(this, procedure);

    private static double[] Weigh(IReadOnlyList<OperatingModelDescription> models)
    {
        double[] stated = [.. models.Select(model => model.Role == Role.Reference ? model.Weight : 0)];
        double total = stated.Sum();
        return Array.ConvertAll(stated, weight => total > 0 ? weight / total : 1.0 / stated.Length);
    }
}
