namespace Mse.Population;

/// <summary>
/// A predator's part of the index in each year, biomass x diet frequency, and how gaps in its diet were filled.
/// </summary>
internal sealed record Predator(string Name, double[] Pressure, DietFill? Fill = null);

/// <summary>
/// The predation pressure index (SAW 58, Appendix C2), for consecutive years. It scales natural mortality:
/// M = base M x the year's index / the index's mean over the base years.
/// </summary>
internal sealed class PredationIndex
{
    private readonly Location location;
    private readonly double baseMean;

    public PredationIndex(
        int firstYear,
        double[] values,
        IReadOnlyList<Predator> predators,
        (int From, int To) baseYears,
        Location location
    )
    {
        FirstYear = firstYear;
        Values = values;
        Predators = predators;
        BaseYears = baseYears;
        this.location = location;
        baseMean = values[(baseYears.From - firstYear)..(baseYears.To - firstYear + 1)].Average();
    }

    public int FirstYear { get; }

    public int LastYear => FirstYear + Values.Length - 1;

    public double[] Values { get; }

    /// <summary>Empty where the index was given ready made.</summary>
    public IReadOnlyList<Predator> Predators { get; }

    public (int From, int To) BaseYears { get; }

    /// <summary>A year's M over the base M.</summary>
    public double Multiplier(int year) =>
        year >= FirstYear && year <= LastYear
            ? Values[year - FirstYear] / baseMean
            : throw new InputException(
                location,
                Invariant(
                    $"the predation index covers {FirstYear} to {LastYear}, and {year} is needed. Add that year to its tables."
                )
            );

    public double[] Multipliers(int firstYear, int count) => [.. Enumerable.Range(firstYear, count).Select(Multiplier)];

    /// <summary>A predator's share of each year's index, averaged over the years.</summary>
    public double Share(Predator predator) => predator.Pressure.Zip(Values, (part, whole) => part / whole).Average();

    public Section Describe()
    {
        double[] years = [.. Enumerable.Range(FirstYear, Values.Length).Select(year => (double)year)];
        Predator[] ranked = [.. Predators.OrderByDescending(Share)];
        Layer[] layers =
        [
            new(Mark.Line, "All predators", years, Multipliers(FirstYear, Values.Length)),
            .. ranked
                .Take(5)
                .Select(
                    (predator, place) =>
                        new Layer(
                            Mark.ThinLine,
                            predator.Name,
                            years,
                            Array.ConvertAll(predator.Pressure, part => part / baseMean),
                            Colour: place + 1
                        )
                ),
            new(Mark.Horizontal, "", [], [1]),
        ];
        var shares = new TextTable(
            "Each predator's share of the index",
            ["Predator", "Share", "Gaps in diet"],
            [
                .. ranked.Select(predator =>
                    new[] { predator.Name, Figures.Percent(Share(predator)), predator.Fill?.ToString() ?? "none filled" }
                ),
            ],
            "A share is the mean of the yearly shares."
        );
        string text =
            "Natural mortality rises and falls with predation pressure. "
            + Invariant($"It equals the base M at the mean pressure of {BaseYears.From} to {BaseYears.To}.");
        return new Section("Predation pressure", text)
        {
            Charts = [new Chart("Predation pressure", "Year", "M / base M", layers)],
            Tables = ranked.Length > 0 ? [shares] : [],
        };
    }
}
