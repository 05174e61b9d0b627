namespace Mse.Assessment;

/// <summary>
/// All that a fit stores for one set of values: what the model reports, then its other parameters. For one thread.
/// </summary>
internal sealed class QuantityTable
{
    private readonly IModelLikelihood likelihood;
    private readonly FitOutput output = new();
    private readonly int[] parameters;

    public QuantityTable(AssessmentModel model, double[] values)
    {
        likelihood = model.NewLikelihood();
        HashSet<string> reported = [.. output.Fill(likelihood, values).Quantities.Select(quantity => quantity.Name)];
        parameters =
        [
            .. Enumerable
                .Range(0, values.Length)
                .Where(i => model.Parameters[i].IsReported && !reported.Contains(model.Parameters[i].Name)),
        ];
        Quantities =
        [
            .. output.Quantities,
            .. parameters.Select(i =>
                (model.Parameters[i].Name, model.Parameters[i].Lower >= 0 ? QuantityKind.Positive : QuantityKind.Signed)
            ),
        ];
    }

    public (string Name, QuantityKind Kind)[] Quantities { get; }

    /// <summary>A column for each quantity, and a row for each set of values.</summary>
    public static Frame Tabulate(AssessmentModel model, IReadOnlyList<double[]> draws, ParallelOptions parallel)
    {
        var quantities = new QuantityTable(model, draws[0]).Quantities;
        double[][] columns = [.. quantities.Select(_ => new double[draws.Count])];
        const int Blocks = 8;
        Parallel.For(0, Math.Min(Blocks, draws.Count), parallel, block =>
        {
            var table = new QuantityTable(model, draws[0]);
            double[] row = new double[columns.Length];
            int size = (draws.Count + Blocks - 1) / Blocks;
            for (int draw = block * size; draw < Math.Min(draws.Count, (block + 1) * size); draw++)
            {
                parallel.CancellationToken.ThrowIfCancellationRequested();
                table.Compute(draws[draw], row);
                for (int i = 0; i < row.Length; i++)
                    columns[i][draw] = row[i];
            }
        });
        var frame = new Frame(draws.Count);
        for (int i = 0; i < columns.Length; i++)
            frame.Add(quantities[i].Name, columns[i]);
        return frame;
    }

    public void Compute(ReadOnlySpan<double> values, Span<double> row)
    {
        IReadOnlyList<double> reported = output.Fill(likelihood, values).Values;
        for (int i = 0; i < reported.Count; i++)
            row[i] = reported[i];
        for (int i = 0; i < parameters.Length; i++)
            row[reported.Count + i] = values[parameters[i]];
    }

    public double[] Compute(double[] values)
    {
        double[] row = new double[Quantities.Length];
        Compute(values, row);
        return row;
    }
}
