namespace Mse.Population;

/// <summary>
/// A stock of recruits and post-recruits, all fully fished. The weights are means, in the sea and in the catch.
/// </summary>
internal readonly record struct CatchSurveyBiology(double MPerYear, double Weight, double CatchWeight)
{
    /// <summary>The SSB of one recruit a year: the year starts with N = 1 / (1 - exp(-Z)).</summary>
    public double SsbPerRecruit(double fPerYear) => Weight / (1 - Math.Exp(-fPerYear - MPerYear));

    /// <summary>
    /// The year that repeats with one recruit a year, when F follows a pattern. SSB is the year's starting biomass.
    /// </summary>
    public Equilibrium PerRecruit(double fPerYear, double[] pattern)
    {
        double ssb = SsbPerRecruit(fPerYear);
        double numbers = ssb / Weight;
        double alive = 0;
        double caught = 0;
        double[] catchPerF = new double[12];
        for (int month = 0; month < 12; month++)
        {
            double f = fPerYear * pattern[month] / 12;
            double landed = numbers * Baranov.CaughtShare(f, MPerYear / 12);
            catchPerF[month] = f > 0 ? landed / f : 0;
            alive += numbers;
            caught += landed;
            numbers *= Math.Exp(-f - MPerYear / 12);
        }

        return new Equilibrium(ssb, alive / 12 * Weight, alive / 12 * CatchWeight, caught / 12 * CatchWeight, ssb)
        {
            CatchPerF = catchPerF,
        };
    }
}
