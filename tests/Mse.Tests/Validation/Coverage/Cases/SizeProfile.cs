using Mse.Assessment;

namespace Mse.Tests;

/// <summary>
/// A size model's standard error by its profile. Each point is a whole new fit, with a Laplace term of its own.
/// </summary>
internal static class SizeProfile
{
    /// <summary>From the rise in the objective at one stated error to each side of the mode. NaN if a refit fails.</summary>
    public static double StandardError(Node root, FitResult mode, string name)
    {
        QuantitySummary row = mode[name];
        var prior = new PriorLoss(mode.Model.Parameters[mode.Model.Parameters.IndexOf(name)].Prior!);
        double Rise(double value)
        {
            Node held = YamlFile.Parse(Invariant($"{{parameters: {{{name}: {value:R}}}}}"), "profile", root.Context);
            FitResult fit = Fit(root.Merge(held));
            return fit.Converged ? fit["objective"].Estimate + prior.At(value).Loss - mode["objective"].Estimate : double.NaN;
        }

        return row.Sd / Math.Sqrt(Rise(row.Estimate - row.Sd) + Rise(row.Estimate + row.Sd));
    }

    /// <summary>At the mode, with one draw.</summary>
    public static FitResult Fit(Node root)
    {
        AssessmentFile file = AssessmentFile.Read(root);
        return Fitter.Fit(file.Model, file.Settings with { Method = FitMethod.PosteriorMode, AsymptoticDraws = 1 });
    }
}
