using MathNet.Numerics;

namespace Mse.Assessment;

/// <summary>
/// Lognormal indices of a <see cref="ProductionDynamics"/>, with a hand-written adjoint and the exact tridiagonal Hessian of the
/// states.
/// </summary>
internal sealed class ProductionLikelihood(ProductionParameters layout, ProcessCorrection correction = default)
    : IModelLikelihood,
        IStateSpaceLikelihood
{
    // For each series, each value's 1 / variance, and its residual over its variance.
    private readonly (double Weight, double Pull)[][] terms =
    [
        .. layout.Series.Select(series => new (double, double)[series.Count]),
    ];

    public ProductionDynamics Path { get; } = new(layout);

    public int Bandwidth => 1;

    public double Evaluate(ReadOnlySpan<double> values, Span<double> gradient, Span<double> components)
    {
        Path.Run(values);
        double total = 0;
        int count = layout.Series.Length;
        for (int i = 0; i < count; i++)
            total += components[i] = Observe(layout.Series[i], terms[i], values, gradient);
        double process = Path.Reverse(values, gradient);
        if (correction.Slope != 0)
        {
            process += correction.Slope * (Math.Log(values[layout.Process]) - correction.LogCentre);
            gradient[layout.Process] += correction.Slope / values[layout.Process];
        }

        if (layout.HasProcessError)
            total += components[count] = process;
        if (layout.CatchErrors.Length == 0)
            return total;
        ReadOnlySpan<double> catchErrors = values[layout.CatchErrors.Range];
        Dense.AddScaled(gradient[layout.CatchErrors.Range], 1, catchErrors);
        return total + (components[^1] = Dense.Dot(catchErrors, catchErrors) / 2 + catchErrors.Length * Constants.LogSqrt2Pi);
    }

    public bool StateHessian(Span<double> band)
    {
        ProductionYear[] years = Path.Years;
        double precision = 1 / Path.ProcessVariance;
        band[^2] = 1;
        band[^1] = 0;
        for (int t = 0; t < layout.States.Length; t++)
        {
            band[2 * t] = precision;
            if (t == 0)
                continue;
            ref ProductionYear last = ref years[t - 1];
            double inverse = 1 / last.Next;
            double slope = last.NextSlope * inverse;
            double curvature = Path.NextCurvature(last) * inverse - slope * slope;
            band[2 * t - 2] += (slope * slope - Path.ProcessError(t) * curvature) * precision;
            band[2 * t + 1] = -slope * precision;
        }

        for (int s = 0; s < terms.Length; s++)
        {
            FittedIndex series = layout.Series[s];
            for (int i = 0; i < series.Count; i++)
            {
                (double slope, double curvature) =
                    series.Setup is not null && series.Timing[i] == 0 ? (1, 0) : Derivatives(series, i);
                band[2 * series.Years[i]] += terms[s][i].Weight * slope * slope - terms[s][i].Pull * curvature;
            }
        }

        return true;
    }

    public bool IsPossible(ReadOnlySpan<double> values) => !Path.Run(values).TouchesFloor && double.IsFinite(Path.FinalStatus);

    public void Report(ReadOnlySpan<double> values, FitOutput output)
    {
        ProductionQuantities.Report(layout, Path.Run(values), values, output);
        foreach (FittedIndex series in layout.Series)
        {
            (double[] expected, double[] sd) = Predict(series, values);
            output.AddFit(expected, sd);
        }
    }

    /// <summary>The median and the log sd of each value of a series, on the path last run.</summary>
    public (double[] Expected, double[] Sd) Predict(FittedIndex series, ReadOnlySpan<double> values)
    {
        double q = series.QPlace < 0 ? 1 : values[series.QPlace];
        double variance = series.VarianceAt(values).Variance;
        double[] expected = new double[series.Years.Length];
        double[] sd = new double[expected.Length];
        for (int i = 0; i < expected.Length; i++)
        {
            ref ProductionYear year = ref Path.Years[series.Years[i]];
            expected[i] = q * (series.Setup is null ? year.Eaten : Within(year, series, i).Biomass);
            sd[i] = Math.Sqrt(variance + (series.KnownVariance?[i] ?? 0));
        }

        return (expected, sd);
    }

    // Biomass moves in a straight line through the year under an even catch, and stands off it by the catch that comes later than
    // that.
    // The slope of its log is the line's slope over the divisor.
    // A trial stock too small for its catch keeps a hundredth of the line.
    private static (double Biomass, double Divisor) Within(in ProductionYear year, FittedIndex series, int i)
    {
        double line = year.Biomass + series.Timing[i] * (year.Next - year.Biomass);
        double biomass = line + (series.CatchToCome?[i] ?? 0);
        return biomass > 0.01 * line ? (biomass, biomass) : (0.01 * line, line);
    }

    private double Observe(
        FittedIndex series,
        (double Weight, double Pull)[] kept,
        ReadOnlySpan<double> values,
        Span<double> gradient
    )
    {
        ProductionYear[] years = Path.Years;
        (double variance, double byOwn, double byTied) = series.VarianceAt(values);
        double[]? known = series.KnownVariance;
        double[] logs = series.Logs;
        double[] timings = series.Timing;
        int[] when = series.Years;
        bool eaten = series.Setup is null;
        double logQ = eaten ? 0 : Math.Log(values[series.QPlace]);
        double weight = 1 / variance;
        double twiceLoss = kept.Length * Math.Log(2 * Math.PI * (known is null ? variance : 1));
        double pulls = 0;
        double twiceByVariance = 0;
        double weights = 1;
        for (int i = 0; i < kept.Length; i++)
            kept[i] = (known is null ? weight : 1 / (variance + known[i]), logs[i] - logQ - years[when[i]].LogBiomass);

        // The rare cases that need a log are kept out of the other loops, which then run in registers.
        for (int i = 0; i < kept.Length && (eaten || series.IsWithinYear); i++)
            kept[i].Pull = logs[i] - logQ - Math.Log(eaten ? years[when[i]].Eaten : Within(years[when[i]], series, i).Biomass);
        for (int i = 0; i < kept.Length && known is not null; i++)
        {
            if ((weights *= kept[i].Weight) is > 1e100 or < 1e-100 || i == kept.Length - 1)
            {
                twiceLoss = twiceLoss - Math.Log(weights);
                weights = 1;
            }
        }

        for (int i = 0; i < kept.Length; i++)
        {
            ref ProductionYear year = ref years[when[i]];
            double residual = kept[i].Pull;
            double pull = kept[i].Pull = residual * kept[i].Weight;
            double timing = timings[i];
            twiceLoss += residual * pull;
            twiceByVariance += kept[i].Weight - pull * pull;
            pulls += pull;
            if (eaten)
                year.LogEatenAdjoint -= pull;
            else if (timing == 0)
                year.LogBiomassAdjoint -= pull;
            else
            {
                double byLevel = -pull / Within(year, series, i).Divisor;
                year.LogBiomassAdjoint += byLevel * (1 - timing) * year.Biomass;
                year.NextAdjoint += byLevel * timing;
            }
        }

        if (!eaten)
            gradient[series.QPlace] -= pulls / values[series.QPlace];
        gradient[series.ErrorPlace] += twiceByVariance / 2 * byOwn;
        if (series.TiedTo is { } other)
            gradient[other.ErrorPlace] += twiceByVariance / 2 * byTied;
        return twiceLoss / 2;
    }

    // Of the log of a prediction, by the log of its year's biomass.
    private (double Slope, double Curvature) Derivatives(FittedIndex series, int i)
    {
        ref ProductionYear year = ref Path.Years[series.Years[i]];
        if (series.Setup is null)
            return (2 * (1 - year.Saturation), -4 * year.Saturation * (1 - year.Saturation));
        double timing = series.Timing[i];
        double inverse = 1 / Within(year, series, i).Divisor;
        double own = (1 - timing) * year.Biomass;
        double slope = (own + timing * year.NextSlope) * inverse;
        return (slope, (own + timing * Path.NextCurvature(year)) * inverse - slope * slope);
    }
}
