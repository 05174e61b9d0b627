namespace Mse.Operating;

/// <summary>Reads the keys of an operating model that belong to its `type`, and declares its parameters.</summary>
internal delegate IStockModel StockReader(Node block, StockContext context);

/// <summary>What a stock's reader may know of the scenario around it.</summary>
internal sealed record StockContext(ParameterTable Parameters, Timeline Timeline, double CatchRateScale)
{
    /// <summary>The fleet's twelve weights, which reference points follow.</summary>
    public double[] FishingPattern { get; init; } = FishingSeason.Even.Pattern;

    /// <summary>Whether the operating model continues a fit.</summary>
    public bool IsFitted { get; init; }
}

/// <summary>A type of stock, as one operating model sets it up. It is shared by all threads, and never changes.</summary>
internal interface IStockModel
{
    /// <summary>The default labels, which the scenario may replace.</summary>
    Units Units { get; }

    /// <summary>The keys under an event's `multiply` that this stock responds to, besides catchability.</summary>
    IReadOnlyList<string> Pressures { get; }

    /// <summary>The choices for `reference.basis` that make sense for this stock.</summary>
    IReadOnlyList<Basis> Bases { get; }

    /// <summary>The highest F a month that the model can take.</summary>
    double MaxF => double.PositiveInfinity;

    /// <summary>
    /// Whether a year's F is its catch over its first biomass, as in this model's assessments, and not the sum of the months' F.
    /// </summary>
    bool FIsHarvestRate => false;

    /// <summary>Whether predators add to its deaths, so that Z is judged as well as F.</summary>
    bool HasPredation => false;

    /// <summary>Null for a stock that is fished as by one fleet.</summary>
    FleetSet? Fleets => null;

    /// <summary>The past that another program's assessment gives it, if it comes from one.</summary>
    StockRecord? Record => null;

    /// <summary>Null for a stock without ages.</summary>
    AgeLayout? Layout => null;

    /// <summary>What a report must say of it, besides its parameters.</summary>
    IEnumerable<Assumption> Assumptions => [];

    /// <summary>Whether an event that multiplies a pressure in a calendar month can reach the stock.</summary>
    bool Feels(string pressure, int monthNumber) => true;

    /// <summary>What a series may measure, besides the three biomasses, catch and catch rate.</summary>
    IReadOnlyList<string> Measures => [];

    /// <summary>Reads the keys that a series needs for one of <see cref="Measures"/>.</summary>
    Measure ReadMeasure(string name, Node series) => throw new NotSupportedException(name);

    /// <summary>Does once all that procedures can share: growth matrices, the starting state and process noise.</summary>
    IStockDraw Condition(Draw draw);

    /// <summary>
    /// A fresh stock for each of these draws, which may repeat.
    /// <see cref="ScalarStocks"/> serves a model without a vector kernel.
    /// </summary>
    IStocks Start(IReadOnlyList<IStockDraw> lanes);
}

/// <summary>One replicate's parameters and process noise. Rates are per month.</summary>
internal interface IStockDraw
{
    /// <summary>F for a unit of effort. NaN if the model has no effort, and then only catch and F can be advised.</summary>
    double Catchability { get; }

    /// <summary>The F of the starting state, at which its catch rate is taken. Zero if there is none.</summary>
    double StartF => 0;

    /// <summary>The deterministic yearly cycle as a function of the mean F, if these pressures lasted.</summary>
    Func<double, Equilibrium> EquilibriumUnder(Pressures pressures);

    /// <summary>Fmsy where it has a closed form. Otherwise it is searched for.</summary>
    double? ExactFMsy(Pressures pressures) => null;

    /// <summary>The mean F that settles at a year's F as this model's assessments give it.</summary>
    double FPerMonth(double assessedFPerYear) => assessedFPerYear / 12;

    /// <summary>What the reference Z adds to the reference F, on the scale of <see cref="StockFlow.NaturalMortality"/>.</summary>
    double NaturalMortalityUnder(Pressures pressures) => 0;

    /// <summary>What a series measures, as a mean over its months, once the stock has settled at an F. NaN if unknown.</summary>
    double SettledMeasure(Series series, double f) => double.NaN;

    /// <summary>
    /// What a series with <see cref="Measure.PastYears"/> measured in a month, from 0, some years before the start.
    /// </summary>
    double PastMeasure(Measure measure, int yearsBack, int month, Span<double> sizes) =>
        throw new NotSupportedException(measure.Name);

    /// <summary>Its usual biology by age, or null if it has no ages.</summary>
    AgeSummary? ByAge() => null;
}

/// <summary>Something that a series measures. A stock may derive from this to keep settings of its own.</summary>
/// <param name="Name">The value of the series' `measures`.</param>
/// <param name="IsFlow">True for what the month just stepped removed, and false for the stock at the start of the coming
/// month.</param>
/// <param name="SizeBins">How many size classes it can be sampled in. Zero if none.</param>
internal record Measure(string Name, bool IsFlow = false, int SizeBins = 0)
{
    /// <summary>Whether it comes from the fleet's catch, of which only the reported share is seen.</summary>
    public bool IsLanded { get; init; } = IsFlow;

    /// <summary>The one fleet that it comes from, in a stock with several.</summary>
    public int? Fleet { get; init; }

    /// <summary>Set where the classes are ages, which then number a history's columns.</summary>
    public int? FirstAge { get; init; }

    /// <summary>Null unless each class has a value of its own.</summary>
    public IClassErrors? Errors { get; init; }

    /// <summary>The years before the start for which it is simulated too.</summary>
    public int PastYears { get; init; }
}
