using System.Text.Json.Nodes;
using Mse.Operating;
using Mse.Population;

namespace Mse.Simulation;

/// <summary>What `mse check` says of a Stock Synthesis folder: what was read, how well, and the reference points.</summary>
internal static class SynthesisCheck
{
    private const int RecentYears = 3;

    public static bool IsFor(string path) => Directory.Exists(path) || SynthesisFiles.IsReport(path);

    public static IReadOnlyList<string> Describe(string path)
    {
        var context = new InputContext(new InputFiles());
        var named = new Node(context, new Location(Path.GetFileName(path.TrimEnd('/', '\\'))), path);
        string[] reports = SynthesisFiles.Reports(named);
        if (reports.Length > 1)
            throw named.Error("this matches several folders. Check one, or a scenario that names them all.");
        var run = new SynthesisRun(reports[0], context.Files, named.Location);
        var folder = new SynthesisFolder(run, 1, _ => null);
        OperatingDynamics own = OwnModel(named, folder);
        return
        [
            .. Shape(folder, own),
            "",
            .. Fleets(folder),
            .. Indices(folder),
            "",
            .. Agreement(folder),
            "",
            .. ReferencePoints(folder, own, SynthesisBenchmark.Of(run, context.Files)),
            .. own.Stock.Record!.Warnings.Select(warning => $"Warning: {warning}"),
        ];
    }

    private static OperatingDynamics OwnModel(Node named, SynthesisFolder folder)
    {
        Node model = new Node(named.Context, named.Location, entries: []).With("stock_synthesis", named);
        if (folder.Recruitment.Type == "mean")
            model = model.With("reference", named.From(new JsonObject { ["basis"] = "spr", ["ratio"] = 0.4 }, named.Context));
        return SynthesisModels
            .Expand("", model)[0]
            .Block.ReadAll(block => new OperatingDynamics(block, new Month(folder.LastYear + 1, 1), 12, named));
    }

    private static IEnumerable<string> Shape(SynthesisFolder folder, OperatingDynamics own)
    {
        AgeLayout layout = folder.Layout;
        SynthesisRecruitment curve = folder.Recruitment;
        yield return Invariant(
            $"Stock Synthesis {folder.Version}, {folder.FirstYear} to {folder.LastYear}. A scenario starts from {own.Timeline.Start}."
        );
        yield return Invariant(
            $"Ages 0 to {layout.Ages - 1}; {(folder.Sexes == 1 ? "1 sex" : "2 sexes")} in {Words.Count(layout.Morphs, "morph")}; {Words.Count(layout.Areas, "area")}"
        )
            + $"{(folder.Years[0].Seasons.Any(season => season.Moves.Length > 0) ? ", with movement" : "")}; "
            + $"{Words.Count(layout.Seasons, "season")}.";
        yield return $"Recruitment: {curve.Type}, r0 {Figures.Number(curve.R0, 6)} thousand, "
            + (curve.Type == "mean" ? "" : $"steepness {Figures.Number(curve.Steepness)}, ")
            + $"sd {Figures.Number(curve.Sd)}, autocorrelation {Figures.Number(curve.Autocorrelation)}.";
        yield return Invariant($"In {folder.LastYear}: SSB {Figures.Number(folder.Ssb[^1], 6)} {own.Units.Biomass}, ")
            + $"dead catch {Figures.Number(folder.Catch[^1].Sum(fleet => fleet.Sum()), 6)} tonnes, and F {Figures.Number(folder.YearlyF[^1])} a year, as the sum of the fleets' F.";
    }

    private static IEnumerable<string> Fleets(SynthesisFolder folder)
    {
        double[] f = folder.Use(RecentYears).Shares;
        double[] catches =
        [
            .. folder.Fleets.Select((_, fleet) => folder.Catch.TakeLast(RecentYears).Sum(year => year[fleet].Sum())),
        ];
        return Table(
            ["Fleet, in the last 3 years", "area", "share of F", "share of catch", "discards"],
            folder.Fleets.Select(
                (name, fleet) =>
                    (string[])
                        [
                            name,
                            Invariant($"{folder.Layout.FleetAreas[fleet] + 1}"),
                            Figures.Percent(f[fleet] / f.Sum()),
                            Figures.Percent(catches[fleet] / catches.Sum()),
                            folder.Years[0].Seasons.Any(season => season.Gears[fleet].Discards) ? "yes" : "no",
                        ]
            )
        );
    }

