using System.Runtime.CompilerServices;
using static Mse.Inference.ResidualSheet;

namespace Mse.Inference;

/// <summary>
/// A state-space likelihood that is a sum over groups of normal residuals: J = Σ ½ ln det(2πΣ) + ½ r'Σ⁻¹r.
/// A model only records its residuals. Its gradient, and Laplace's method with exact gradients, follow from them.
/// </summary>
/// <param name="firstState">The states are the values from here on, in order of time. None may be fixed.</param>
internal abstract class ResidualLikelihood(int firstState) : ILikelihood
{
    private double[] weights = [];

    public ResidualSheet Sheet { get; } = new(firstState);

    /// <summary>Σ⁻¹r, by residual, at the last <see cref="Loss"/>.</summary>
    public ReadOnlySpan<double> Weights => weights;

    public double Evaluate(ReadOnlySpan<double> values, Span<double> gradient, Span<double> components)
    {
        double loss = Loss(values, parametersMoved: true, components);
        AddStateGradient(weights, gradient[Sheet.FirstState..]);
        AddParameterGradient(values, weights, Sheet.Residuals, gradient);
        return loss;
    }

    /// <summary>J, and each component's share if there is room for them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Loss(ReadOnlySpan<double> values, bool parametersMoved, Span<double> components = default)
    {
        Write(values);
        ReadOnlySpan<double> residuals = Sheet.Residuals;
        if (weights.Length == 0)
            weights = new double[residuals.Length];
        foreach (Precision precision in parametersMoved ? Sheet.Precisions : [])
            precision.Refresh(values);
        Weigh(residuals, weights);
        double loss = 0;
        foreach (ref readonly Group group in Sheet.Groups)
        {
            double share = group.Precision.Constant;
            for (int i = group.FirstResidual, end = i + group.Precision.Size; i < end; i++)
                share += 0.5 * residuals[i] * weights[i];
            loss += share;
            if (!components.IsEmpty)
                components[group.Component] += share;
        }

        return loss;
    }

    public void Write(ReadOnlySpan<double> values, WideBand? stateCovariance = null)
    {
        Sheet.Begin(stateCovariance);
        Record(values, Sheet);
        Sheet.End();
    }

    /// <summary>Multiplies each group's part of a vector by its Σ⁻¹.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Weigh(ReadOnlySpan<double> byResidual, Span<double> weighed)
    {
        foreach (ref readonly Group group in Sheet.Groups)
        {
            double[] precision = group.Precision.Elements;
            ReadOnlySpan<double> part = byResidual.Slice(group.FirstResidual, group.Precision.Size);
            for (int i = 0, cell = 0; i < part.Length; i++)
            {
                double sum = 0;
                foreach (double element in part)
                    sum += precision[cell++] * element;
                weighed[group.FirstResidual + i] = sum;
            }
        }
    }

    /// <summary>Passes a derivative by each residual on to the states.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddStateGradient(ReadOnlySpan<double> byResidual, Span<double> byState)
    {
        foreach (ref readonly Term term in Sheet.Terms)
            byState[term.State] += byResidual[term.Residual] * term.First;
    }

    /// <summary>
    /// Passes a derivative by each residual on to the parameters, with that of Σ ½ ln det Σ + ½ r'Σ⁻¹s by the covariances,
    /// and whatever each precision has gathered.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddParameterGradient(
        ReadOnlySpan<double> values,
        ReadOnlySpan<double> byResidual,
        ReadOnlySpan<double> partner,
        Span<double> gradient
    )
    {
        foreach (ref readonly Slope slope in Sheet.Slopes)
            gradient[slope.Place] += byResidual[slope.Residual] * slope.First;
        ReadOnlySpan<double> residuals = Sheet.Residuals;
        foreach (ref readonly Group group in Sheet.Groups)
        {
            double[] byElement = group.Precision.ByElement;
            int cell = 0;
            foreach (double residual in residuals.Slice(group.FirstResidual, group.Precision.Size))
            {
                foreach (double other in partner.Slice(group.FirstResidual, group.Precision.Size))
                    byElement[cell++] += 0.5 * residual * other;
            }
        }

        foreach (Precision precision in Sheet.Precisions)
            precision.AddGradient(values, gradient);
    }

    /// <summary>Adds G'Σ⁻¹G of one group, where G holds its residuals' slopes by the states.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddInformation(in Group group, WideBand band)
    {
        double[] elements = band.Elements;
        double[] precision = group.Precision.Elements;
        ReadOnlySpan<Term> terms = Sheet.Terms[group.FirstTerm..group.EndTerm];
        foreach (ref readonly Term one in terms)
        {
            int row = band.Row(one.State);
            int cell = (one.Residual - group.FirstResidual) * group.Precision.Size - group.FirstResidual;
            foreach (ref readonly Term other in terms)
                elements[row + other.State] += one.First * precision[cell + other.Residual] * other.First;
        }
    }

    /// <summary>J's Hessian in the states. Without the residuals' own curvature it is Gauss and Newton's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Hessian(WideBand band, bool withCurvature)
    {
        double[] elements = band.Elements;
        Array.Clear(elements);
        foreach (ref readonly Group group in Sheet.Groups)
            AddInformation(group, band);
        if (!withCurvature)
            return;
        foreach (ref readonly Term term in Sheet.Terms)
            elements[band.Row(term.State) + term.State] += weights[term.Residual] * term.Second;
        int first = Sheet.FirstState;
        foreach ((Jet jet, int residual, _) in Sheet.Couplings)
        {
            int cell = 0;
            foreach (int one in jet.Places)
            {
                foreach (int other in jet.Places)
                {
                    if (Math.Min(one, other) >= first)
                        elements[band.Row(one - first) + other - first] += weights[residual] * jet.Second[cell];
                    cell++;
                }
            }
        }
    }

    protected abstract void Record(ReadOnlySpan<double> values, ResidualSheet sheet);
}
