namespace Mse.Population;

/// <summary>How the fleets mean to take a quota.</summary>
/// <param name="From">The first month that it covers.</param>
/// <param name="Mix">The planned shares of F.</param>
/// <param name="FPerYear">The planned F of them all.</param>
/// <param name="Shares">Of the yearly quota: each fleet's in the first month, then in the second, and on.</param>
/// <param name="Totals">The same for all fleets, by month.</param>
/// <param name="IsMet">False where the stock is not expected to give it.</param>
internal sealed record QuotaPlan(Month From, FleetMix Mix, double FPerYear, double[] Shares, double[] Totals, bool IsMet)
{
    public bool Covers(Month month) => (uint)(month - From) < (uint)Totals.Length;

    /// <summary>A fleet's part of a month's catch.</summary>
    public double PartOf(int fleet, Month month) => Shares[(month - From) * Mix.Shares.Length + fleet] / Totals[month - From];
}
