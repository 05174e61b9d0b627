using System.Runtime.CompilerServices;

namespace Mse.Inference;

/// <summary>
/// BFGS with a Wolfe line search (Nocedal and Wright 2006, chapters 3 and 6). It moves the point that it is given.
/// </summary>
internal sealed class QuasiNewton
{
    // No coordinate moves further in one step, so that a transform is not thrown to where its gradient vanishes.
    private const double LongestStep = 2;

    private readonly IObjective objective;
    private readonly double[] direction;
    private readonly double[] trial;
    private readonly double[] trialGradient;
    private readonly double[] change;
    private readonly double[] product;

    public QuasiNewton(IObjective objective, double[] point)
    {
        this.objective = objective;
        Point = point;
        double[] New() => new double[point.Length];
        Gradient = New();
        direction = New();
        trial = New();
        trialGradient = New();
        change = New();
        product = New();
        Loss = Evaluate(point, Gradient);
    }

    public double[] Point { get; }

    public double[] Gradient { get; }

    /// <summary>Infinite if the start was rejected.</summary>
    public double Loss { get; private set; }

    public int Evaluations { get; private set; }

    /// <summary>Whether the objective was last evaluated at <see cref="Point"/>.</summary>
    public bool StandsAtLastTrial { get; private set; }

    public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
    {
        Evaluations++;
        StandsAtLastTrial = point.SequenceEqual(Point);
        double loss = objective.Evaluate(point, gradient);
        return double.IsFinite(loss) && double.IsFinite(Dense.Dot(gradient, gradient)) ? loss : double.PositiveInfinity;
    }

    /// <summary>
    /// Steps until twice the gain that is left seems under the tolerance, or no step helps. Returns the steps taken.
    /// </summary>
    /// <param name="inverse">An inverse Hessian to start from and update, or null.</param>
    /// <param name="tolerance">In units of the objective.</param>
    /// <param name="maxSteps">The most steps to take.</param>
    /// <param name="cancellation">Checked at each step.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Descend(double[][]? inverse, double tolerance, int maxSteps, CancellationToken cancellation)
    {
        bool guessed = inverse is null;
        inverse ??= Dense.Square(Point.Length, 1);
        for (int step = 0; step < maxSteps; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int i = 0; i < Point.Length; i++)
                direction[i] = -Dense.Dot(Gradient, inverse[i]);
            double slope = Dense.Dot(Gradient, direction);
            if (!(-slope > tolerance))
                return step;
            (double length, double loss) = Search(slope, guessed && step == 0 ? 0.1 : LongestStep);
            if (length == 0)
                return step;
            Update(inverse, length);
            Accept(loss);
        }

        return maxSteps;
    }

    /// <summary>Teaches an inverse Hessian the curvature along one coordinate, without moving.</summary>
    public void Probe(double[][] inverse, int coordinate, double step)
    {
        Array.Clear(direction);
        direction[coordinate] = 1;
        if (double.IsFinite(LossAt(step)))
            Update(inverse, step);
    }

    /// <summary>Moves one coordinate, if that is better.</summary>
    public bool TryMove(int coordinate, double to)
    {
        Point.CopyTo(trial, 0);
        trial[coordinate] = to;
        double loss = Evaluate(trial, trialGradient);
        if (!(loss < Loss - 1e-7))
            return false;
        Accept(loss);
        return true;
    }

    /// <summary>
    /// The objective's own, or by differences of the gradient: central ones for an answer, forward ones for a guide.
    /// A rejected side is left out.
    /// </summary>
    public double[][] Hessian(double step, bool central)
    {
        if (objective.Hessian(Point) is { } exact)
            return exact;
        double[][] hessian = Dense.Square(Point.Length);
        Point.CopyTo(trial, 0);
        for (int i = 0; i < Point.Length; i++)
        {
            trial[i] = Point[i] + step;
            bool above = double.IsFinite(Evaluate(trial, trialGradient));
            trial[i] = Point[i] - step;
            bool below = (central || !above) && double.IsFinite(Evaluate(trial, change));
            trial[i] = Point[i];
            double scale = above && below ? 0.5 / step : 1 / step;
            Dense.AddScaled(hessian[i], scale, above ? trialGradient : Gradient);
            Dense.AddScaled(hessian[i], -scale, below ? change : Gradient);
            for (int j = 0; j < i; j++)
                hessian[i][j] = hessian[j][i] = (hessian[i][j] + hessian[j][i]) / 2;
        }

        return hessian;
    }

    private void Accept(double loss)
    {
        trial.CopyTo(Point, 0);
        trialGradient.CopyTo(Gradient, 0);
        Loss = loss;
        StandsAtLastTrial = true;
    }

    // Leaves the accepted point in `trial`. A length of zero means that no step helps.
    private (double Length, double Loss) Search(double slope, double reach)
    {
        double size = Dense.MaxAbs(direction);
        double longest = LongestStep / size;
        double length = Math.Min(1, reach / size);
        double low = 0;
        double lowLoss = Loss;
        double lowSlope = slope;
        double high = double.PositiveInfinity;
        double rounding = 1e-14 * Math.Abs(Loss);
        for (int attempt = 0; attempt < 30 && (length - low) * size > 1e-13; attempt++)
        {
            double loss = LossAt(length);
            double slopeHere = Dense.Dot(trialGradient, direction);
            if (loss > Loss + 1e-4 * length * slope + rounding)
            {
                double span = length - low;
                double parabola = -lowSlope * span / (2 * (loss - lowLoss - lowSlope * span));
                high = length;
                length = low + span * (parabola > 0.1 ? Math.Min(parabola, 0.5) : 0.1);
            }
            else if (slopeHere >= 0.9 * slope || length >= longest || double.IsFinite(high))
                return (length, loss);
            else
            {
                low = length;
                lowLoss = loss;
                lowSlope = slopeHere;
                length = Math.Min(4 * length, longest);
            }
        }

        return low > 0 ? (low, LossAt(low)) : (0, Loss);
    }

    private double LossAt(double length)
    {
        Point.CopyTo(trial, 0);
        Dense.AddScaled(trial, length, direction);
        return Evaluate(trial, trialGradient);
    }

    // H += (s.y + y.Hy) s s' / (s.y)² - (Hy s' + s y'H) / s.y, where s is the step and y the change in gradient.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Update(double[][] inverse, double length)
    {
        for (int i = 0; i < change.Length; i++)
        {
            change[i] = trialGradient[i] - Gradient[i];
            direction[i] = direction[i] * length;
        }
        double curvature = Dense.Dot(change, direction);
        if (!(curvature > 1e-12 * Math.Sqrt(Dense.Dot(change, change) * Dense.Dot(direction, direction))))
            return;
        for (int i = 0; i < change.Length; i++)
            product[i] = Dense.Dot(change, inverse[i]) / curvature;
        double weight = (1 + Dense.Dot(change, product)) / curvature;
        for (int i = 0; i < change.Length; i++)
            Dense.AddScaled(inverse[i], weight * direction[i] - product[i], direction, -direction[i], product);
    }
}
