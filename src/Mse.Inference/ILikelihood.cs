namespace Mse.Inference;

/// <summary>
/// A model's density, for one thread. `values` holds every parameter on its own scale, fixed or not, at its <see cref="Slot"/>.
/// Implement this for a hand-written adjoint of the whole likelihood, or derive from <see cref="TapedLikelihood"/>.
/// </summary>
internal interface ILikelihood
{
    /// <summary>
    /// The negative log-likelihood, with the density of any random effects but without the declared priors.
    /// NaN or infinity rejects the point.
    /// Both spans arrive zeroed: add the derivative by each value, and the share of each of the model's components.
    /// </summary>
    double Evaluate(ReadOnlySpan<double> values, Span<double> gradient, Span<double> components);

    /// <summary>
    /// Whether a draw from an optimum's normal approximation is a state that the model allows.
    /// One that is not is drawn again, and counted.
    /// </summary>
    bool IsPossible(ReadOnlySpan<double> values) => true;
}

/// <summary>
/// A likelihood that knows its own second derivatives, which spares the optimiser its differences of the gradient.
/// </summary>
internal interface ICurvedLikelihood : ILikelihood
{
    /// <summary>
    /// Adds the second derivatives by every pair of values, to both halves of a zeroed matrix.
    /// These values were the last evaluated.
    /// </summary>
    void Hessian(ReadOnlySpan<double> values, double[][] hessian);
}

/// <summary>A likelihood whose <see cref="ParameterRole.State"/> parameters each depend only on their near neighbours.</summary>
internal interface IStateSpaceLikelihood : ILikelihood
{
    /// <summary>The second derivative by states i and j is zero where they are further apart than this.</summary>
    int Bandwidth { get; }

    /// <summary>
    /// Writes the second derivative by states i and i - d at [i x (bandwidth + 1) + d], for the values last evaluated.
    /// Returning false leaves it to differences of the gradient.
    /// </summary>
    bool StateHessian(Span<double> band) => false;
}
