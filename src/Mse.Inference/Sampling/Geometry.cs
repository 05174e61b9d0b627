namespace Mse.Inference;

/// <summary>A point, and the gradient of the loss there.</summary>
internal readonly record struct Visit(double[] Point, double[] Gradient);

/// <summary>
/// What warm-up learns of a posterior's shape. A chain's position is multiplied by <paramref name="Lower"/>, the Cholesky factor
/// of the metric's covariance, then bent by each bend from the last to the first, and then warped, to give the model's point.
/// </summary>
internal sealed record Geometry(Warp[] Warps, Bend[] Bends, double[][] Lower)
{
    private const int VisitsForShape = 600;

    public TriangularMap Unwhiten { get; } = new(Lower, transposed: false);

    public TriangularMap WhitenGradient { get; } = new(Lower, transposed: true);

    /// <summary>A new metric, with no warps or bends.</summary>
    public Geometry LearnMetric(Visit[] visits) => new([], [], MetricEstimate.Update(Lower, visits).Lower);

    /// <summary>A new metric, with whatever warps and bends bring the posterior nearer a normal.</summary>
    public Geometry LearnShape(Visit[] visits, int[] leaders)
    {
        if (visits.Length < Math.Max(VisitsForShape, 2 * Lower.Length))
            return LearnMetric(visits);
        (Warp[] warps, Visit[] copies, double[][] lower) = LearnWarps(visits);
        Bend[] bends = BendEstimate.Straighten(copies, lower, leaders);
        return new Geometry(warps, bends, bends.Length == 0 ? lower : MetricEstimate.Update(lower, copies).Lower);
    }

    // A warp curves any straight ridge that its coordinate lies on, so the warps may do more harm than good.
    private (Warp[] Warps, Visit[] Copies, double[][] Lower) LearnWarps(Visit[] visits)
    {
        (double[][] lower, double misfit) = MetricEstimate.Update(Lower, visits);
        Warp[] warps = Warp.Fit(visits);
        Visit[] Copies(Warp[] undone) => Array.ConvertAll(visits, visit => Warp.Undo(undone, visit));
        Visit[] warped = Copies(warps);
        if (warps.Length == 0)
            return ([], warped, lower);
        (double[][] warpedLower, double warpedMisfit) = MetricEstimate.Update(Lower, warped);
        return warpedMisfit < misfit ? (warps, warped, warpedLower) : ([], Copies([]), lower);
    }
}
