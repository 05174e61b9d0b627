namespace Mse.Inference;

/// <summary>
/// Moves a point from an optimum by triangular steps, refitting the later coordinates after each.
/// On a curved ridge, such as that of r against K, it stays on the crest where a straight step would fall off. For one thread.
/// </summary>
internal sealed class RidgeWalk(IObjective objective, double[][] steps, double[] point) : IObjective
{
    // A refit must not wander off to another valley, so no coordinate goes beyond this many of its standard errors.
    private const double Reach = 6;

    private readonly double[] optimum = [.. point];
    private readonly double[] reach =
    [
        .. point.Select((_, coordinate) => Reach * Math.Sqrt(steps.Sum(step => step[coordinate] * step[coordinate]))),
    ];
    private readonly double[] trial = new double[point.Length];
    private readonly double[] wholeGradient = new double[point.Length];
    private readonly double[] origin = [.. point];
    private double loss = objective.Evaluate(point, new double[point.Length]);
    private int firstLater;

    /// <summary>The steps still to come, in whose terms the refit has a Hessian near the identity.</summary>
    public int Dimension => steps.Length - firstLater;

    /// <summary>
    /// Takes a step of so many standard errors.
    /// False if the objective rose far more than a normal's would, so that it was shortened.
    /// </summary>
    public bool Take(int step, double deviate)
    {
        const int MostTries = 12;
        const double Shortening = 0.7;
        firstLater = step + 1;
        double allowed = loss + deviate * deviate + 1;
        for (int tries = 0; tries < MostTries; tries++)
        {
            point.CopyTo(origin, 0);
            Dense.AddScaled(origin, deviate * Math.Pow(Shortening, tries), steps[step]);
            var search = new QuasiNewton(this, new double[Dimension]);
            if (double.IsFinite(search.Loss))
                search.Descend(Dense.Square(Dimension, 1), 1e-4, 200, CancellationToken.None);
            if (!(search.Loss <= allowed))
                continue;
            Place(search.Point, point);
            loss = search.Loss;
            return tries == 0;
        }

        return false;
    }

    double IObjective.Evaluate(ReadOnlySpan<double> later, Span<double> gradient)
    {
        Place(later, trial);
        for (int coordinate = 0; coordinate < trial.Length; coordinate++)
        {
            if (Math.Abs(trial[coordinate] - optimum[coordinate]) > reach[coordinate])
                return double.PositiveInfinity;
        }

        double found = objective.Evaluate(trial, wholeGradient);
        for (int step = 0; step < later.Length; step++)
            gradient[step] = Dense.Dot(wholeGradient, steps[firstLater + step]);
        return found;
    }

    private void Place(ReadOnlySpan<double> later, double[] into)
    {
        origin.CopyTo(into, 0);
        for (int step = 0; step < later.Length; step++)
            Dense.AddScaled(into, later[step], steps[firstLater + step]);
    }
}
