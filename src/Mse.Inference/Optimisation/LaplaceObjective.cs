using MathNet.Numerics;

namespace Mse.Inference;

/// <summary>
/// The objective with the states integrated out: its value at their mode, plus half the log determinant of their Hessian over 2
/// pi.
/// The determinant's gradient takes a few gradients of the likelihood, however many parameters there are.
/// </summary>
internal sealed class LaplaceObjective : IIntegratedObjective
{
    private const double CrossStep = 1e-5;
    private const double ProbeStep = 1e-2;
    private const double HessianStep = 1e-4;

    private readonly ParameterSpace space;
    private readonly IStateSpaceLikelihood likelihood;
    private readonly int[] states;
    private readonly BandMatrix hessian;
    private readonly double[] values;
    private readonly double[] byValue;
    private readonly double[] components;
    private readonly double[] mode;
    private readonly double[] best;
    private readonly double[] step;
    private readonly double[] spare;
    private readonly double[] bend;
    private readonly double[][] probes;
    private double bestLoss = double.PositiveInfinity;

    /// <summary>Writes to <paramref name="values"/>, where each evaluation leaves the states at their mode.</summary>
    public LaplaceObjective(
        ParameterSpace space,
        IStateSpaceLikelihood likelihood,
        int componentCount,
        double[] values,
        int[] states
    )
    {
        this.space = space;
        this.likelihood = likelihood;
        this.values = values;
        this.states = states;
        byValue = new double[values.Length];
        spare = new double[values.Length];
        components = new double[componentCount];
        hessian = new BandMatrix(states.Length, likelihood.Bandwidth);
        best = Array.ConvertAll(states, place => values[place]);
        mode = new double[states.Length];
        step = new double[states.Length];
        bend = new double[values.Length];
        probes = [.. Enumerable.Range(0, likelihood.Bandwidth + 1).Select(_ => new double[states.Length])];
    }

    public int Dimension => space.Dimension;

    public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
    {
        double loss = space.Enter(point, values) + FindMode() - states.Length * Constants.LogSqrt2Pi;
        if (!double.IsFinite(loss))
            return double.NaN;
        AddDeterminantGradient();
        space.Chain(byValue, gradient);

        // Searches start from the best point's states, so that a wild trial cannot spoil the next.
        if (loss < bestLoss)
        {
            bestLoss = loss;
            mode.CopyTo(best, 0);
        }

        return loss;
    }

    public double[][] WithStates(double[][] directions, double[] point)
    {
        Joint(byValue);
        FillHessian();
        hessian.Factor();
        double[][] drift = [.. point.Select(Drift)];
        var all = new double[directions.Length + states.Length][];
        for (int k = 0; k < all.Length; k++)
        {
            Span<double> ofStates = (all[k] = new double[Dimension + states.Length]).AsSpan(Dimension);
            if (k >= directions.Length)
                hessian.Direction(k - directions.Length, ofStates);
            else
            {
                directions[k].CopyTo(all[k], 0);
                for (int j = 0; j < Dimension; j++)
                    Dense.AddScaled(ofStates, directions[k][j], drift[j]);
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
            double logDeterminant = hessian.Factor();
            double ridge = 1e-4;
            while (double.IsNaN(logDeterminant) && double.IsNaN(hessian.Factor(ridge)))
            {
                if ((ridge *= 4) > 1e6)
                    return double.NaN;
            }

            for (int i = 0; i < states.Length; i++)
                step[i] = byValue[states[i]];
            hessian.Solve(step);
            double size = Dense.MaxAbs(step);
            if (size < 1e-11 || (size < 1e-8 && iteration > 10))
                return loss + logDeterminant / 2;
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
            if (!(next <= loss || size < 1e-5))
                continue;
            Dense.AddScaled(mode, -length, step);
            return next;
        }

        return double.NaN;
    }

    // The derivative of ln det H is that of the sum of W[i, j] H[i, j], with W held at the inverse of H. Only the band of W
    // matters, and the probes' outer products sum to it, so this is the sum of the gradient's second derivatives along them.
    private void AddDeterminantGradient()
    {
        hessian.Probes(probes);
        Array.Clear(bend);
        foreach (double[] probe in probes)
        {
            AddGradientAt(ProbeStep, probe, 1, bend);
            AddGradientAt(-ProbeStep, probe, 1, bend);
            Dense.AddScaled(bend, -2, byValue);
        }

        const double Half = 0.5 / (ProbeStep * ProbeStep);
        Dense.AddScaled(byValue, Half, bend);

        // The parameters also move the mode, by -H^-1 times the cross derivatives.
        for (int i = 0; i < states.Length; i++)
            step[i] = Half * bend[states[i]];
        hessian.Solve(step);
        double distance = CrossStep / Math.Max(Dense.MaxAbs(step), CrossStep);
        AddGradientAt(distance, step, -0.5 / distance, byValue);
        AddGradientAt(-distance, step, 0.5 / distance, byValue);
        SetStates(0, step);
    }

    private void AddGradientAt(double distance, double[] direction, double weight, double[] sum)
    {
        SetStates(distance, direction);
        Joint(spare);
        Dense.AddScaled(sum, weight, spare);
    }

    // How the states' mode moves with one coordinate.
    private double[] Drift(double coordinate, int j)
    {
        double[] drift = new double[states.Length];
        double value = values[space.Places[j]];
        foreach (double move in (ReadOnlySpan<double>)[CrossStep, -CrossStep])
        {
            values[space.Places[j]] = space.TransformOf(j).At(coordinate + move).Value;
            Joint(spare);
            for (int i = 0; i < states.Length; i++)
                drift[i] -= spare[states[i]] / (2 * move);
        }

        values[space.Places[j]] = value;
        hessian.Solve(drift);
        return drift;
    }

    private void SetStates(double distance, double[] direction)
    {
        for (int i = 0; i < states.Length; i++)
            values[states[i]] = mode[i] + distance * direction[i];
    }

    private double Joint(double[] gradient)
    {
        Array.Clear(gradient);
        Array.Clear(components);
        return likelihood.Evaluate(values, gradient, components);
    }

    private void FillHessian()
    {
        if (likelihood.StateHessian(hessian.Elements))
            return;

        // States more than twice the bandwidth apart share no row, so one difference serves them all.
        int width = likelihood.Bandwidth + 1;
        int period = 2 * width - 1;
        Array.Clear(hessian.Elements);
        for (int first = 0; first < Math.Min(period, states.Length); first++)
        {
            foreach (double move in (ReadOnlySpan<double>)[HessianStep, -HessianStep])
            {
                for (int j = first; j < states.Length; j += period)
                    values[states[j]] += move;
                Joint(spare);
                for (int j = first; j < states.Length; j += period)
                {
                    values[states[j]] -= move;
                    for (int d = 0; d < width && j + d < states.Length; d++)
                        hessian.Elements[(j + d) * width + d] += spare[states[j + d]] / (2 * move);
                }
            }
        }
    }
}
