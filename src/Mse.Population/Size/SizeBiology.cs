using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Mse.Population;

/// <summary>One draw of the two-sex size model's biology. Growth matrices are [from * bins + to], and biomass is kg.</summary>
internal sealed record SizeBiology(
    SizeBins Bins,
    double MPerMonth,
    double[] Selectivity,
    double[] Maturity,
    double[] FemaleGrowth,
    double[] MaleGrowth
)
{
    public const double KilogramsPerGram = 0.001;

    /// <summary>sums += factor x values. No lane meets another, so the bits do not depend on the vector's width.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(Span<double> sums, double factor, ReadOnlySpan<double> values)
    {
        int place = 0;
        for (; place + Vector256<double>.Count <= sums.Length; place += Vector256<double>.Count)
            (Vector256.Create<double>(sums[place..]) + factor * Vector256.Create(values[place..])).CopyTo(sums[place..]);
        for (; place < sums.Length; place++)
            sums[place] += factor * values[place];
    }

    /// <summary>Numbers at the start of a month, females then males, when one recruit joins each month.</summary>
    public double[] NumbersPerRecruit(double f)
    {
        // N = (N x survival) G + recruits, solved bin by bin because G is triangular.
        int count = Bins.Count;
        double[] numbers = new double[2 * count];
        numbers[0] = numbers[count] = 0.5;
        for (int from = 0; from < count; from++)
        {
            double survival = Math.Exp(-MPerMonth - f * Selectivity[from]);
            for (int sex = 0; sex < 2; sex++)
            {
                ReadOnlySpan<double> row = (sex == 0 ? FemaleGrowth : MaleGrowth).AsSpan(from * count, count);
                Span<double> ofSex = numbers.AsSpan(sex * count, count);
                double alive = survival * (ofSex[from] /= 1 - survival * row[from]);
                AddScaled(ofSex[(from + 1)..], alive, row[(from + 1)..]);
            }
        }

        return numbers;
    }

    public Equilibrium PerRecruit(double f)
    {
        double[] numbers = NumbersPerRecruit(f);
        double ssb = 0;
        double biomass = 0;
        double exploitable = 0;
        double landed = 0;
        for (int bin = 0; bin < Bins.Count; bin++)
        {
            double weight = Bins.MidWeight[bin] * KilogramsPerGram;
            double both = (numbers[bin] + numbers[Bins.Count + bin]) * weight;
            ssb += numbers[bin] * weight * Maturity[bin];
            biomass += both;
            exploitable += both * Selectivity[bin];
            landed += both * Baranov.CaughtShare(f * Selectivity[bin], MPerMonth);
        }

        return new Equilibrium(ssb, biomass, exploitable, landed, ssb);
    }
}
