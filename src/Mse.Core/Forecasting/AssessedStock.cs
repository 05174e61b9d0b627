namespace Mse.Core;

/// <summary>Spawning biomass over its reference level, at the start of a month.</summary>
internal readonly record struct DatedStatus(Month Month, double SsbRatio);

/// <summary>
/// The year that repeats at the reference F. Arrays are by calendar month, and null where the months are alike.
/// </summary>
/// <param name="F">The mean F a month.</param>
/// <param name="Ssb">The mean over the months.</param>
/// <param name="SsbShape">Each month's SSB over that mean.</param>
/// <param name="CatchPerF">What a unit of F catches in each month.
/// Null also where the timing of the catch does not matter.</param>
internal sealed record ReferenceYear(double F, double Ssb, double[]? SsbShape = null, double[]? CatchPerF = null)
{
    public double SsbIn(Month month) => Ssb * (SsbShape?[month.Number - 1] ?? 1);
}

/// <summary>What an assessment hands to a <see cref="Forecast"/>.</summary>
/// <param name="Status">The estimate itself, at its own date.</param>
/// <param name="Stock">The stock where the fit ends.</param>
/// <param name="Reference">What it is judged against.</param>
/// <param name="RecentF">The mean F a month in the last year of the fit, which is the status quo.</param>
internal sealed record AssessedStock(DatedStatus Status, IExpectedStock Stock, ReferenceYear Reference, double RecentF)
{
    /// <summary>
    /// The assessment takes the stock, its status and its yield to be this many times those of <see cref="Stock"/>.
    /// </summary>
    public double Scale { get; init; } = 1;

    /// <summary>The mean F a month of the last whole calendar year, where <see cref="RecentF"/> is an earlier one's.</summary>
    public double? LastYearF { get; init; }

    /// <summary>F for a unit of effort. If it is null, the recent F over the recent effort stands in.</summary>
    public double? Catchability { get; init; }
}
