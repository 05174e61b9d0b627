using MathNet.Numerics;

namespace Mse.Population;

/// <summary>The straight line that filled the gaps in one predator's yearly diet.</summary>
internal sealed record DietFill(string Covariate, int Gaps, double Intercept, double Slope, double RSquared)
{
    public const int LeastYears = 3;

    /// <summary>
    /// Regresses the known frequencies on a covariate and writes the line, kept within 0 and 1, into the gaps.
    /// Null if a gap has no covariate, or too few different years have both.
    /// </summary>
    public static DietFill? Apply(double[] frequencies, double[] covariate, string name)
    {
        int[] gaps = [.. Enumerable.Range(0, frequencies.Length).Where(year => double.IsNaN(frequencies[year]))];
        int[] known =
        [
            .. Enumerable.Range(0, frequencies.Length).Where(year => !double.IsNaN(frequencies[year] + covariate[year])),
        ];
        double[] x = Array.ConvertAll(known, year => covariate[year]);
        double[] y = Array.ConvertAll(known, year => frequencies[year]);
        if (known.Length < LeastYears || x.Min() == x.Max() || gaps.Any(year => double.IsNaN(covariate[year])))
            return null;
        (double intercept, double slope) = Fit.Line(x, y);
        foreach (int year in gaps)
            frequencies[year] = Math.Clamp(intercept + slope * covariate[year], 0, 1);
        return new DietFill(name, gaps.Length, intercept, slope, GoodnessOfFit.RSquared(x, y));
    }

    public override string ToString() => Invariant($"{Gaps} filled from {Covariate} (R² {Figures.Number(RSquared, 2)})");
}
