namespace Mse.Results;

/// <summary>
/// An operating model's reference points over all its replicates, and its uncertain inputs in the first of them.
/// </summary>
internal sealed class ReplicateValues
{
    private readonly OrderedDictionary<(string Kind, string Name), double[]> columns = [];

    private ReplicateValues() { }

    public IReadOnlyList<ReferencePoint> ReferencePoints { get; private set; } = [];

    /// <summary>The replicates in which some month of the interim could not be fished as stated.</summary>
    public int CappedInterims { get; private set; }

    /// <summary>Parameters and mean errors, by replicate. NaN where a replicate has none.</summary>
    public IEnumerable<(string Kind, string Name, double[] Values)> Inputs =>
        columns
            .Where(column => column.Key.Kind is "parameter" or "noise")
            .Select(column => (column.Key.Kind, column.Key.Name, column.Value));

    public static ReplicateValues Read(StoredRun run, int model)
    {
        var found = new ReplicateValues();
        foreach (Batch batch in run.Batches.Where(batch => batch.OperatingModel == model))
        {
            if (run.Read(batch, "replicates", name => name != "operating_model") is { } frame)
                found.Add(frame, run.Study.Replicates);
        }

        (string Kind, string Name)[] references = [.. found.columns.Keys.Where(key => key.Kind == "reference")];
        found.ReferencePoints =
        [
            .. references
                .Select(key => ReferencePoint.Of(key.Name, found.columns[key], run.Study.OperatingModels[model].Units))
                .OfType<ReferencePoint>(),
        ];
        foreach ((string, string) key in references)
            found.columns.Remove(key);
        return found;
    }

    private void Add(Frame frame, int replicates)
    {
        int[] numbers = frame.Integers("replicate");
        string?[] kinds = frame.Texts("kind");
        string?[] names = frame.Texts("name");
        double[] values = frame.Doubles("value");
        for (int row = 0; row < frame.RowCount; row++)
        {
            (string Kind, string Name) key = (kinds[row]!, names[row]!);
            if (key.Kind == "interim" && values[row] > 0)
                CappedInterims++;
            if (!columns.TryGetValue(key, out double[]? column))
            {
                columns[key] = column = new double[
                    key.Kind == "reference" ? replicates : Math.Min(replicates, FutureSample.MaxReplicates)
                ];
                Array.Fill(column, double.NaN);
            }

            if (numbers[row] <= column.Length)
                column[numbers[row] - 1] = values[row];
        }
    }
}

/// <summary>A reference point's median and 90% range over replicates.</summary>
internal sealed record ReferencePoint(string Name, string Unit, double Median, double Q05, double Q95)
{
    /// <summary>Null for one that the model does not have, such as effort in a model without it.</summary>
    public static ReferencePoint? Of(string name, double[] values, Units units)
    {
        if (!values.Any(double.IsFinite))
            return null;
        double[] points = Statistics.Quantiles(values.Where(double.IsFinite), 0.5, 0.05, 0.95);
        string unit = name.Split('_')[0] switch
        {
            "f" or "z" => "per month",
            "msy" or "catch" => $"{units.Catch} per month",
            "effort" => $"{units.Effort} per month",
            "index" => units.CatchRate,
            _ => units.Biomass,
        };
        return new ReferencePoint(name, unit, points[0], points[1], points[2]);
    }
}
