using MathNet.Numerics;

namespace Mse.Assessment;

/// <summary>
/// The objective with the states integrated out: its value at their mode, plus half the log determinant of their Hessian over 2 pi.
/// The determinant's gradient comes from differences along the path that the mode takes.
/// </summary>
internal sealed class LaplaceObjective : IObjective
{
    private const double CrossStep = 1e-7, DeterminantStep = 1e-4, HessianStep = 1e-4;

    private readonly ParameterSpace space;
    private readonly IStateSpaceLikelihood likelihood;
    private readonly int[] states;
    private readonly BandMatrix hessian;
    private readonly double[] values, byValue, components, mode, best, stateGradient, step, spare;

    // How the states' mode moves with each coordinate.
    private readonly double[][] drift;
    private double bestLoss = double.PositiveInfinity;

    /// <summary>Writes to <paramref name="values"/>, where each evaluation leaves the states at their mode.</summary>
    public LaplaceObjective(ParameterSpace space, IStateSpaceLikelihood likelihood, int componentCount, double[] values, int[] states)
    {
        (this.space, this.likelihood, this.values, this.states) = (space, likelihood, values, states);
        (byValue, spare, components) = (new double[values.Length], new double[values.Length], new double[componentCount]);
        hessian = new BandMatrix(states.Length, likelihood.Bandwidth);
        best = Array.ConvertAll(states, place => values[place]);
        (mode, stateGradient, step) = (new double[states.Length], new double[states.Length], new double[states.Length]);
        drift = [.. space.Places.Select(_ => new double[states.Length])];
    }

    public int Dimension => space.Dimension;

    public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
    {
        double loss = space.Enter(point, values) + FindMode() - states.Length * Constants.LogSqrt2Pi;
        if (!double.IsFinite(loss)) return double.NaN;
        space.Chain(byValue, gradient);
        for (int j = 0; j < Dimension; j++) FindDrift(j, point[j]);
        for (int j = 0; j < Dimension; j++)
        {
            double rise = LogDeterminantAlong(j, point[j], DeterminantStep) - LogDeterminantAlong(j, point[j], -DeterminantStep);
            gradient[j] += rise / (4 * DeterminantStep);
        }

        SetStates(0, step);

        // Searches start from the best point's states, so that a wild trial cannot spoil the next.
        if (loss < bestLoss)
        {
            bestLoss = loss;
            mode.CopyTo(best, 0);
        }

        return loss;
    }

    /// <summary>Extends the directions of the covariance to the states, which follow the parameters and also vary about their mode.</summary>
    public double[][] WithStates(double[][] directions)
    {
        Joint(byValue);
        FillHessian();
        hessian.Factor();
        var all = new double[directions.Length + states.Length][];
        for (int k = 0; k < all.Length; k++)
        {
            Span<double> ofStates = (all[k] = new double[Dimension + states.Length]).AsSpan(Dimension);
            if (k >= directions.Length) hessian.Direction(k - directions.Length, ofStates);
            else
            {
                directions[k].CopyTo(all[k], 0);
                for (int j = 0; j < Dimension; j++) Dense.AddScaled(ofStates, directions[k][j], drift[j]);
            }
        }

        return all;
    }

    // Newton's method with a ridge where needed. Returns the joint loss plus half the log determinant, or NaN.
    private double FindMode()
    {
        best.CopyTo(mode, 0);
        SetStates(0, step);
        double loss = Joint(byValue);
        for (int iteration = 0; iteration < 200 && double.IsFinite(loss); iteration++)
        {
            FillHessian();
            double logDeterminant = hessian.Factor(), ridge = 1e-4;
            while (double.IsNaN(logDeterminant) && double.IsNaN(hessian.Factor(ridge)))
            {
                if ((ridge *= 4) > 1e6) return double.NaN;
            }

            for (int i = 0; i < states.Length; i++) step[i] = stateGradient[i] = byValue[states[i]];
            hessian.Solve(step);
            double size = Dense.MaxAbs(step);
            if (size < 1e-11 || (size < 1e-8 && iteration > 10)) return loss + logDeterminant / 2;
            loss = StepDown(loss, size);
        }

        return double.NaN;
    }

    private double StepDown(double loss, double size)
    {
        for (double length = Math.Min(1, 1 / size); length > 1e-8; length /= 2)
        {
            SetStates(-length, step);
            double next = Joint(byValue);

            // Near the mode the gain is lost in rounding, and Newton's step needs no check.
            if (!(next <= loss || size < 1e-5)) continue;
            Dense.AddScaled(mode, -length, step);
            return next;
        }

        return double.NaN;
    }

    private void FindDrift(int j, double coordinate)
    {
        double value = values[space.Places[j]];
        values[space.Places[j]] = space.TransformOf(j).At(coordinate + CrossStep).Value;
        Joint(byValue);
        for (int i = 0; i < states.Length; i++) drift[j][i] = (stateGradient[i] - byValue[states[i]]) / CrossStep;
        hessian.Solve(drift[j]);
        values[space.Places[j]] = value;
    }

    private double LogDeterminantAlong(int j, double coordinate, double distance)
    {
        double value = values[space.Places[j]];
        values[space.Places[j]] = space.TransformOf(j).At(coordinate + distance).Value;
        SetStates(distance, drift[j]);
        Joint(byValue);
        FillHessian();
        values[space.Places[j]] = value;
        return hessian.Factor();
    }

    private void SetStates(double distance, double[] direction)
    {
        for (int i = 0; i < states.Length; i++) values[states[i]] = mode[i] + distance * direction[i];
    }

    private double Joint(double[] gradient)
    {
        Array.Clear(gradient);
        Array.Clear(components);
        return likelihood.Evaluate(values, gradient, components);
    }

    private void FillHessian()
    {
        if (likelihood.StateHessian(hessian.Elements)) return;

        // States more than twice the bandwidth apart share no row, so one difference serves them all.
        int width = likelihood.Bandwidth + 1, period = 2 * width - 1;
        Array.Clear(hessian.Elements);
        for (int first = 0; first < Math.Min(period, states.Length); first++)
        {
            foreach (double move in (ReadOnlySpan<double>)[HessianStep, -HessianStep])
            {
                for (int j = first; j < states.Length; j += period) values[states[j]] += move;
                Joint(spare);
                for (int j = first; j < states.Length; j += period)
                {
                    values[states[j]] -= move;
                    for (int d = 0; d < width && j + d < states.Length; d++) hessian.Elements[(j + d) * width + d] += spare[states[j + d]] / (2 * move);
                }
            }
        }
    }
}
