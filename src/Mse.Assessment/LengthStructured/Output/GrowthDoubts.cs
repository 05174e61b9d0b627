namespace Mse.Assessment;

/// <summary>
/// Finds the growth parameters that are on a bound or not identified. Standard errors take such a parameter as known, which hides
/// any other that trades off against it, so each is fixed well away from its estimate and the model is fitted again.
/// </summary>
internal sealed class GrowthDoubts
{
    // Half the 95% point of chi-squared with one degree of freedom.
    private const double Indistinguishable = 1.92;

    private readonly FitResult fit;
    private readonly HashSet<string> undecided;

    public GrowthDoubts(LengthParameters layout, FitResult fit)
    {
        this.fit = fit;
        undecided = [.. fit.NotIdentified];
        Parameters =
        [
            .. layout.Growth.Values.SelectMany(slot => layout.Settings.Take(slot.Range)).Select(setting => setting.Spec),
        ];
        undecided.UnionWith(Parameters.Where(spec => IsWide(spec, fit[spec.Name])).Select(spec => spec.Name));
        if (fit.Optimum is not { Converged: true } optimum)
            return;
        HashSet<string> held = [.. fit.OnBound, .. fit.NotIdentified];
        foreach (
            LengthSetting setting in layout.Settings.Where(setting =>
                Parameters.Contains(setting.Spec) && held.Contains(setting.Name)
            )
        )
            Probe(layout.Spec, setting, optimum);
    }

    public ParameterSpec[] Parameters { get; }

    /// <summary>The doubt in words, or null.</summary>
    public string? Of(ParameterSpec parameter) =>
        (fit.OnBound.Contains(parameter.Name), undecided.Contains(parameter.Name)) switch
        {
            (true, true) => "on a bound and not identified",
            (true, false) => "on a bound",
            (false, true) => "not identified",
            _ => null,
        };

    // An interval that spans most of the bounds says no more than they do, and one that spans a factor of three says little more.
    private static bool IsWide(ParameterSpec spec, QuantitySummary row) =>
        row.Q975 - row.Q025 > 0.8 * (spec.Upper - spec.Lower) || (spec.Lower >= 0 && row.Q975 > 3 * row.Q025);

    // If the refit is as good, the data do not decide this parameter, nor any that moved with it by several of its standard
    // errors.
    private void Probe(LengthSpecification spec, LengthSetting setting, Optimum optimum)
    {
        double middle = (setting.Spec.Lower + setting.Spec.Upper) / 2;
        double estimate = fit[setting.Name].Estimate;
        double away = estimate + Math.CopySign((setting.Spec.Upper - setting.Spec.Lower) / 3, middle - estimate);
        if (!double.IsFinite(away))
            return;
        LengthSetting moved = setting with { Spec = setting.Spec with { IsFixed = true, Start = away } };
        var model = new LengthAssessment(
            spec with
            {
                Settings = new Dictionary<string, LengthSetting>(spec.Settings) { [setting.Name] = moved },
            }
        );
        Optimum refit = model.FindOptimum(fit.Method, OptimiserSettings.ForRefits with { Retries = 0 }, optimum);
        if (
            !(
                Fitter.Losses(model, refit.Values, fit.Method).Components.Sum()
                < Fitter.Losses(fit.Model, fit.Values, fit.Method).Components.Sum() + Indistinguishable
            )
        )
        {
            return;
        }

        undecided.Add(setting.Name);
        undecided.UnionWith(
            Parameters
                .Select(other => other.Name)
                .Where(name =>
                    fit[name].Sd > 0
                    && Math.Abs(refit.Values[model.Parameters.IndexOf(name)] - fit[name].Estimate) > 4 * fit[name].Sd
                )
        );
    }
}
