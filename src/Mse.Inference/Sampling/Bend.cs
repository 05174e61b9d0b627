using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Mse.Inference;

/// <summary>
/// A change of variable, learnt in warm-up, in which one coordinate moves and stretches all the others. That straightens a curved
/// ridge and opens a funnel. With u the leading coordinate in sds from its centre, each other one is its centre + line x u +
/// curve x rise(u) + exp(stretch x level(u)) x its distance from that line.
/// </summary>
internal sealed class Bend(int leader, double sd, double[] centre, double[] line, double[] curve, double[] stretch)
{
    // In sds of the leader: where the level begins to flatten.
    private const double Reach = 1.5;

    private readonly PaddedVector centres = new(centre);
    private readonly PaddedVector lines = new(line);
    private readonly PaddedVector curves = new(curve);
    private readonly PaddedVector stretches = new(stretch);
    private readonly double middle = centre[leader];
    private readonly double inverseSd = 1 / sd;
    private readonly double totalStretch = stretch.Sum();

    /// <summary>
    /// The level is u and the rise is u² / 2 near the centre. Far from it, where nothing was learnt, the level is constant and
    /// the rise is straight. The level is also the slope of the rise.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (double Level, double Rise, double LevelSlope) Shape(double u)
    {
        double root = Math.Sqrt(1 + u * u * (1 / (Reach * Reach)));
        double inverse = 1 / root;
        return (u * inverse, Reach * Reach * (root - 1), inverse * inverse * inverse);
    }

    /// <summary>Bends a point in place, and returns the log of the Jacobian.</summary>
    public double Apply(PaddedVector point, Trace trace) => Move(point, trace, back: false);

    /// <summary>The inverse of <see cref="Apply"/>, which leaves the same trace.</summary>
    public void Undo(PaddedVector point, Trace trace) => Move(point, trace, back: true);

    /// <summary>Turns the gradient by the bent point into that by the straight one, with the Jacobian's part.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reverse(PaddedVector gradient, Trace trace)
    {
        Span<Vector512<double>> slopes = gradient.Blocks;
        Span<Vector512<double>> factors = trace.Factors.Blocks;
        Span<Vector512<double>> byLeader = trace.ByLeader.Blocks;
        Vector512<double> sum = default;
        for (int at = 0; at < slopes.Length; at++)
        {
            sum = Vector512.FusedMultiplyAdd(slopes[at], byLeader[at], sum);
            slopes[at] *= factors[at];
        }

        gradient.Values[leader] += (EightLanes.Sum(sum) - trace.LogJacobianSlope) * inverseSd;
    }

    /// <summary>Straightens a point, and the gradient there with the Jacobian's part.</summary>
    public void Undo(PaddedVector point, PaddedVector gradient, Trace trace)
    {
        Undo(point, trace);
        Reverse(gradient, trace);
    }

    /// <summary>The same for some visits, in place.</summary>
    public void Undo(Visit[] visits)
    {
        int size = centres.Values.Length;
        var trace = new Trace(size);
        var point = new PaddedVector(size);
        var gradient = new PaddedVector(size);
        foreach (Visit visit in visits)
        {
            visit.Point.CopyTo(point.Values);
            visit.Gradient.CopyTo(gradient.Values);
            Undo(point, gradient, trace);
            point.Values.CopyTo(visit.Point);
            gradient.Values.CopyTo(visit.Gradient);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Move(PaddedVector point, Trace trace, bool back)
    {
        double u = (point.Values[leader] - middle) * inverseSd;
        (double level, double rise, double levelSlope) = Shape(u);
        Span<Vector512<double>> values = point.Blocks;
        Span<Vector512<double>> centre = centres.Blocks;
        Span<Vector512<double>> line = lines.Blocks;
        Span<Vector512<double>> curve = curves.Blocks;
        Span<Vector512<double>> stretch = stretches.Blocks;
        Span<Vector512<double>> factors = trace.Factors.Blocks;
        Span<Vector512<double>> byLeader = trace.ByLeader.Blocks;
        for (int at = 0; at < values.Length; at++)
        {
            Vector512<double> factor = EightLanes.Exp(stretch[at] * level);
            Vector512<double> growth = factor - Vector512<double>.One;
            Vector512<double> distance = values[at] - centre[at] - line[at] * u;
            if (back)
                distance = (distance - curve[at] * rise) / factor;
            Vector512<double> shift = growth * distance + curve[at] * rise;
            values[at] += back ? -shift : shift;
            factors[at] = factor;
            byLeader[at] = stretch[at] * levelSlope * factor * distance - growth * line[at] + curve[at] * level;
        }

        trace.LogJacobianSlope = totalStretch * levelSlope;
        return totalStretch * level;
    }

    /// <summary>The derivatives at the point last bent. For one thread.</summary>
    public sealed class Trace(int size)
    {
        public PaddedVector Factors { get; } = new(size);

        public PaddedVector ByLeader { get; } = new(size);

        public double LogJacobianSlope { get; set; }
    }
}
