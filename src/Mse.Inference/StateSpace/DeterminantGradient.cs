using System.Runtime.CompilerServices;
using static Mse.Inference.ResidualSheet;

namespace Mse.Inference;

/// <summary>
/// The exact gradient of J + ½ ln det H by the parameters, as the states follow their mode.
/// With W = H⁻¹ held still, ½ ln det H changes as T = ½ tr(W H), which needs W only within H's band.
/// The states' part then costs one solve: with v = H⁻¹ ∇(J + T), the gradient is that of J + T − v'∇J.
/// </summary>
internal sealed class DeterminantGradient(ResidualLikelihood likelihood, int stateCount)
{
    private readonly ResidualSheet sheet = likelihood.Sheet;
    private readonly WideBand inverse = new(stateCount, likelihood.Sheet.Bandwidth);

    // By residual: τ = tr(W ∇²r), to which −2 v'∇r and r are added later.
    private readonly double[] traces = new double[likelihood.Sheet.Residuals.Length];
    private readonly double[] weighed = new double[likelihood.Sheet.Residuals.Length];

    // By term: its element of W G'Σ⁻¹.
    private readonly double[] pulls = new double[likelihood.Sheet.Terms.Length];
    private double[] spread = [];

    /// <summary>The gradient of T by the states.</summary>
    public double[] ByState { get; } = new double[stateCount];

    /// <param name="values">The likelihood was last written here.</param>
    /// <param name="factor">H, factored.</param>
    /// <param name="step">H⁻¹∇J, which is next to nothing.</param>
    /// <param name="gradient">Receives the parameters' gradient. Its states are left with no meaning.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Find(ReadOnlySpan<double> values, WideBand factor, ReadOnlySpan<double> step, Span<double> gradient)
    {
        factor.Invert(inverse);
        if (!sheet.Couplings.IsEmpty)
            likelihood.Write(values, inverse);
        gradient.Clear();
        Array.Clear(traces);
        Span<double> byState = gradient[sheet.FirstState..];
        ReadOnlySpan<double> weights = likelihood.Weights;
        foreach (ref readonly Group group in sheet.Groups)
            Pull(group);
        ReadOnlySpan<Term> terms = sheet.Terms;
        for (int index = 0; index < terms.Length; index++)
        {
            ref readonly Term term = ref terms[index];
            double variance = inverse.Elements[inverse.Row(term.State) + term.State];
            traces[term.Residual] += term.Second * variance;
            byState[term.State] += term.Second * pulls[index] + 0.5 * weights[term.Residual] * term.Third * variance;
        }

        foreach (ref readonly Coupling coupling in sheet.Couplings)
            AddCoupled(coupling, weights[coupling.Residual], gradient);
        likelihood.Weigh(traces, weighed);
        foreach (ref readonly Term term in terms)
            byState[term.State] += 0.5 * weighed[term.Residual] * term.First;
        byState.CopyTo(ByState);

        Span<double> v = byState;
        factor.Solve(v);
        Dense.AddScaled(v, 1, step);
        foreach (ref readonly Term term in terms)
            traces[term.Residual] -= 2 * term.First * v[term.State];
        foreach (ref readonly Coupling coupling in sheet.Couplings)
            SubtractCrossTerms(coupling.Jet, weights[coupling.Residual], gradient);

        // What is left is ½ r'Σ⁻¹s, with s = r + τ − 2 G v, in which r counts twice.
        Dense.AddScaled(traces, 1, sheet.Residuals);
        likelihood.Weigh(traces, weighed);
        for (int residual = 0; residual < weighed.Length; residual++)
            weighed[residual] = (weighed[residual] + weights[residual]) / 2;
        likelihood.AddParameterGradient(values, weighed, traces, gradient);
    }

    // Finds a group's pulls, and gives its precision the derivative ½ G W G'.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Pull(in Group group)
    {
        ReadOnlySpan<Term> terms = sheet.Terms[group.FirstTerm..group.EndTerm];
        Precision precision = group.Precision;
        int size = precision.Size;
        if (spread.Length < size)
            spread = new double[size];
        double[] column = spread;
        double[] elements = inverse.Elements;
        for (int index = 0; index < terms.Length; index++)
        {
            ref readonly Term one = ref terms[index];
            int row = inverse.Row(one.State);
            foreach (ref readonly Term other in terms)
                column[other.Residual - group.FirstResidual] += other.First * elements[row + other.State];
            int cell = (one.Residual - group.FirstResidual) * size;
            double pull = 0;
            for (int j = 0; j < size; j++)
            {
                pull += precision.Elements[cell + j] * column[j];
                precision.ByElement[cell + j] += 0.5 * one.First * column[j];
                column[j] = 0;
            }

            pulls[group.FirstTerm + index] = pull;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddCoupled(in Coupling coupling, double weight, Span<double> gradient)
    {
        Jet jet = coupling.Jet;
        int[] places = jet.Places;
        int size = places.Length;
        Span<double> ownPulls = stackalloc double[size];
        for (int i = 0, term = coupling.FirstTerm; i < size; i++)
        {
            if (places[i] >= sheet.FirstState)
                ownPulls[i] = pulls[term++];
        }

        traces[coupling.Residual] += jet.Trace;
        ReadOnlySpan<double> bend = jet.Bend;
        for (int i = 0; i < size; i++)
            gradient[places[i]] += Dense.Dot(ownPulls, jet.Second.AsSpan(i * size)) + 0.5 * weight * bend[i];
    }

    // Where a parameter and a state meet in one residual. The gradient's states hold v.
    private void SubtractCrossTerms(Jet jet, double weight, Span<double> gradient)
    {
        int[] places = jet.Places;
        for (int i = 0; i < places.Length; i++)
        {
            for (int j = 0; j < places.Length && places[i] < sheet.FirstState; j++)
            {
                if (places[j] >= sheet.FirstState)
                    gradient[places[i]] -= weight * jet.Second[i * places.Length + j] * gradient[places[j]];
            }
        }
    }
}
