namespace Mse.Results;

/// <summary>What <see cref="Trajectories"/> takes from the monthly outcomes, for a run that is held in memory.</summary>
internal sealed class PathColumns(StudyDescription study, Batch batch)
{
    public const string Paths = "paths";
    public const string Estimates = "estimates";

    private readonly int monthsPerRow = MonthsPerRow(study);
    private readonly double[][] columns = Array.ConvertAll(Trajectories.Quantities, _ =>
        new double[batch.Procedures * batch.Replicates * study.Months / MonthsPerRow(study)]
    );
    private readonly double[] monthly = new double[study.Months];
    private readonly List<(int Place, double True, double Estimated)> estimates = [];

    /// <summary>Only a short run is ever drawn by the month.</summary>
    public static int MonthsPerRow(StudyDescription study) => Trajectories.MonthsPerStepOf(study, isYearly: false);

    public void Record(Trace trace)
    {
        int place = batch.PlaceOf(trace);
        int rows = monthly.Length / monthsPerRow;
        foreach ((string quantity, double[] column) in Trajectories.Quantities.Zip(columns))
        {
            Fill(quantity, trace);
            for (int row = 0; row < rows; row++)
                column[place * rows + row] = Trajectories.MeanOfKnown(monthly.AsSpan(row * monthsPerRow, monthsPerRow));
        }

        foreach (EstimateRecord estimate in trace.Replicate < Trajectories.MaxEstimates ? trace.Estimates : [])
            estimates.Add((place, estimate.TrueSsbRatio, estimate.Own.SsbRatio));
    }

    public void AddTo(Dictionary<string, Frame> parts)
    {
        parts[Paths] = new Frame(columns[0].Length);
        foreach ((string quantity, double[] column) in Trajectories.Quantities.Zip(columns))
            parts[Paths].Add(quantity, column);
        parts[Estimates] = new Frame(estimates.Count)
            .Add("place", [.. estimates.Select(estimate => estimate.Place)])
            .Add("true", [.. estimates.Select(estimate => estimate.True)])
            .Add("estimated", [.. estimates.Select(estimate => estimate.Estimated)]);
    }

    private void Fill(string quantity, Trace trace)
    {
        if (quantity == "f_ratio")
        {
            for (int year = 0; year < study.Years; year++)
                monthly.AsSpan(12 * year, 12).Fill(trace.Years[year].FRatio);
            return;
        }

        Func<int, double> of = quantity switch
        {
            "ssb_ratio" => month => trace.Months[month].Ssb / trace.Reference[month].Ssb,
            "catch" => month => trace.Months[month].Catch,
            "index" => month => trace.Months[month].Index,
            _ => month => trace.Months[month].Ssb,
        };
        for (int month = 0; month < monthly.Length; month++)
            monthly[month] = of(month);
    }
}
