using Mse.Assessment;

namespace Mse.Tests;

internal static class ProfileError
{
    /// <summary>
    /// The sd of a parameter's log by its profile, which rises by a half at one error each way, over its printed one.
    /// </summary>
    public static double OverPrinted(FitResult fit, string name)
    {
        AssessmentModel model = fit.Model;
        int place = model.Parameters.IndexOf(name);
        QuantitySummary printed = fit[name];
        double logSd = printed.Sd / printed.Estimate;
        double Prior(double value) =>
            fit.Method == FitMethod.PosteriorMode && model.Parameters[place].Prior is { } prior
                ? new PriorLoss(prior).At(value).Loss
                : 0;
        double Rise(double errors)
        {
            double value = printed.Estimate * Math.Exp(errors * logSd);
            Optimum held = Optimiser.Fit(
                model.Parameters.Holding(place, value),
                model.NewLikelihood(),
                model.Components.Count,
                fit.Method,
                new(),
                fit.Optimum
            );
            return held.Objective + Prior(value) - fit.Optimum!.Objective;
        }

        return ((double[])[-1, 1]).Average(side =>
            MathNet.Numerics.RootFinding.Brent.FindRoot(errors => Rise(side * errors) - 0.5, 0.2, 3, 1e-3)
        );
    }
}
