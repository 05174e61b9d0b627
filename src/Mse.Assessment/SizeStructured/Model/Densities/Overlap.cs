using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics;

namespace Mse.Assessment;

/// <summary>
/// The likelihood of splits that overlapping grades leave partly open. Each is the log of equation 14's integral: the probability
/// that a part lies between two amounts, when it is normal about total x share with variance scale x total x share x (1 - share).
/// </summary>
internal sealed class Overlap
{
    // An edge this many sds beyond the mean, or beyond the other edge, might as well be infinite.
    private const double Far = 12;

    private readonly BinRows least;
    private readonly BinRows most;
    private readonly BinRows totals;
    private readonly BinRows shares;
    private readonly BinRows values;
    private readonly BinRows inShares;
    private readonly BinRows inScales;

    public Overlap(IReadOnlyList<(double Least, double Most, double Total)> splits)
    {
        least = BinRows.Of(splits.Select(split => split.Least).ToArray());
        most = BinRows.Of(splits.Select(split => split.Most).ToArray());
        totals = BinRows.Of(splits.Select(split => split.Total).ToArray());
        shares = new BinRows(1, splits.Count);
        values = new BinRows(1, splits.Count);
        inShares = new BinRows(1, splits.Count);
        inScales = new BinRows(1, splits.Count);
    }

    /// <summary>The expected share of each split, to be set before <see cref="Evaluate"/>.</summary>
    public Span<double> Shares => shares[0];

    /// <summary>One split as last evaluated. Its first slope is in the share.</summary>
    public ScaledTerm this[int split]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(values[0][split], inShares[0][split], inScales[0][split]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(double scale)
    {
        Vector512<double> one = Vector512<double>.One;
        for (int at = 0; at < shares.Vectors(0).Length; at++)
        {
            Vector512<double> share = shares.Vectors(0)[at];
            Vector512<double> total = totals.Vectors(0)[at];
            Vector512<double> spread = share * (one - share);
            Vector512<double> perSd = one / Vector512.Sqrt(total * spread * scale);
            Vector512<double> low = (least.Vectors(0)[at] - total * share) * perSd;
            Vector512<double> high = (most.Vectors(0)[at] - total * share) * perSd;
            Vector512<double> certain =
                Vector512.LessThan(low, Vector512.Create(-Far)) & Vector512.GreaterThan(high, Vector512.Create(Far));

            // By symmetry the nearer edge can be the lower.
            Vector512<double> mirrored = Vector512.LessThan(low + high, Vector512<double>.Zero);
            Vector512<double> near = Vector512.Max(Vector512.ConditionalSelect(mirrored, -high, low), Vector512.Create(-Far));
            Vector512<double> far = Vector512.Min(
                Vector512.ConditionalSelect(mirrored, -low, high),
                Vector512.Max(near, Vector512<double>.Zero) + Vector512.Create(Far)
            );
            Vector512<double> value = LogMass(near, far, out Vector512<double> atNear, out Vector512<double> atFar);
            Vector512<double> inLogVariance = (near * atNear - far * atFar) * 0.5;
            Vector512<double> inMean = Vector512.ConditionalSelect(mirrored, atFar - atNear, atNear - atFar) * perSd;
            Vector512<double> inShare = inMean * total + inLogVariance * (one - share - share) / spread;
            values.Vectors(0)[at] = Vector512.AndNot(value, certain);
            inShares.Vectors(0)[at] = Vector512.AndNot(inShare, certain);
            inScales.Vectors(0)[at] = Vector512.AndNot(inLogVariance / scale, certain);
        }
    }

    // The log of the normal mass between two edges, and the density at each over that mass.
    // Where both lie above the mean the mass may underflow, so it is taken in units of the density at the nearer.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Vector512<double> LogMass(
        Vector512<double> near,
        Vector512<double> far,
        out Vector512<double> atNear,
        out Vector512<double> atFar
    )
    {
        Vector512<double> outside = Vector512.GreaterThan(near, Vector512<double>.Zero);
        Vector512<double> fall = EightLanes.Exp((near - far) * (near + far) * 0.5);
        Vector512<double> nearTail = NormalLanes.MillsRatio(near);
        Vector512<double> farTail = fall * NormalLanes.MillsRatio(far);
        Vector512<double> density = Vector512.ConditionalSelect(outside, Vector512<double>.One, NormalLanes.Density(near));
        Vector512<double> mass = Vector512.ConditionalSelect(
            outside,
            nearTail - farTail,
            Vector512<double>.One - density * (nearTail + farTail)
        );
        atNear = density / mass;
        atFar = atNear * fall;
        Vector512<double> logUnit = outside & (near * near * -0.5 - Vector512.Create(Constants.LogSqrt2Pi));
        return EightLanes.Log(mass) + logUnit;
    }
}
