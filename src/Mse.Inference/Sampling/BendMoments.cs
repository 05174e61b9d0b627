using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Mse.Inference;

/// <summary>
/// One step of Newton's method towards the likeliest <see cref="Bend"/> that a coordinate leads. Given the leader, another
/// coordinate's gradient has a mean of 0, and its product with that coordinate a mean of 1 (Stein's identities). So a surprise
/// that follows the bend's rise shows a curve, and a product that follows its level shows a stretch.
/// </summary>
internal sealed class BendMoments
{
    private readonly FittedNormal normal;
    private readonly double[] centre;
    private readonly int count;
    private readonly double sd;
    private readonly PaddedVector line;

    // The metric takes up the mean of the level, and the mean and straight part of the rise.
    private readonly double meanLevel;
    private readonly double meanRise;
    private readonly double riseSlope;

    // Sums over the visits: of the rise x each surprise, and of the level x each surprise x its distance from the line.
    private readonly PaddedVector byRise;
    private readonly PaddedVector byLevel;
    private double riseSquares;
    private double levelSquares;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public BendMoments(FittedNormal normal, int leader, double[] centre, Visit[] visits)
    {
        this.normal = normal;
        this.centre = centre;
        Leader = leader;
        count = visits.Length;
        double squares = 0;
        foreach (Visit visit in visits)
            squares += (visit.Point[leader] - centre[leader]) * (visit.Point[leader] - centre[leader]);
        sd = Math.Sqrt(squares / count);
        foreach (Visit visit in visits)
        {
            double u = (visit.Point[leader] - centre[leader]) / sd;
            (double level, double rise, _) = Bend.Shape(u);
            meanLevel += level / count;
            meanRise += rise / count;
            riseSlope += rise * u / count;
        }

        double[] withLeader = normal.Covariance[leader];
        line = new PaddedVector(Array.ConvertAll(withLeader, value => value / withLeader[leader] * sd));
        byRise = new PaddedVector(centre.Length);
        byLevel = new PaddedVector(centre.Length);
    }

    public int Leader { get; }

    /// <summary>Takes in one of the visits: its offset from the centre, and its surprise.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(PaddedVector offset, PaddedVector surprise)
    {
        double u = offset.Values[Leader] / sd;
        (double level, double rise, _) = Bend.Shape(u);
        level -= meanLevel;
        rise -= meanRise + riseSlope * u;
        levelSquares += level * level;
        riseSquares += rise * rise;
        Span<Vector512<double>> surprises = surprise.Blocks;
        Span<Vector512<double>> offsets = offset.Blocks;
        Span<Vector512<double>> slopes = line.Blocks;
        Span<Vector512<double>> rises = byRise.Blocks;
        Span<Vector512<double>> levels = byLevel.Blocks;
        for (int at = 0; at < surprises.Length; at++)
        {
            rises[at] += surprises[at] * rise;
            levels[at] += surprises[at] * (offsets[at] - slopes[at] * u) * level;
        }
    }

    /// <summary>About twice the gain in the mean log density of the visits.</summary>
    public double Promise()
    {
        double promise = -Dense.Dot(Curve(), byRise.Values);
        for (int i = 0; i < centre.Length; i++)
            promise += i == Leader ? 0 : byLevel.Values[i] * byLevel.Values[i] / (levelSquares * Information(i, i));
        return promise / count;
    }

    /// <summary>The bends with these shares of the step's curve and stretch.</summary>
    public IEnumerable<Bend> Bends(IEnumerable<(double Curve, double Stretch)> shares)
    {
        double[] curve = Curve();
        double[] stretch = Stretch();
        static double[] Times(double[] values, double share) => Array.ConvertAll(values, value => share * value);
        return shares.Select(share => new Bend(
            Leader,
            sd,
            centre,
            [.. line.Values],
            Times(curve, share.Curve),
            Times(stretch, share.Stretch)
        ));
    }

    // Minus the covariance given the leader, times the surprises' regression on the rise.
    private double[] Curve()
    {
        double ofLeader = Dense.Dot(normal.Covariance[Leader], byRise.Values);
        double[] curve = new double[centre.Length];
        for (int i = 0; i < curve.Length; i++)
            curve[i] = (line.Values[i] / sd * ofLeader - Dense.Dot(normal.Covariance[i], byRise.Values)) / riseSquares;
        curve[Leader] = 0;
        return curve;
    }

    // Zeros if rounding leaves it no solution.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Stretch()
    {
        double[] stretch = new double[centre.Length];
        double[][] information = Dense.Square(centre.Length);
        for (int i = 0; i < centre.Length; i++)
        {
            for (int j = 0; j <= i; j++)
                information[i][j] = Information(i, j);
        }

        if (Dense.Cholesky(information) >= 0)
            return stretch;
        foreach (double[] row in Dense.InvertLower(information))
            Dense.AddScaled(stretch, -Dense.Dot(row, byLevel.Values) / levelSquares, row);
        stretch[Leader] = 0;
        return stretch;
    }

    // Fisher's, for the logs of two coordinates' scales: the identity, plus the precision times the covariance given the leader.
    private double Information(int i, int j)
    {
        double own = i == j ? 1 : 0;
        if (i == Leader || j == Leader)
            return own;
        double[] withLeader = normal.Covariance[Leader];
        return own + normal.Precision[i][j] * (normal.Covariance[i][j] - withLeader[i] * withLeader[j] / withLeader[Leader]);
    }
}
