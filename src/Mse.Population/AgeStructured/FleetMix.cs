using System.Runtime.CompilerServices;

namespace Mse.Population;

/// <summary>How the stock's F is shared: in a month, a fleet's F is the stock's x its share x its activity.</summary>
/// <param name="Shares">Of a year's F, by fleet. They add up to 1.</param>
/// <param name="Activity">[month][fleet]: the fleet's own season over that of all fleets together.</param>
internal sealed record FleetMix(double[] Shares, double[][] Activity)
{
    /// <param name="shares">By fleet, in any unit.</param>
    /// <param name="seasons">[fleet][month], each with a mean of 1.</param>
    /// <param name="pattern">The stock's F by month, with a mean of 1.</param>
    public static FleetMix Of(double[] shares, double[][] seasons, double[] pattern)
    {
        double[] together = Pattern(shares, seasons);
        double[][] relative = [.. seasons.Select(season => season.Over(together))];
        double[] overYear = [.. relative.Select(activity => activity.Times(pattern).Average())];
        double[] yearly = shares.Times(overYear).Times(1 / shares.Sum());
        double[] In(int month) =>
            [.. relative.Select((activity, fleet) => overYear[fleet] > 0 ? activity[month] / overYear[fleet] : 0)];
        return new FleetMix(yearly, [.. Enumerable.Range(0, 12).Select(In)]);
    }

    /// <summary>All fleets' F by month, with a mean of 1.</summary>
    public static double[] Pattern(double[] shares, double[][] seasons) =>
        [
            .. Enumerable
                .Range(0, 12)
                .Select(month => shares.Select((share, fleet) => share * seasons[fleet][month]).Sum() / shares.Sum()),
        ];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Spread(int month, double f, Span<double> fleetF)
    {
        double[] activity = Activity[month];
        for (int fleet = 0; fleet < fleetF.Length; fleet++)
            fleetF[fleet] = f * Shares[fleet] * activity[fleet];
    }
}
