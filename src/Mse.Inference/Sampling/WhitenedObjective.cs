using System.Runtime.CompilerServices;

namespace Mse.Inference;

/// <summary>An objective in the coordinates of a <see cref="Geometry"/>, with their Jacobian. For one thread.</summary>
internal sealed class WhitenedObjective(IObjective inner, Geometry geometry)
{
    private readonly PaddedVector point = new(inner.Dimension);
    private readonly PaddedVector slopes = new(inner.Dimension);
    private readonly PaddedVector plainSlopes = new(inner.Dimension);
    private readonly Bend.Trace[] traces = [.. geometry.Bends.Select(_ => new Bend.Trace(inner.Dimension))];
    private readonly (double Slope, double LogSlopeRate)[] warpSlopes = new (double, double)[geometry.Warps.Length];

    /// <summary>The last evaluation, in the model's coordinates.</summary>
    public Visit LastVisit => new([.. point.Values], [.. plainSlopes.Values]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Evaluate(PaddedVector position, PaddedVector gradient)
    {
        double logJacobian = Enter(position);
        double loss = inner.Evaluate(point.Values, plainSlopes.Values);
        slopes.CopyFrom(plainSlopes);
        Warp[] warps = geometry.Warps;
        Span<double> byPoint = slopes.Values;
        for (int i = 0; i < warps.Length; i++)
            byPoint[warps[i].Coordinate] = byPoint[warps[i].Coordinate] * warpSlopes[i].Slope - warpSlopes[i].LogSlopeRate;
        for (int i = 0; i < traces.Length; i++)
            geometry.Bends[i].Reverse(slopes, traces[i]);
        geometry.WhitenGradient.Multiply(slopes, gradient);
        return loss - logJacobian;
    }

    /// <summary>The model's point.</summary>
    public double[] PointAt(PaddedVector position)
    {
        Enter(position);
        return [.. point.Values];
    }

    /// <summary>The inverse of <see cref="PointAt"/>.</summary>
    public void Whiten(double[] plain, Span<double> position)
    {
        Span<double> values = point.Values;
        plain.CopyTo(values);
        foreach (Warp warp in geometry.Warps)
            values[warp.Coordinate] = warp.Inverse(values[warp.Coordinate]);
        for (int i = 0; i < traces.Length; i++)
            geometry.Bends[i].Undo(point, traces[i]);
        for (int i = 0; i < values.Length; i++)
            position[i] = (values[i] - Dense.Dot(position[..i], geometry.Lower[i])) / geometry.Lower[i][i];
    }

    // Sets the point, and returns the log of the Jacobian.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Enter(PaddedVector position)
    {
        geometry.Unwhiten.Multiply(position, point);
        double logJacobian = 0;
        for (int i = traces.Length - 1; i >= 0; i--)
            logJacobian += geometry.Bends[i].Apply(point, traces[i]);
        Warp[] warps = geometry.Warps;
        Span<double> values = point.Values;
        double jacobian = 1;
        for (int i = 0; i < warps.Length; i++)
        {
            (double value, double slope, double logSlopeRate) = warps[i].At(values[warps[i].Coordinate]);
            values[warps[i].Coordinate] = value;
            warpSlopes[i] = (slope, logSlopeRate);
            jacobian *= slope;
        }

        return logJacobian + Math.Log(jacobian);
    }
}
