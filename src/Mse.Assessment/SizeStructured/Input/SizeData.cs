namespace Mse.Assessment;

/// <summary>
/// The size model's data, prepared.
/// Weights of catch are kg of seabob tails, and records count months from <paramref name="First"/>.
/// </summary>
/// <param name="First">The model's first month.</param>
/// <param name="BurnIn">Months before the monthly data, in which the catch only drives the stock.</param>
/// <param name="Catch">The total of each month: zero when closed, and NaN when missing.</param>
internal sealed record SizeData(Month First, int BurnIn, double[] Catch)
{
    public int Months => Catch.Length;

    /// <summary>
    /// The first month with a recruitment deviation.
    /// Before it recruits are on the stock-recruit curve, as in the paper's burn-in.
    /// </summary>
    public int FirstDeviation { get; init; }

    public EffortRecord[] CatchEffort { get; init; } = [];

    public Grading? Grading { get; init; }

    public GradedMonth[] Graded { get; init; } = [];

    public CountRecord[] AverageCounts { get; init; } = [];

    public SizeSample[] Samples { get; init; } = [];

    /// <summary>How bins fall into the classes of samples weighed to the gram, if there are any.</summary>
    public WholeGrams? WholeGrams { get; init; }

    public TripStandardisation? Trips { get; init; }

    /// <summary>What preparation did to the tables, for the report.</summary>
    public IReadOnlyList<Assumption> Notes { get; init; } = [];

    /// <summary>Applies `recruitment.from`, which ends the burn-in and leaves it without deviations.</summary>
    public SizeData WithDeviationsFrom(Node? from)
    {
        if (from is null)
            return this;
        int month = from.Month() - First;
        if (month < 0 || month >= Months)
            throw from.Error($"give a month from {First} to {First + (Months - 1)}, which the total catch covers.");
        return WithDeviationsFrom(month);
    }

    public SizeData WithDeviationsFrom(int month) => this with { BurnIn = month, FirstDeviation = month };

    /// <summary>The data as they stood some months earlier.</summary>
    public SizeData Peel(int peeled)
    {
        int months = Months - peeled;
        return this with
        {
            Catch = Catch[..months],
            CatchEffort = Array.FindAll(CatchEffort, record => record.Month < months),
            Graded = Array.FindAll(Graded, record => record.Month < months),
            AverageCounts = Array.FindAll(AverageCounts, record => record.Month < months),
            Samples = Array.FindAll(Samples, record => record.Month < months),
        };
    }
}

/// <summary>A month's catch by the trips whose effort is known.</summary>
internal readonly record struct EffortRecord(int Month, double Catch, double Effort);

/// <summary>A grade's mean count per pound. <paramref name="Sd"/> is NaN where none was given.</summary>
internal readonly record struct CountRecord(int Month, Grade Grade, double Count, double Sd);

/// <summary>
/// Animals counted in a month, as [group][class]. Classes are the model's bins unless the sample was weighed to the gram.
/// </summary>
internal sealed record SizeSample(int Month, bool ToTheGram, double[][] Counts)
{
    public static IReadOnlyList<string> Groups { get; } = ["mature_females", "males", "immatures"];

    public double Total { get; } = Counts.Sum(group => group.Sum());
}
