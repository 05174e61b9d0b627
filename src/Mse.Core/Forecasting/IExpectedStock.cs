namespace Mse.Core;

/// <summary>
/// A stock that moves month by month as its model expects: with mean recruits and growth, and no noise. F is per month.
/// </summary>
internal interface IExpectedStock
{
    /// <summary>The month at whose start it stands.</summary>
    Month Month { get; }

    double Ssb { get; }

    /// <summary>Steps until <see cref="Ssb"/> is that of the next spawning. Zero where it is always up to date.</summary>
    int MonthsToSpawning => 0;

    /// <summary>See <see cref="Estimate.MPerYear"/>.</summary>
    double? MPerYear => null;

    /// <summary>Set where a year's F is its catch over its first biomass. <see cref="Ssb"/> is then the whole biomass.</summary>
    double? JanuaryBiomass => null;

    /// <summary>
    /// In such a model, the catch a year at an F a year, given the share of the calendar year's catch that comes before this
    /// month.
    /// In any other it is null, and F acts month by month.
    /// </summary>
    double? YearsCatch(double fPerYear, double shareBefore) => null;

    /// <summary>The catch that <see cref="Step"/> would give. It changes nothing.</summary>
    double CatchAt(double f);

    /// <summary>Moves on by a month, and returns the catch.</summary>
    double Step(double f);

    IExpectedStock Copy();

    /// <summary>
    /// Where fleets have their own shares of a quota, plans the coming months so that each takes its own, and returns what
    /// <see cref="QuotaSplit.Of"/> does. Null for any other stock. The stock is not stepped.
    /// </summary>
    double[]? Allocate(double[] effortShares, double quota, double maxF) => null;
}
