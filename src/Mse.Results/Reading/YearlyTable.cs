namespace Mse.Results;

/// <summary>`tables/yearly.csv`: each year's quantiles over the futures, from the monthly outcomes.</summary>
internal static class YearlyTable
{
    public const string Path = "tables/yearly.csv";

    // Held at once. A longer run has its quantiles from its first futures.
    private const int MaxValues = 20_000_000;

    private static readonly (string Name, double Probability)[] Points =
    [
        ("q05", 0.05),
        ("q25", 0.25),
        ("median", 0.5),
        ("q75", 0.75),
        ("q95", 0.95),
    ];

    private static readonly (string Name, bool IsSum)[] Quantities =
    [
        ("ssb", false),
        ("ssb_ratio", false),
        ("catch", true),
        ("effort", true),
        ("f", true),
        ("f_ratio", false),
    ];

    public static Frame Of(StoredRun run)
    {
        StudyDescription study = run.Study;
        Row[] rows =
        [
            .. run
                .Batches.DistinctBy(batch => (batch.OperatingModel, batch.FirstProcedure))
                .SelectMany(batch => Rows(run, batch)),
        ];
        Frame table = new Frame(rows.Length)
            .Add("operating_model", Array.ConvertAll(rows, row => study.OperatingModels[row.Trial.Model].Name))
            .Add("procedure", Array.ConvertAll(rows, row => study.Procedures[row.Trial.Procedure].Name))
            .Add("year", Array.ConvertAll(rows, row => study.FirstMonth.Year + row.Year))
            .Add("quantity", Array.ConvertAll(rows, row => Quantities[row.Quantity].Name))
            .Add("futures", Array.ConvertAll(rows, row => row.Futures));
        foreach ((int place, (string name, _)) in Points.Index())
            table.Add(name, Array.ConvertAll(rows, row => row.Quantiles[place]));
        return table;
    }

    // For the procedures of one batch, over all the batches that hold their futures.
    private static IEnumerable<Row> Rows(StoredRun run, Batch first)
    {
        StudyDescription study = run.Study;
        int cells = study.Years * Quantities.Length;
        int replicates = Math.Clamp(MaxValues / cells / first.Procedures, 1, study.Replicates);
        Trial[] trials =
        [
            .. Enumerable
                .Range(first.FirstProcedure, first.Procedures)
                .Select(procedure => new Trial(first.OperatingModel, procedure)),
        ];
        double[][] values = [.. Enumerable.Range(0, trials.Length * cells).Select(_ => new double[replicates])];
        string[] names = Array.ConvertAll(Quantities, quantity =>
            quantity.Name == "f_ratio" ? Trajectories.YearsFRatio(study) : quantity.Name
        );
        run.ForEachFuture(trials, replicates, "outcomes", names.Contains, frame =>
        {
            double[][] columns = Array.ConvertAll(names, frame.Doubles);
            return (trial, replicate, place) =>
            {
                for (int cell = 0; cell < cells; cell++)
                {
                    (int year, int quantity) = Math.DivRem(cell, Quantities.Length);
                    double sum = 0;
                    foreach (double month in columns[quantity].AsSpan(place * study.Months + 12 * year, 12))
                        sum += month;
                    values[(trial.Procedure - first.FirstProcedure) * cells + cell][replicate] = Quantities[quantity].IsSum
                        ? sum
                        : sum / 12;
                }
            };
        });
        double[] probabilities = Array.ConvertAll(Points, point => point.Probability);
        foreach ((int place, double[] futures) in values.Index())
        {
            double[] known = Array.FindAll(futures, double.IsFinite);
            (int year, int quantity) = Math.DivRem(place % cells, Quantities.Length);
            if (known.Length > 0)
                yield return new Row(
                    trials[place / cells],
                    year,
                    quantity,
                    known.Length,
                    Statistics.Quantiles(known, probabilities)
                );
        }
    }

    private sealed record Row(Trial Trial, int Year, int Quantity, int Futures, double[] Quantiles);
}
