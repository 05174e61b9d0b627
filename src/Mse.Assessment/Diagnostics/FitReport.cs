namespace Mse.Assessment;

/// <summary>A fit with its checks, as report sections and tables.</summary>
internal sealed class FitReport
{
    private FitReport(AssessmentFile file, FitResult fit, ReportPart[] parts)
    {
        Fit = fit;
        Findings = [.. parts.SelectMany(part => part.Findings)];
        Sections =
        [
            Summarise(file),
            .. parts
                .Select(part => part.Section)
                .Where(section => section.Charts.Count + section.Tables.Count > 0 || section.Text.Length > 0),
        ];
        Tables = [.. fit.Model.Tables(fit).Concat(parts.SelectMany(part => part.Tables)).DistinctBy(table => table.Name)];
    }

    public FitResult Fit { get; }

    /// <summary>Signs that the model does not suit the data.</summary>
    public IReadOnlyList<string> Findings { get; }

    /// <summary>The first is the summary in plain words.</summary>
    public IReadOnlyList<Section> Sections { get; }

    public IReadOnlyList<(string Name, Frame Table)> Tables { get; }

    /// <summary>Fits a file and checks the fit. One that did not converge gets no peels, hindcasts or profiles.</summary>
    public static FitReport Make(AssessmentFile file, int workers, IProgress<Stage>? progress, CancellationToken cancellation)
    {
        var parallel = new ParallelOptions { MaxDegreeOfParallelism = workers, CancellationToken = cancellation };
        FitResult fit = Fitter.Fit(file.Model, file.Settings, parallel, progress);
        ReportPart?[] parts =
        [
            StockStatus.Describe(fit, file.RiskLevels),
            .. fit.Model.Sections(fit).Select(section => new ReportPart(section)),
            file.Sensitivities.Count > 0 ? RunSensitivities(file, fit, parallel, progress) : null,
            Residuals.Describe(fit),
            Deviations.Describe(fit),
            ParameterReview.Parameters(fit),
            .. fit.Converged ? Refit(file, fit, parallel, progress) : [],
            ParameterReview.Convergence(fit, file.Settings.Sampler.Chains),
        ];
        return new FitReport(file, fit, [.. parts.OfType<ReportPart>()]);
    }

    /// <summary>Adds the columns of estimates.csv to a frame.</summary>
    public static Frame Tabulate(IReadOnlyList<QuantitySummary> rows, Frame frame)
    {
        double[] Of(Func<QuantitySummary, double> part) => [.. rows.Select(part)];
        return frame
            .Add("name", [.. rows.Select(row => row.Name)])
            .Add("estimate", Of(row => row.Estimate))
            .Add("sd", Of(row => row.Sd))
            .Add("q025", Of(row => row.Q025))
            .Add("q25", Of(row => row.Q25))
            .Add("q75", Of(row => row.Q75))
            .Add("q975", Of(row => row.Q975))
            .Add("rhat", Of(row => row.Rhat))
            .Add("ess_bulk", Of(row => row.EssBulk))
            .Add("ess_tail", Of(row => row.EssTail));
    }

    private static IEnumerable<ReportPart> Refit(
        AssessmentFile file,
        FitResult fit,
        ParallelOptions parallel,
        IProgress<Stage>? progress
    )
    {
        var refits = new Refits(file, fit, parallel);
        DiagnosticSettings wanted = file.Diagnostics;
        foreach (ReportPart check in fit.Model.Checks(refits))
            yield return check;
        if (wanted.Peels > 0)
            yield return Staged("Retrospective refits", progress, () => Retrospective.Describe(refits, wanted.Peels));
        if (wanted is { Peels: > 0, Hindcast: true })
            yield return Staged("Hindcasts", progress, () => Hindcast.Describe(refits, fit.Model, wanted.Peels));
        if (wanted.Profiles.Count > 0)
            yield return Staged("Profiles", progress, () => Profiles.Describe(refits, fit.Model, wanted.Profiles));
    }

    private static ReportPart RunSensitivities(
        AssessmentFile file,
        FitResult fit,
        ParallelOptions parallel,
        IProgress<Stage>? progress
    )
    {
        FitResult[] fits = Fitter.FitEach(file.Sensitivities, parallel, (run, shared) =>
            Staged($"Sensitivity run {run.Name}", progress, () => Fitter.Fit(run.File.Model, run.File.Settings, shared, null))
        );
        var runs = file.Sensitivities.Zip(fits, (run, found) =>
            (run.Name, run.File.Description == file.Description ? "" : run.File.Description, found)
        );
        return Sensitivities.Describe([("base", "", fit), .. runs], file.RiskLevels);
    }

    private static T Staged<T>(string stage, IProgress<Stage>? progress, Func<T> work)
    {
        progress?.Report(new Stage(stage, 0));
        T result = work();
        progress?.Report(new Stage(stage, 1));
        return result;
    }

    private Section Summarise(AssessmentFile file)
    {
        AssessmentOutline outline = Fit.Model.Outline;
        string verdict = !Fit.Converged
            ? $"The fit did not converge. Do not base advice on it. {string.Join(" ", Fit.Problems)}"
            : Fit.Method switch
            {
                FitMethod.Nuts => "The posterior was sampled, and the chains passed their checks.",
                FitMethod.MaximumLikelihood => "The maximum-likelihood fit converged.",
                FitMethod.PosteriorMode => "The fit converged at the posterior mode.",
                _ => "The model was evaluated, not fitted.",
            };
        string assumptions = outline.Assumptions switch
        {
            [] => "",
            [string only] => $" It assumes that {only}.",
            [.., string last] => $" It assumes that {string.Join(", that ", outline.Assumptions.SkipLast(1))}, and that {last}.",
        };
        string[] paragraphs =
        [
            Fit.Converged ? $"{verdict} {Status(outline)}".Trim() + Fit.RiskCaution : verdict,
            $"{outline.Description}{assumptions} {file.Description}".Trim(),
            .. Fit.Warnings,
            .. Findings,
        ];
        string[][] rows =
        [
            .. outline.Headlines.Select(one => (string[])[one.Label, ReportPart.WithInterval(Fit.Find(one.Name))]),
        ];
        string heading = Fit.Method switch
        {
            FitMethod.Nuts => "Median (95% interval)",
            FitMethod.Evaluate => "Value",
            _ => "Estimate (95% interval)",
        };
        TextTable[] tables = rows.Length == 0 ? [] : [new("Main results", ["Quantity", heading], rows)];
        return new Section("Summary", string.Join("\n\n", paragraphs)) { Tables = tables };
    }

    private string Status(AssessmentOutline outline)
    {
        string Sentence(QuantityLabel? stem, string subject, string side, Func<double, bool> condition)
        {
            if (StockStatus.Last(Fit, stem) is not { } last)
                return "";

            // Draws can show that a chance is small, but not that it is none.
            double chance = Math.Clamp(StockStatus.Share(Fit.Draws.Doubles(last.Name), condition), 1e-9, 1 - 1e-9);
            return $"In {last.Label} {subject} was {ReportPart.Ratio(last.Estimate)} times its reference level ({stem!.Label})"
                + (
                    Fit.Draws.RowCount > 1
                        ? $", and the chance that it was {side} that level is {Figures.Percent(chance)}. "
                        : ". "
                );
        }

        return Sentence(outline.StockRatio, "the stock", "under", ratio => ratio < 1)
            + Sentence(outline.FishingRatio, "fishing", "above", ratio => ratio > 1);
    }
}
