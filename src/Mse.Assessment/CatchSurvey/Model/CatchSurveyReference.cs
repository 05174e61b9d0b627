namespace Mse.Assessment;

/// <summary>
/// The `reference:` block: the mean of stated years (by default all that have a catch), or a spawning potential ratio.
/// </summary>
internal sealed class CatchSurveyReference
{
    private const int RecentYears = 5;

    private readonly Location location;
    private readonly int? from;
    private readonly int? to;

    public CatchSurveyReference(Node block)
    {
        location = block.Location;
        if (block.Optional("basis")?.Choice("years", "spr") == "spr")
            Ratio = block["ratio"].Number(new Interval(0, 1, OpenLower: true, OpenUpper: true));
        else
        {
            from = block.Optional("from")?.Integer(1, 9999);
            to = block.Optional("to")?.Integer(1, 9999);
        }
        if (to < from)
            block.Report("'to' comes before 'from'. Swap them.");
    }

    public CatchSurveyReference(StatusBasis basis, Location location)
    {
        this.location = location;
        Ratio = basis.Ratio;
        from = basis.Years?.From;
        to = basis.Years?.To;
    }

    public StatusBasis Basis =>
        (Ratio, from, to) switch
        {
            ({ } ratio, _, _) => StatusBasis.Spr(ratio),
            (_, { } first, { } last) => StatusBasis.MeanOf(first, last),
            (_, _, { } last) => new StatusBasis(Invariant($"mean of its years to {last}")),
            (_, { } first, _) => new StatusBasis(Invariant($"mean of all years from {first}")),
            _ => new StatusBasis("mean of all years so far"),
        };

    /// <summary>Null on the basis of years.</summary>
    public double? Ratio { get; }

    /// <summary>The weight of an animal from now on, in a ratio's reference biomass and in an operating model.</summary>
    public static double RecentWeight(double[] weights) => weights.Where(double.IsFinite).TakeLast(RecentYears).Average();

    /// <summary>The years that are averaged: stocks and F, or under a ratio the recruits.</summary>
    public (int From, int To) Years(CatchSurveyData data)
    {
        int lastWhole = data.LastYear - (data.LastDuration < 1 ? 1 : 0);
        return (from ?? data.FirstYear, Math.Min(to ?? lastWhole, lastWhole));
    }

    /// <summary>Whether the data reach the end of the stated years.</summary>
    public bool IsReached(CatchSurveyData data) =>
        Years(data) is var years && years.From <= years.To && years.To == (to ?? years.To);

    public InputException NotCovered(CatchSurveyData data) =>
        new(
            location,
            "the reference years must lie within the years that have surveys and a whole catch, "
                + Invariant($"which start in {data.FirstYear}. Change 'from' and 'to'.")
        );

    /// <summary>Throws for a reference that more data would not mend.</summary>
    public void Check(CatchSurveyData data, double m)
    {
        if (from < data.FirstYear)
            throw NotCovered(data);
        if (Ratio <= 1 - Math.Exp(-m))
            throw new InputException(
                location,
                "recruits count before they are fished, so at this M no F brings "
                    + Invariant($"the ratio to {1 - Math.Exp(-m):G3} or under. Raise 'ratio'.")
            );
    }

    /// <summary>The reference biomass and F.</summary>
    public (double Biomass, double F) Levels(CatchSurveyData data, CatchSurveyDynamics stock, double m, double[] weights) =>
        Levels(Means(data, stock, weights), m, RecentWeight(weights));

    /// <summary>The same from the means. Biomass per recruit is 1 / (1 - exp(-Z)), so a ratio has a closed form.</summary>
    public (double Biomass, double F) Levels((double Biomass, double F, double Recruits) means, double m, double recentWeight)
    {
        if (Ratio is not { } ratio)
            return (means.Biomass, means.F);
        double dying = (1 - Math.Exp(-m)) / ratio;
        return (means.Recruits / dying * recentWeight, -Math.Log(1 - dying) - m);
    }

    /// <summary>Over the reference years.</summary>
    public (double Biomass, double F, double Recruits) Means(CatchSurveyData data, CatchSurveyDynamics stock, double[] weights)
    {
        (int first, int last) = Years(data);
        double biomass = 0;
        double f = 0;
        double recruits = 0;
        double count = last - first + 1;
        for (int year = first - data.FirstYear; year <= last - data.FirstYear; year++)
        {
            biomass = biomass + stock.Numbers(year) * weights[year];
            f = f + stock.F[year];
            recruits = recruits + stock.Recruits[year];
        }

        return (biomass / count, f / count, recruits / count);
    }
}
