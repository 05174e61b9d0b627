using MathNet.Numerics;

namespace Mse.Inference;

/// <summary>A <see cref="ResidualLikelihood"/> with its states integrated out by Laplace's method.</summary>
internal sealed class ResidualLaplace : IIntegratedObjective
{
    private readonly ParameterSpace space;
    private readonly ResidualLikelihood likelihood;
    private readonly double[] values;
    private readonly double[] byValue;
    private readonly double[] best;
    private readonly double[] slope;
    private readonly double[] step;
    private readonly WideBand hessian;
    private readonly DeterminantGradient determinant;
    private double bestLoss = double.PositiveInfinity;
    private bool isFactored;

    /// <summary>Writes to <paramref name="values"/>, where each evaluation leaves the states at their mode.</summary>
    public ResidualLaplace(ParameterSpace space, ResidualLikelihood likelihood, double[] values)
    {
        this.space = space;
        this.likelihood = likelihood;
        this.values = values;
        likelihood.Write(values);
        byValue = new double[values.Length];
        best = States.ToArray();
        slope = new double[best.Length];
        step = new double[best.Length];
        hessian = new WideBand(best.Length, likelihood.Sheet.Bandwidth);
        determinant = new DeterminantGradient(likelihood, best.Length);
    }

    public int Dimension => space.Dimension;

    /// <summary>The Newton step at which the search for the states ends. The loss is corrected for that step.</summary>
    public double Tolerance { get; init; } = 1e-7;

    private Span<double> States => values.AsSpan(likelihood.Sheet.FirstState);

    public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
    {
        double loss = space.Enter(point, values) + FindMode() - best.Length * Constants.LogSqrt2Pi;
        if (!double.IsFinite(loss))
            return double.NaN;
        determinant.Find(values, hessian, step, byValue);
        space.Chain(byValue, gradient);
        loss -= Dense.Dot(step, slope) / 2 + Dense.Dot(step, determinant.ByState);
        Dense.AddScaled(States, -1, step);

        // Searches start from the best point's states, so that a wild trial cannot spoil the next.
        if (loss < bestLoss)
        {
            bestLoss = loss;
            States.CopyTo(best);
        }

        return loss;
    }

    public double[][] WithStates(double[][] directions, double[] point)
    {
        double[][] drift = Drifts(point);
        var all = new double[directions.Length + best.Length][];
        for (int k = 0; k < all.Length; k++)
        {
            Span<double> ofStates = (all[k] = new double[Dimension + best.Length]).AsSpan(Dimension);
            if (k >= directions.Length)
            {
                hessian.Direction(k - directions.Length, ofStates);
                continue;
            }

            directions[k].CopyTo(all[k], 0);
            for (int j = 0; j < Dimension; j++)
                Dense.AddScaled(ofStates, directions[k][j], drift[j]);
        }

        return all;
    }

    /// <summary>Overwrites a gradient by the states with H⁻¹ times it, at the point last evaluated.</summary>
    public void Solve(Span<double> byState) => hessian.Solve(byState);

    /// <summary>How the states' mode moves with each coordinate, at the point last evaluated.</summary>
    public double[][] Drifts(double[] point)
    {
        const double Step = 1e-5;
        double[][] drifts = [.. point.Select(_ => new double[best.Length])];
        for (int j = 0; j < Dimension; j++)
        {
            double value = values[space.Places[j]];
            foreach (double move in (ReadOnlySpan<double>)[Step, -Step])
            {
                values[space.Places[j]] = space.TransformOf(j).At(point[j] + move).Value;
                likelihood.Loss(values, parametersMoved: true);
                FindSlope();
                Dense.AddScaled(drifts[j], -0.5 / move, slope);
            }

            values[space.Places[j]] = value;
            hessian.Solve(drifts[j]);
        }

        return drifts;
    }

    // Newton's method. Returns J plus half the log determinant, or NaN.
    private double FindMode()
    {
        best.CopyTo(States);
        double loss = likelihood.Loss(values, parametersMoved: true);

        // The last point's factor serves for a first step.
        if (isFactored && double.IsFinite(loss) && FindStep() is < 0.5 and double first && first > Tolerance)
            loss = StepDown(loss, first);
        for (int iteration = 0; iteration < 200 && double.IsFinite(loss); iteration++)
        {
            likelihood.Hessian(hessian, withCurvature: true);
            double logDeterminant = hessian.Factor();
            isFactored = !double.IsNaN(logDeterminant);
            if (!isFactored)
            {
                likelihood.Hessian(hessian, withCurvature: false);
                if (double.IsNaN(hessian.Factor()))
                    return double.NaN;
            }

            double size = FindStep();
            if (size < Tolerance)
                return loss + logDeterminant / 2;
            loss = StepDown(loss, size);
        }

        return double.NaN;
    }

    private void FindSlope()
    {
        Array.Clear(slope);
        likelihood.AddStateGradient(likelihood.Weights, slope);
    }

    private double FindStep()
    {
        FindSlope();
        slope.CopyTo(step, 0);
        hessian.Solve(step);
        return Dense.MaxAbs(step);
    }

    private double StepDown(double loss, double size)
    {
        double taken = 0;
        for (double length = Math.Min(1, 1 / size); length > 1e-8; length /= 2)
        {
            Dense.AddScaled(States, taken - length, step);
            taken = length;
            double next = likelihood.Loss(values, parametersMoved: false);

            // Near the mode the gain is lost in rounding, and Newton's step needs no check.
            if (next <= loss || size < 1e-5)
                return next;
        }

        return double.NaN;
    }
}
