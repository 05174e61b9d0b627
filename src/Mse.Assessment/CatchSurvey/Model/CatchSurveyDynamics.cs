namespace Mse.Assessment;

/// <summary>The stock at the start of each year: N = R + P, and next year's P = N exp(-Z). For one thread.</summary>
internal sealed class CatchSurveyDynamics(CatchSurveyData data, CatchSurveyParameters slots)
{
    public double[] Recruits { get; } = new double[data.Years];

    /// <summary>It has one more value, for the survivors at the end of the data.</summary>
    public double[] PostRecruits { get; } = new double[data.Years + 1];

    public double[] F { get; } = new double[data.Years];

    public double[] Z { get; } = new double[data.Years];

    public double[] Survival { get; } = new double[data.Years];

    public double Numbers(int year) => Recruits[year] + PostRecruits[year];

    /// <summary>
    /// <see cref="Baranov"/>'s, from the survival that is already known, which spares each refit an exponential a year.
    /// </summary>
    public double Catch(int year) => F[year] / Z[year] * Numbers(year) * (1 - Survival[year]);

    public double Duration(int year) => year == Z.Length - 1 ? data.LastDuration : 1;

    public CatchSurveyDynamics Run(ReadOnlySpan<double> values)
    {
        values[slots.Recruits.Range].CopyTo(Recruits);
        values[slots.F.Range].CopyTo(F);
        double m = values[slots.M];
        double survivors = PostRecruits[0] = values[slots.InitialPostRecruits];
        for (int year = 0; year < Z.Length; year++)
        {
            Z[year] = F[year] + m * data.MMultipliers[year];
            Survival[year] = Math.Exp(-Z[year] * Duration(year));
            PostRecruits[year + 1] = survivors = (survivors + Recruits[year]) * Survival[year];
        }

        return this;
    }

    /// <summary>Takes a function of the stock, as it was last run, backwards through the years to the parameters.</summary>
    /// <param name="byPostRecruits">Its direct derivative by each P, which becomes the whole derivative.</param>
    /// <param name="byZ">Its direct derivative by each Z.</param>
    /// <param name="gradient">Added to.</param>
    public void Reverse(Span<double> byPostRecruits, ReadOnlySpan<double> byZ, Span<double> gradient)
    {
        double bySurvivors = byPostRecruits[Z.Length];
        double byM = 0;
        for (int year = Z.Length - 1; year >= 0; year--)
        {
            double byNumbers = bySurvivors * Survival[year];
            double byMortality = byZ[year] - bySurvivors * PostRecruits[year + 1] * Duration(year);
            gradient[slots.Recruits.Offset + year] += byNumbers;
            byM += byMortality * data.MMultipliers[year];
            if (year < slots.F.Length)
                gradient[slots.F.Offset + year] += byMortality;
            bySurvivors = byPostRecruits[year] += byNumbers;
        }

        gradient[slots.M] += byM;
        gradient[slots.InitialPostRecruits] += bySurvivors;
    }

    /// <summary>
    /// An index's expected value at one of its points: q x (s R + P) x exp(-Z t), with R or P left out in a paired survey.
    /// </summary>
    public double Expected(ReadOnlySpan<double> values, IndexSettings index, in SurveyPoint point)
    {
        (double ofRecruits, double ofPostRecruits) = slots.Selection(values, index);
        double seen = ofRecruits * Recruits[point.Year] + ofPostRecruits * PostRecruits[point.Year];
        return values[slots.Q.Offset + index.Survey] * seen * Math.Exp(-Z[point.Year] * point.Timing);
    }
}
