namespace Mse.Assessment;

/// <summary>The stock's past, and what the fishery selects.</summary>
internal static class AgeSections
{
    private const int ShownYears = 10;
    private const int ShownPatterns = 5;

    public static IEnumerable<Section> Describe(AgeAssessment model, FitResult fit) =>
        [Stock(model, fit), Selectivity(model, fit.Values)];

    public static Frame AtAge(AgeAssessment model, double[] values)
    {
        AgeData data = model.Data;
        AgeState[] states = [.. data.Years.Select((_, year) => model.StockAt(values).In(year))];
        return AgeTidyTables
            .YearsAndAges(data)
            .Add("numbers", [.. states.SelectMany(state => state.Numbers)])
            .Add("f", [.. states.SelectMany(state => state.F)]);
    }

    private static Section Stock(AgeAssessment model, FitResult fit)
    {
        AgeData data = model.Data;
        string recruits = Invariant($"Recruits at age {data.FirstAge}");
        Chart caught = fit.Trajectory("catch", "Catch", "Catch a year");
        double[] years = [.. Enumerable.Range(data.FirstYear, data.FishedYears).Select(year => (double)year)];
        double[] reported = [.. years.Select((_, year) => data.ReportedCatch(year))];
        string[] Row(int year) =>
            [
                Invariant($"{year}"),
                .. ((string[])["recruits", "ssb", "f", "catch"]).Select(stem =>
                    ReportPart.WithInterval(fit.Find(Invariant($"{stem}[{year}]")))
                ),
            ];
        string unfished =
            data.FishedYears < data.Years.Length ? " After the last catch, F rests on the surveys and on the years before." : "";
        return new Section("The stock", "")
        {
            Charts =
            [
                fit.Trajectory("ssb", "Spawning stock", "SSB", model.Settings.Reference is var (_, ssb) ? [ssb] : []),
                fit.Trajectory("f", "Fishing mortality", model.FLabel, model.Settings.Reference is var (f, _) ? [f] : []),
                fit.Trajectory("recruits", "Recruits", recruits),
                caught with
                {
                    Layers = [.. caught.Layers, new Layer(Mark.Points, "Reported", years, reported, Colour: 1)],
                    Caption = "The reported catch lacks any age that has no value.",
                },
            ],
            Tables =
            [
                new TextTable(
                    "The last years",
                    ["Year", recruits, "SSB", model.FLabel, "Catch"],
                    [.. Enumerable.Range(data.FirstYear, data.Years.Length).TakeLast(ShownYears).Select(Row)],
                    $"Estimates with 95% intervals, in the units of the data.{unfished}"
                ),
            ],
        };
    }

    private static Section Selectivity(AgeAssessment model, double[] values)
    {
        AgeData data = model.Data;
        AgeState[] states = [.. Enumerable.Range(0, data.FishedYears).Select(year => model.StockAt(values).In(year))];
        double[] ages = [.. Enumerable.Range(data.FirstAge, data.Ages).Select(age => (double)age)];
        double[] years = [.. states.Select((_, year) => (double)data.FirstYear + year)];
        Layer Pattern(int year, int colour) =>
            new(
                Mark.Line,
                Invariant($"{years[year]}"),
                ages,
                Array.ConvertAll(states[year].F, f => f / states[year].MeanF(data.MeanFAges)),
                Colour: colour
            );
        Layer Path(int state, int colour)
        {
            int first = Array.IndexOf(data.FStates, state);
            string others = data.FStates.Count(other => other == state) > 1 ? " and others" : "";
            return new Layer(
                Mark.Line,
                Invariant($"Age {ages[first]}{others}"),
                years,
                Array.ConvertAll(states, year => year.F[first]),
                Colour: colour
            );
        }

        IEnumerable<int> shownYears = Enumerable
            .Range(0, ShownPatterns)
            .Select(step => step * (states.Length - 1) / (ShownPatterns - 1));
        IEnumerable<int> shownStates = ReportPart.Thinned([.. Enumerable.Range(0, data.FSdLabels.Length)], 8);
        return new Section("Selectivity", "Numbers and F of every year and age are in tables/fit-at-age.csv.")
        {
            Charts =
            [
                new Chart("Selectivity", "Age", "F over the mean F", [.. shownYears.Distinct().Select(Pattern)]),
                new Chart("F by age", "Year", "F (per year)", [.. shownStates.Select(Path)]),
            ],
        };
    }
}
