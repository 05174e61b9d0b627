namespace Mse.Inference;

internal enum FitMethod
{
    Nuts,
    MaximumLikelihood,
    PosteriorMode,
    Evaluate,
}
