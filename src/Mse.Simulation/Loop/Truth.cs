using Mse.Operating;

namespace Mse.Simulation;

/// <summary>
/// What a faultless assessment knows: the true stock just after the last month whose catch is released.
/// Before any is, that is the starting stock. Months count along the timeline.
/// </summary>
internal sealed class Truth(OperatingDynamics dynamics, Replicate replicate, IStocks stocks, int lane)
{
    // The longest lag. Errors start this early for every procedure, so that all meet the same ones.
    private const int MonthsBeforeStart = 120;

    private readonly Timeline timeline = dynamics.Timeline;
    private readonly IExpectedStock starting = stocks.Expect(lane, 0);
    private readonly Queue<IExpectedStock> kept = [];

    // Summed by calendar year, from the timeline's first.
    private readonly double[] yearlyF = new double[dynamics.Timeline.Months / 12 + 2];
    private double[]? correlated;

    /// <summary>The month after which the decision at hand is made.</summary>
    public int Deciding { get; set; }

    /// <summary>Keeps the stock that a month has left, for the decision that its catch will be released in time for.</summary>
    public void Keep(int month) => kept.Enqueue(stocks.Expect(lane, month + 1));

    public void NoteF(int month, double f) => yearlyF[(timeline.Start + month).Year - timeline.Start.Year] += f;

    /// <summary>A standard normal that belongs to the calendar month, whatever the procedure's schedule.</summary>
    public double Noise(double yearlyCorrelation)
    {
        RandomStream random = replicate.Future.Draw.Stream("shortcut");
        Month coming = timeline.Start + (Deciding + 1);
        if (yearlyCorrelation == 0)
            return random.Normal(coming.Serial);
        Month first = timeline.RunStart - MonthsBeforeStart;
        correlated ??= random.MonthlyNormals(first, timeline.Start + timeline.Months - first + 1, yearlyCorrelation);
        return correlated[coming - first];
    }

    /// <summary>Call it once for each decision.</summary>
    public AssessedStock Assess()
    {
        int month = Math.Max(0, Deciding + 1 - dynamics.Observation.Delay);
        IExpectedStock stock = month == 0 ? starting.Copy() : kept.Dequeue();
        int latest = Math.Max(0, month - 1);
        ReferenceYear reference = replicate.ReferenceYearIn(latest) with { CatchPerF = replicate.Usual.Year.CatchPerF };
        Future future = replicate.Future;
        var lastYear = new Month(stock.Month.Year - 1, 1);
        double statusQuo = dynamics.Interim is { IsStatusQuo: true } interim
            ? interim.StatusQuoFPerYear(future) / 12
            : future.Stock.StartF;
        return new AssessedStock(
            new DatedStatus(stock.Month, stock.Ssb / reference.SsbIn(stock.Month)),
            stock,
            reference,
            statusQuo
        )
        {
            Catchability = future.Fleet.Catchability * future.Fleet.Efficiency[latest],
            LastYearF = lastYear - timeline.Start < 0 ? null : yearlyF[lastYear.Year - timeline.Start.Year] / 12,
        };
    }
}
