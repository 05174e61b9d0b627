namespace Mse.Results;

/// <summary>
/// The first futures of some trials through time, for charts.
/// Memory is bounded by a cap on replicates and by averaging long runs over steps.
/// </summary>
internal sealed class Trajectories
{
    private const int MaxReplicates = 500;
    private const int MaxValues = 90_000;
    private const int MaxEstimates = 400;
    private static readonly string[] Quantities = ["ssb_ratio", "f_ratio", "catch", "index", "year_f_ratio"];

    // By quantity, then replicate, then step.
    private readonly Dictionary<Trial, float[][][]> paths;
    private readonly Dictionary<Trial, (double True, double Estimated)[][]> estimates;
    private readonly int months;

    public Trajectories(StoredRun run, IReadOnlyCollection<Trial> trials)
    {
        months = run.Study.Months;
        MonthsPerStep =
            months <= 180 ? 1
            : months <= 540 ? 3
            : 12;
        Replicates = Math.Min(run.Study.Replicates, Math.Min(MaxReplicates, MaxValues * MonthsPerStep / months));
        Month start = run.Study.FirstMonth;
        Time =
        [
            .. Enumerable
                .Range(0, months / MonthsPerStep)
                .Select(step => (start.Serial + step * MonthsPerStep + (MonthsPerStep - 1) / 2.0) / 12),
        ];
        paths = trials.ToDictionary(trial => trial, _ => Array.ConvertAll(Quantities, _ => new float[Replicates][]));
        estimates = trials.ToDictionary(trial => trial, _ => new (double, double)[Replicates][]);
        run.ForEachFuture(
            trials,
            Replicates,
            "outcomes",
            name => Quantities.Contains(name) || name is "estimated_ssb_ratio" or "estimate_truth",
            Open
        );
    }

    public int Replicates { get; }

    public int MonthsPerStep { get; }

    /// <summary>Each step, in years.</summary>
    public double[] Time { get; }

    /// <summary>
    /// Estimates of status beside the truth in the month that each was for, from as many of the first futures as a chart can
    /// show.
    /// </summary>
    public (double True, double Estimated)[] Estimates(Trial trial) =>
        [.. estimates[trial].SelectMany(future => future).Take(MaxEstimates)];

    public double[] Future(Trial trial, string quantity, int replicate) =>
        Array.ConvertAll(Paths(trial, quantity)[replicate], value => (double)value);

    /// <summary>For each probability, the quantile over futures at each step. NaN where no future has a value.</summary>
    public double[][] Fan(Trial trial, string quantity, params double[] probabilities)
    {
        float[][] futures = Paths(trial, quantity);
        double[][] steps = [.. Time.Select((_, step) => Statistics.Quantiles(Finite(futures, step), probabilities))];
        return [.. probabilities.Select((_, place) => Array.ConvertAll(steps, step => step[place]))];
    }

    /// <summary>Each future's mean over a year of the run, from 0.</summary>
    public double[] YearMeans(Trial trial, string quantity, int year) =>
        Array.ConvertAll(Paths(trial, quantity), path =>
            (double)new ArraySegment<float>(path, year * 12 / MonthsPerStep, 12 / MonthsPerStep).Average()
        );

    private static List<double> Finite(float[][] futures, int step)
    {
        var values = new List<double>(futures.Length);
        foreach (float[] path in futures)
        {
            if (float.IsFinite(path[step]))
                values.Add(path[step]);
        }

        return values;
    }

    private float[][] Paths(Trial trial, string quantity) => paths[trial][Array.IndexOf(Quantities, quantity)];

    private FutureVisitor Open(Frame frame)
    {
        // Release 1 stored neither a year's F nor an estimate's date, which it took to be the next month.
        bool dated = frame.Columns.ContainsKey("estimate_truth");
        double[][] columns = Array.ConvertAll(Quantities, name =>
            frame.Doubles(name == "year_f_ratio" && !dated ? "f_ratio" : name)
        );
        double[] estimated = frame.Doubles("estimated_ssb_ratio");
        double[] truth = dated ? frame.Doubles("estimate_truth") : columns[0][1..];
        return (trial, replicate, place) =>
        {
            int first = place * months;
            for (int quantity = 0; quantity < columns.Length; quantity++)
                paths[trial][quantity][replicate] = StepMeans(columns[quantity].AsSpan(first, months));
            List<(double, double)> pairs = [];
            for (int row = first; row < first + months - (dated ? 0 : 1); row++)
            {
                if (!double.IsNaN(estimated[row] + truth[row]))
                    pairs.Add((truth[row], estimated[row]));
            }

            estimates[trial][replicate] = [.. pairs];
        };
    }

    private float[] StepMeans(ReadOnlySpan<double> monthly)
    {
        var means = new float[Time.Length];
        for (int step = 0; step < means.Length; step++)
        {
            double sum = 0;
            int count = 0;
            foreach (double value in monthly.Slice(step * MonthsPerStep, MonthsPerStep))
            {
                if (!double.IsNaN(value))
                {
                    sum = sum + value;
                    count = count + 1;
                }
            }

            means[step] = (float)(sum / count);
        }

        return means;
    }
}
