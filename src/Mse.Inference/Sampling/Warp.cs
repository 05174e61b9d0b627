using System.Runtime.CompilerServices;

namespace Mse.Inference;

/// <summary>
/// A change of variable, learnt in warm-up, that pulls in a coordinate's long tail and spreads out its short one. One step size
/// can then serve both the bulk and the tail. It is a rational quadratic spline (Gregory and Delbourgo 1982) from evenly spaced
/// knots to the coordinate's quantiles at the normal's -2 to 2 sd, and is straight beyond them.
/// </summary>
internal sealed class Warp
{
    // A coordinate is warped if the widest gap between those quantiles is this many times the narrowest.
    private const double ClearlySkewed = 2.5;

    private static readonly double[] Levels = [0.02275, 0.15866, 0.5, 0.84134, 0.97725];

    private readonly double[] quantiles;

    // By the place, which counts knots from 0.
    private readonly double[] slopes;
    private readonly double firstKnot;
    private readonly double spacing;

    /// <summary>The five quantiles must rise. The warp leaves the median where it is, and has about a unit slope there.</summary>
    public Warp(int coordinate, double[] quantiles)
    {
        Coordinate = coordinate;
        this.quantiles = quantiles;
        double[] gaps = Gaps(quantiles);
        slopes = [gaps[0], .. gaps.Zip(gaps.Skip(1), (below, above) => Math.Sqrt(below * above)), gaps[^1]];
        spacing = (gaps[1] + gaps[2]) / 2;
        firstKnot = quantiles[2] - 2 * spacing;
    }

    public int Coordinate { get; }

    /// <summary>A warp for each coordinate that is clearly not normal.</summary>
    public static Warp[] Fit(Visit[] visits)
    {
        List<Warp> warps = [];
        var order = new SortOrder(visits.Length);
        double[] sorted = new double[visits.Length];
        for (int coordinate = 0; coordinate < visits[0].Point.Length; coordinate++)
        {
            for (int i = 0; i < sorted.Length; i++)
                sorted[i] = visits[i].Point[coordinate];
            order.Sort(sorted);
            double[] quantiles = Array.ConvertAll(Levels, level => sorted[(int)(level * sorted.Length)]);
            double[] gaps = Gaps(quantiles);
            if (gaps.Min() > 0 && gaps.Max() > ClearlySkewed * gaps.Min())
                warps.Add(new Warp(coordinate, quantiles));
        }

        return [.. warps];
    }

    /// <summary>A visit in the warped coordinates, with the Jacobian's part of the gradient.</summary>
    public static Visit Undo(Warp[] warps, Visit visit)
    {
        double[] point = [.. visit.Point];
        double[] gradient = [.. visit.Gradient];
        foreach (Warp warp in warps)
        {
            int i = warp.Coordinate;
            point[i] = warp.Inverse(point[i]);
            (_, double slope, double logSlopeRate) = warp.At(point[i]);
            gradient[i] = gradient[i] * slope - logSlopeRate;
        }

        return new Visit(point, gradient);
    }

    /// <summary>The value, its derivative, and the derivative of the log of that.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double Value, double Slope, double LogSlopeRate) At(double warped)
    {
        double perSpacing = 1 / spacing;
        double place = (warped - firstKnot) * perSpacing;
        int last = quantiles.Length - 1;
        if (!(place > 0 && place < last))
        {
            int end = place > 0 ? last : 0;
            return (quantiles[end] + slopes[end] * (place - end), slopes[end] * perSpacing, 0);
        }

        int knot = (int)place;
        double after = place - knot;
        double before = 1 - after;
        double gap = quantiles[knot + 1] - quantiles[knot];
        double low = slopes[knot];
        double high = slopes[knot + 1];
        double bow = low + high - 2 * gap;
        double ratio = gap / (gap + bow * after * before);
        double blend = high * after * after + 2 * gap * after * before + low * before * before;
        double blendSlope = 2 * (high * after + gap * (before - after) - low * before);
        return (
            quantiles[knot] + ratio * after * (gap * after + low * before),
            ratio * ratio * blend * perSpacing,
            (blendSlope / blend - 2 * bow * (before - after) * ratio / gap) * perSpacing
        );
    }

    public double Inverse(double value)
    {
        int knot = Array.FindLastIndex(quantiles, quantile => quantile <= value);
        if (knot < 0 || knot == quantiles.Length - 1)
        {
            int end = Math.Max(knot, 0);
            return firstKnot + spacing * (end + (value - quantiles[end]) / slopes[end]);
        }

        // The root of a quadratic, in the form that does not cancel.
        double gap = quantiles[knot + 1] - quantiles[knot];
        double rise = value - quantiles[knot];
        double linear = gap * slopes[knot] - rise * (slopes[knot] + slopes[knot + 1] - 2 * gap);
        double square = gap * gap - linear;
        return firstKnot + spacing * (knot + 2 * gap * rise / (linear + Math.Sqrt(linear * linear + 4 * square * gap * rise)));
    }

    private static double[] Gaps(double[] quantiles) => [.. quantiles.Zip(quantiles.Skip(1), (low, high) => high - low)];
}
