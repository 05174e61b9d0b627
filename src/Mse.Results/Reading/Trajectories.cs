namespace Mse.Results;

/// <summary>
/// The first futures of some trials, as means by month or by year, for charts. A cap on replicates bounds its memory.
/// </summary>
internal sealed class Trajectories
{
    public const int MaxEstimates = 200;
    private const int MaxReplicates = 500;
    private const int FewestReplicates = 20;
    private const int MaxValues = 3_000_000;

    // By quantity, then replicate, then step.
    private readonly Dictionary<Trial, float[][][]> paths;
    private readonly Dictionary<Trial, (double True, double Estimated)[][]> estimates;
    private readonly int months;
    private readonly string[] columnNames;

    public Trajectories(StoredRun run, IReadOnlyCollection<Trial> trials, int monthsPerStep)
    {
        months = run.Study.Months;
        MonthsPerStep = monthsPerStep;
        Time =
        [
            .. Enumerable
                .Range(0, months / MonthsPerStep)
                .Select(step => (run.Study.FirstMonth.Serial + step * MonthsPerStep) / 12.0),
        ];
        Replicates = Math.Min(
            run.Study.Replicates,
            Math.Clamp(MaxValues / Time.Length / trials.Count, FewestReplicates, MaxReplicates)
        );
        columnNames = Array.ConvertAll(Quantities, name => name == "f_ratio" ? YearsFRatio(run.Study) : name);
        paths = trials.ToDictionary(trial => trial, _ => Array.ConvertAll(Quantities, _ => new float[Replicates][]));
        estimates = trials.ToDictionary(trial => trial, _ => new (double, double)[Replicates][]);
        if (run.IsInMemory)
        {
            int monthsPerRow = PathColumns.MonthsPerRow(run.Study);
            run.ForEachFuture(trials, Replicates, PathColumns.Paths, null, frame => OpenPaths(frame, Quantities, monthsPerRow));
            run.ForEachFuture(trials, Replicates, PathColumns.Estimates, null, OpenEstimates);
            return;
        }

        run.ForEachFuture(
            trials,
            Replicates,
            "outcomes",
            name => columnNames.Contains(name) || name is "estimated_ssb_ratio" or "estimate_truth",
            frame => OpenPaths(frame, columnNames, 1) + OpenMonthlyEstimates(frame)
        );
    }

    public static string[] Quantities { get; } = ["ssb_ratio", "f_ratio", "catch", "index", "ssb"];

    public int Replicates { get; }

    public int MonthsPerStep { get; }

    /// <summary>The start of each step, in years.</summary>
    public double[] Time { get; }

    /// <summary>
    /// Estimates of status beside the truth in the month that each was for, from as many of the first futures as a chart can
    /// show.
    /// </summary>
    public (double True, double Estimated)[] Estimates(Trial trial) =>
        [.. estimates[trial].SelectMany(future => future).Take(MaxEstimates)];

    public double[] Future(Trial trial, string quantity, int replicate) =>
        Array.ConvertAll(Paths(trial, quantity)[replicate], value => (double)value);

    /// <summary>Each future's value at a step.</summary>
    public double[] At(Trial trial, string quantity, int step) =>
        Array.ConvertAll(Paths(trial, quantity), path => (double)path[step]);

    /// <summary>Each future's mean over a year of the run, from 0.</summary>
    public double[] YearMeans(Trial trial, string quantity, int year) =>
        Array.ConvertAll(Paths(trial, quantity), path =>
            (double)new ArraySegment<float>(path, year * 12 / MonthsPerStep, 12 / MonthsPerStep).Average()
        );

    /// <summary>The column with a year's F over its reference level. Release 1 stored only each month's.</summary>
    public static string YearsFRatio(StudyDescription study) => study.Scoring == Scoring.Monthly ? "f_ratio" : "year_f_ratio";

    /// <summary>Charts go by the year, unless the run is short.</summary>
    public static int MonthsPerStepOf(StudyDescription study, bool isYearly) => study.Years >= (isYearly ? 3 : 5) ? 12 : 1;

    public static double MeanOfKnown(ReadOnlySpan<double> values)
    {
        double sum = 0;
        int count = 0;
        foreach (double value in values)
        {
            if (!double.IsNaN(value))
            {
                sum += value;
                count++;
            }
        }

        return sum / count;
    }

    private float[][] Paths(Trial trial, string quantity) => paths[trial][Array.IndexOf(Quantities, quantity)];

    private FutureVisitor OpenPaths(Frame frame, string[] names, int monthsPerRow)
    {
        double[][] columns = Array.ConvertAll(names, frame.Doubles);
        int rows = months / monthsPerRow;
        return (trial, replicate, place) =>
        {
            for (int quantity = 0; quantity < columns.Length; quantity++)
                paths[trial][quantity][replicate] = StepMeans(columns[quantity].AsSpan(place * rows, rows));
        };
    }

    private FutureVisitor OpenMonthlyEstimates(Frame frame)
    {
        // Release 1 did not store an estimate's date, which it took to be the next month.
        bool dated = frame.Columns.ContainsKey("estimate_truth");
        double[] estimated = frame.Doubles("estimated_ssb_ratio");
        double[] truth = dated ? frame.Doubles("estimate_truth") : frame.Doubles("ssb_ratio")[1..];
        return (trial, replicate, place) =>
            KeepEstimates(trial, replicate, truth, estimated, Enumerable.Range(place * months, months - (dated ? 0 : 1)));
    }

    private FutureVisitor OpenEstimates(Frame frame)
    {
        ILookup<int, int> rows = frame.Integers("place").Index().ToLookup(row => row.Item, row => row.Index);
        return (trial, replicate, place) =>
            KeepEstimates(trial, replicate, frame.Doubles("true"), frame.Doubles("estimated"), rows[place]);
    }

    private void KeepEstimates(Trial trial, int replicate, double[] truth, double[] estimated, IEnumerable<int> rows) =>
        estimates[trial][replicate] =
            replicate < MaxEstimates
                ? [.. rows.Where(row => !double.IsNaN(estimated[row] + truth[row])).Select(row => (truth[row], estimated[row]))]
                : [];

    private float[] StepMeans(ReadOnlySpan<double> rows)
    {
        var means = new float[Time.Length];
        int rowsPerStep = rows.Length / means.Length;
        for (int step = 0; step < means.Length; step++)
            means[step] = (float)MeanOfKnown(rows.Slice(step * rowsPerStep, rowsPerStep));
        return means;
    }
}
