using Mse.Results;

namespace Mse.Simulation;

/// <summary>One replicate's reference levels under some pressures, through the year.</summary>
/// <param name="Mean">Over the months.</param>
/// <param name="Year">The same, as a forecast needs it.</param>
/// <param name="UnfishedShape">Each calendar month's unfished SSB over its mean. Null where they are alike.</param>
internal sealed record ReferenceCycle(ReferenceLevels Mean, ReferenceYear Year, double[]? UnfishedShape)
{
    public ReferenceLevels In(Month month) =>
        Mean with
        {
            Ssb = Year.SsbIn(month),
            UnfishedSsb = Mean.UnfishedSsb * (UnfishedShape?[month.Number - 1] ?? 1),
        };
}