    private static IEnumerable<string> Indices(SynthesisFolder folder)
    {
        string[] Row(SynthesisIndex index)
        {
            var schedule = SurveySchedule.Of(index.Values.Select(value => value.Month.Year), folder.LastYear);
            string goesOn =
                schedule.HasEnded ? "no"
                : schedule.EveryYears > 1 ? Invariant($"every {schedule.EveryYears} years")
                : "every year";
            return
            [
                index.Name,
                index.IsBiomass ? "weight" : "numbers",
                string.Join(", ", index.Months),
                Invariant($"{index.Values[0].Month.Year}-{index.Values[^1].Month.Year}"),
                Figures.Number(index.Values[^1].Value),
                Figures.Number(index.Sd, 2),
                goesOn,
            ];
        }

        return folder.Indices.Count == 0
            ? []
            : ["", .. Table(["Index", "measures", "month", "years", "last value", "sd", "goes on"], folder.Indices.Select(Row))];
    }

    private static IEnumerable<string> Agreement(SynthesisFolder folder)
    {
        static string Size(Gap gap) => Invariant($"{gap.Size:0.0e0}");
        IEnumerable<string> years = Table(
            ["Recomputed: largest relative difference", "SSB", "numbers", "dead catch", "landings"],
            folder.Agreements.Select(year =>
                (string[])
                    [
                        Invariant($"{year.Year}{(year.Year > folder.LastYear ? ", forecast" : "")}"),
                        Size(year.Ssb),
                        Size(year.Numbers),
                        Size(year.Catch),
                        Size(year.Landings),
                    ]
            )
        );
        return folder.Indices.MaxBy(index => index.Gap.Size) is { } worst
            ? [.. years, $"  The indices' last values agree to {Size(worst.Gap)}."]
            : years;
    }

    private static IEnumerable<string> ReferencePoints(
        SynthesisFolder folder,
        OperatingDynamics own,
        SynthesisBenchmark? benchmark
    )
    {
        static string[] Row(string name, params double[] values) => [name, .. values.Select(value => Figures.Number(value, 6))];
        List<string[]> rows = [];
        List<string> notes = [];
        if (benchmark is not null)
            rows.Add(
                Row("the folder's own", benchmark.PrintedMsy, benchmark.PrintedSsb, benchmark.PrintedUnfishedSsb, double.NaN)
            );
        if (benchmark?.Recomputed is var (msy, ssb, unfished, f))
            rows.Add(Row("Mse, under the folder's benchmark", msy, ssb, unfished, f));
        try
        {
            Future future = own.Condition(new Draw(0, 0, -1));
            (double monthly, Equilibrium stock, Equilibrium none) = own.Reference.Find(
                future.Stock,
                future.Draw,
                Pressures.None,
                "this folder"
            );
            rows.Add(
                Row($"Mse, as a run finds them ({own.Reference.Name})", 12 * stock.Catch, stock.Ssb, none.Ssb, 12 * monthly)
            );
            notes.Add(
                Invariant(
                    $"  A run uses the biology and recruits' shares of {folder.Agreements[^1].Year}, and the fleets' shares above."
                )
            );
        }
        catch (InputException none)
        {
            notes.Add($"Warning: a scenario needs a 'reference' other than MSY. {none.Message}");
        }

        if (benchmark?.Caution is { } caution)
            notes.Add($"  {caution}");
        return [.. Table(["Reference points", "MSY", "SSB at MSY", "unfished SSB", "F a year"], rows), .. notes];
    }

    private static IEnumerable<string> Table(string[] headings, IEnumerable<string[]> body)
    {
        string[][] rows = [headings, .. body.Select(row => (string[])[$"  {row[0]}", .. row[1..]])];
        int[] widths = [.. headings.Select((_, column) => rows.Max(row => row[column].Length))];
        return rows.Select(row =>
            string.Join("  ", row.Select((cell, column) => column == 0 ? cell.PadRight(widths[0]) : cell.PadLeft(widths[column])))
        );
    }
}
