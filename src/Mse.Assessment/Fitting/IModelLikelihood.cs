namespace Mse.Assessment;

/// <summary>An assessment model's likelihood, which also reports what follows from the parameters.</summary>
internal interface IModelLikelihood : ILikelihood
{
    /// <summary>
    /// Gives the derived quantities and the fit to each series: the same names in the same order at every call.
    /// </summary>
    void Report(ReadOnlySpan<double> values, FitOutput output);
}

/// <summary>One that is written once as array arithmetic, which the tape differentiates.</summary>
internal abstract class TapedModelLikelihood : TapedLikelihood, IModelLikelihood
{
    public void Report(ReadOnlySpan<double> values, FitOutput output)
    {
        Run(values);
        Report(output);
    }

    /// <summary>Reports from the arrays that <see cref="TapedLikelihood.Record"/> has just kept.</summary>
    protected abstract void Report(FitOutput output);
}
