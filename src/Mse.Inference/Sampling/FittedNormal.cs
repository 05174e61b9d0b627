using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Mse.Inference;

/// <summary>
/// A normal with a metric's covariance, centred on whatever visits it is shown. A visit's surprise is its gradient less this
/// normal's. That is zero throughout a normal posterior, so few visits show a small departure from one clearly. For one thread.
/// </summary>
internal sealed class FittedNormal
{
    private readonly TriangularMap whiten;
    private readonly TriangularMap whitenGradient;
    private readonly TriangularMap unwhitenGradient;
    private readonly PaddedVector point;
    private readonly PaddedVector gradient;
    private readonly PaddedVector position;
    private readonly PaddedVector whitened;

    public FittedNormal(double[][] lower)
    {
        int size = lower.Length;
        double[][] inverse = Dense.InvertLower(lower);
        whiten = new TriangularMap(inverse, transposed: false);
        whitenGradient = new TriangularMap(lower, transposed: true);
        unwhitenGradient = new TriangularMap(inverse, transposed: true);
        Covariance = new TriangularMap(lower, transposed: false).MultiplyEach(lower);
        Precision = unwhitenGradient.Sandwich(Dense.Square(size, 1));
        point = new PaddedVector(size);
        gradient = new PaddedVector(size);
        position = new PaddedVector(size);
        whitened = new PaddedVector(size);
    }

    public double[][] Covariance { get; }

    public double[][] Precision { get; }

    /// <summary>Fisher's divergence, which is the summed variance of the whitened surprises, with any bend undone.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Divergence(Visit[] visits, Bend? bend = null)
    {
        double[] centre = Scatter.Mean(visits.Select(visit => visit.Point));
        var trace = new Bend.Trace(centre.Length);
        double[] mean = new double[centre.Length];
        double squares = 0;
        foreach (Visit visit in visits)
        {
            visit.Point.CopyTo(point.Values);
            visit.Gradient.CopyTo(gradient.Values);
            bend?.Undo(point, gradient, trace);
            WhitenSurprise(centre);
            Dense.AddScaled(mean, 1.0 / visits.Length, whitened.Values);
            squares += Dense.Dot(whitened.Values, whitened.Values);
        }

        return squares / visits.Length - Dense.Dot(mean, mean);
    }

    /// <summary>What the visits show of the bend that each of these coordinates could lead.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public BendMoments[] Survey(Visit[] visits, IEnumerable<int> leaders)
    {
        double[] centre = Scatter.Mean(visits.Select(visit => visit.Point));
        double[] meanGradient = Scatter.Mean(visits.Select(visit => visit.Gradient));
        BendMoments[] all = [.. leaders.Select(leader => new BendMoments(this, leader, centre, visits))];
        foreach (Visit visit in visits)
        {
            visit.Point.CopyTo(point.Values);
            visit.Gradient.CopyTo(gradient.Values);
            Dense.AddScaled(gradient.Values, -1, meanGradient);
            WhitenSurprise(centre);
            unwhitenGradient.Multiply(whitened, gradient);
            foreach (BendMoments moments in all)
                moments.Add(point, gradient);
        }

        return all;
    }

    // Leaves the point as its offset from the centre.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WhitenSurprise(double[] centre)
    {
        Dense.AddScaled(point.Values, -1, centre);
        whiten.Multiply(point, position);
        whitenGradient.Multiply(gradient, whitened);
        Span<Vector512<double>> surprise = whitened.Blocks;
        for (int at = 0; at < surprise.Length; at++)
            surprise[at] -= position.Blocks[at];
    }
}
