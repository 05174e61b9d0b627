namespace Mse.Population;

/// <summary>A stock of recruits and post-recruits, all fully fished. The weights are means, in the sea and in the catch.</summary>
internal readonly record struct CatchSurveyBiology(double MPerYear, double Weight, double CatchWeight)
{
    /// <summary>
    /// The equilibrium for one recruit a year: N = 1 / (1 - exp(-Z)) at the start of the year. SSB is that year's starting biomass,
    /// the other biomasses are means over the starts of its months, and catch is a twelfth of the year's.
    /// </summary>
    public Equilibrium PerRecruit(double fPerYear)
    {
        double z = fPerYear + MPerYear, start = 1 / (1 - Math.Exp(-z)), mean = 1 / (12 * (1 - Math.Exp(-z / 12)));
        return new Equilibrium(start * Weight, mean * Weight, mean * CatchWeight, fPerYear / z * CatchWeight / 12, start * Weight);
    }
}
