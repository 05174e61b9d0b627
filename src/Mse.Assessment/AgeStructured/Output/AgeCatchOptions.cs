namespace Mse.Assessment;

/// <summary>
/// The short-term forecast: through the intermediate years, and then at each of some constant Fs, with mean recruits.
/// </summary>
internal sealed class AgeCatchOptions
{
    // The year of the advice, and the one whose SSB it leaves.
    private const int OptionYears = 2;

    private static readonly double[] UsualMultiples = [0, 0.5, 0.75, 1, 1.25];

    private readonly double[]? statedF;
    private readonly Node? interim;

    // By intermediate year, with NaN for the status quo.
    private readonly double[] interimCatches;

    public AgeCatchOptions(Node root, AgeData data)
    {
        statedF = root.Block("forecast")
            .Optional("f_per_year")
            ?.OneOrMore()
            .Select(f => f.Number(new Interval(0, AgeOutlook.HighestF)))
            .ToArray();
        interim = root.Optional("interim");
        interimCatches = interim is null ? [double.NaN] : new FitInterim(interim).Catches(data.FirstYear + data.FishedYears - 1);
    }

    public Frame Table(AgeAssessment model, FitResult fit)
    {
        AgeOutlook outlook = model.OutlookAt(fit.Values);
        var rows = Options(model, outlook)
            .SelectMany(option => Project(outlook, option.F).Select(year => (option.Name, Year: year)))
            .ToArray();
        double[] Of(Func<ForecastYear, double> part) => [.. rows.Select(row => part(row.Year))];
        return new Frame(rows.Length)
            .Add("option", [.. rows.Select(row => row.Name)])
            .Add("year", [.. rows.Select(row => row.Year.Year)])
            .Add("f", Of(year => year.F))
            .Add("recruits", Of(year => year.Recruits))
            .Add("ssb", Of(year => year.Ssb))
            .Add("catch", Of(year => year.Catch))
            .Add("landings", Of(year => year.Landings));
    }

    public Section Describe(AgeAssessment model, FitResult fit)
    {
        AgeOutlook outlook = model.OutlookAt(fit.Values);
        AgeOutlook[] drawn = [.. fit.ValueDraws.Select(values => model.OutlookAt(values))];
        int advised = outlook.Year + interimCatches.Length;
        ForecastYear[] before = Project(outlook, 0)[..interimCatches.Length];
        if (before.FirstOrDefault(year => year.F >= AgeOutlook.HighestF) is { Year: > 0 } emptied)
            fit.Warnings.Add(
                Invariant(
                    $"The stock cannot give the interim's catch of {emptied.Year}, and gives {Figures.Number(emptied.Catch)}. Check its unit."
                )
            );
        string[] Row((string Name, double F) option)
        {
            ForecastYear[] best = Project(outlook, option.F);
            ForecastYear[][] draws = Array.ConvertAll(drawn, draw => Project(draw, option.F));
            string Shown(Func<ForecastYear[], double> part)
            {
                double[] ends = Statistics.Quantiles(draws.Select(part), 0.025, 0.975);
                return ReportPart.WithInterval(new QuantitySummary("", part(best)) { Q025 = ends[0], Q975 = ends[1] });
            }

            return
            [
                option.Name,
                Figures.Number(option.F),
                Shown(years => years[^2].Catch),
                Figures.Number(best[^2].Landings),
                Shown(years => years[^2].Ssb),
                Shown(years => years[^1].Ssb),
            ];
        }

        AgeOutlookSettings settings = model.Settings;
        string assumed = Words.Listed([
            .. before.Select(year =>
                Invariant($"an F of {Figures.Number(year.F)} and a catch of {Figures.Number(year.Catch)} in {year.Year}")
            ),
        ]);
        string text =
            $"These assume {assumed}{(interim is null ? ", which is the status quo" : "")}. "
            + $"Later years have the mean biology of the last {Words.Count(settings.BiologyYears, "year")}, "
            + $"the selectivity of the last {Words.Count(settings.SelectivityYears, "year")}, "
            + Invariant(
                $"and {Figures.Number(outlook.Recruits)} recruits, the mean since {model.Data.FirstYear + settings.FirstRecruitYear(model.Data)}."
            );
        var table = new TextTable(
            Invariant($"Options for {advised}"),
            ["Option", model.FLabel, "Catch", "Landings", Invariant($"SSB in {advised}"), Invariant($"SSB in {advised + 1}")],
            [.. Options(model, outlook).Select(Row)],
            "The 95% intervals hold the fit's uncertainty alone, and not that of coming recruits or survival. "
                + "A scenario has both."
        );
        return new Section("Catch options", text) { Tables = [table] };
    }

    private IEnumerable<(string Name, double F)> Options(AgeAssessment model, AgeOutlook outlook)
    {
        if (statedF is not null)
            return statedF.Distinct().Select(f => (Invariant($"F = {f}"), f));
        (string, double) reference = model.Settings.Reference is var (f, _)
            ? ("reference F", f)
            : (Invariant($"F at {100 * AgeOutlook.SpawningRatio}% spawning potential"), outlook.SprLevels().F);
        return UsualMultiples
            .Select(times =>
                (Name: times == 0 ? "no fishing" : Invariant($"{times} x F of {outlook.Year - 1}"), F: times * outlook.LastF)
            )
            .Append(reference)
            .Where(option => double.IsFinite(option.Item2))
            .OrderBy(option => option.Item2);
    }

    private ForecastYear[] Project(AgeOutlook outlook, double optionF)
    {
        var years = new ForecastYear[interimCatches.Length + OptionYears];
        double[] numbers = outlook.Numbers;
        for (int step = 0, year = outlook.Year; step < years.Length; step++, year++)
        {
            AgeYear known = outlook.BiologyIn(year);
            double f =
                step >= interimCatches.Length ? optionF
                : double.IsNaN(interimCatches[step]) ? outlook.SurveyedF(year) ?? (step == 0 ? outlook.LastF : years[step - 1].F)
                : Math.Min(
                    AgeOutlook.HighestF,
                    CatchEquation.SolveForF(
                        trial => outlook.Fished(numbers, trial).Catch(known),
                        interimCatches[step],
                        AgeOutlook.HighestF
                    )
                );
            AgeState state = outlook.Fished(numbers, f);
            years[step] = new ForecastYear(year, f, numbers[0], state.Ssb(known), state.Catch(known), state.Landings(known));
            numbers = state.Survivors(known, outlook.RecruitsIn(year + 1), outlook.HasPlusGroup);
        }

        return years;
    }

    private readonly record struct ForecastYear(int Year, double F, double Recruits, double Ssb, double Catch, double Landings);
}
