using System.Text;
using System.Text.Json.Nodes;
using Mse.Operating;
using Xunit.Abstractions;

namespace Mse.Tests;

/// <summary>Reports that must be refused, and six real ones that must be reproduced.</summary>
public sealed class SynthesisReaderTests(ITestOutputHelper output)
{
    private const string Path = "run/Report.sso";

    private static readonly string Invented = new InventedReport(new InventedAssessment { Areas = 2, Seasons = [6, 6] }).Text;

    public static TheoryData<string> Folders => ["simple", "simple_324", "baltic_cod", "lingcod", "northern_hake", "swordfish"];

    [Theory]
    [InlineData("#V3.30.16.00", "#V3.23b", "version 3.23b")]
    [InlineData("#V3.30.16.00", "year,catch", "not a report of Stock Synthesis")]
    [InlineData("F:_1", "Hrate:_1", "Pope's F")]
    [InlineData("FracFemale_GP_1", "Herm_Infl_age", "sex change")]
    [InlineData("FracFemale_GP_1", "SR_LN(R0)_BLK1add_2003", "an R0 that varies in time")]
    [InlineData("FracFemale_GP_1", "SR_BH_steep_DEVadd_2003", "a steepness that varies in time")]
    [InlineData("FracFemale_GP_1", "MoveParm_A_seas_1_GP_1from_1to_2_ENV_add", "movement that varies in time")]
    [InlineData("2 1 -1 2", "2 2 -1 2", "'line' is a bycatch fleet")]
    [InlineData("2 1 -1 2", "2 4 -1 2", "'line' is a predator fleet")]
    [InlineData("Function: 3", "Function: 7", "curve is of type 7")]
    [InlineData("Season_Durations: 0.5 0.5", "Season_Durations: 0.3 0.7", "seasons of whole months")]
    [InlineData("Season_Durations: 0.5 0.5", "Season_Durations: 0.25", "add up to twelve")]
    [InlineData("\nMOVEMENT", "\nMOVED", "MOVEMENT: the file ends here without this section")]
    [InlineData("SR_BH_steep 0.7", "SR_BH_steep 0.8", "for the curve's recruitment")]
    [InlineData("Spawn_timing_in_season: 0", "Spawn_timing_in_season: 0.2", "for the SSB")]
    [InlineData("0.03 0.06 0.09", "0.03 0.07 0.09", "for the number at age 2")]
    [InlineData(
        "\nMEAN_BODY_WT",
        "\nNatural_Mortality_endyr\nBio_Pattern Sex Settlement Seas 0 1 2 3 4 5 6\n1 1 1 1 1 1 1 1 1 1 1\n\nMEAN_BODY_WT",
        "M varies in time"
    )]
    public void What_is_not_modelled_or_does_not_add_up_is_refused_by_name_and_line(
        string old,
        string replacement,
        string message
    )
    {
        Assert.Contains(old, Invented, StringComparison.Ordinal);
        string error = Assert
            .Throws<InputException>(() => Read(Invented.Replace(old, replacement, StringComparison.Ordinal)))
            .Message;
        Assert.Contains(message, error, StringComparison.Ordinal);
        Assert.Matches(@"^run/Report\.sso:\d+:", error);
    }

    [Theory]
    [InlineData("Retro_year: 2008", "Retro_year: 2005", "no data after 2005")]
    [InlineData("0.25 0.25 0.2 1", "0.25 0.5 0.2 1", "not proportional")]
    [InlineData("0.25 0.25 0.2 1", "0.25 0.25 0.2 -1", "none of its values was fitted")]
    [InlineData("1 0 1 0 survey", "1 0 33 0 survey", "does not measure abundance")]
    public void What_a_future_leaves_out_is_said(string old, string replacement, string message) =>
        Assert.Contains(
            message,
            Assert.Single(Read(Invented.Replace(old, replacement, StringComparison.Ordinal)).Notes),
            StringComparison.Ordinal
        );

    [Fact]
    public void A_damaged_report_is_refused_with_its_line_or_gives_the_same_future() => Fuzz(Invented, 600);

    [SharedTheory]
    [InlineData("simple")]
    [InlineData("simple_324")]
    public void So_is_a_damaged_real_one(string name) =>
        Fuzz(File.ReadAllText(Repository.Shared($"data/stock_synthesis/{name}/Report.sso")), 80);

    [SharedTheory]
    [MemberData(nameof(Folders))]
    public void Monthly_steps_reproduce_every_forecast_year_and_the_benchmark(string name)
    {
        var files = new InputFiles();
        string folder = Repository.Shared($"data/stock_synthesis/{name}").Replace('\\', '/');
        var run = new SynthesisRun($"{folder}/Report.sso", files, default);
        JsonNode expected = JsonNode.Parse(File.ReadAllText($"{folder}/expected.json"))!;

        // Each year starts from Mse's own survivors of the one before.
        double worst = 0;
        Population.AgeStart? start = null;
        for (int year = run.Series.LastYear + 1; year <= run.Series.LastForecastYear; year++)
        {
            var replay = new SynthesisReplay(run, year, start);
            Agreement found = replay.Compare();
            worst = Math.Max(worst, found.Ssb.Or(found.Numbers).Or(found.Catch).Size);
            if (expected["forecast"]!.AsArray().FirstOrDefault(one => (int)one!["year"]! == year) is { } published)
                Near.Relative((double)published["SSB"]!, replay.Stock.Ssb, 1e-4, Invariant($"SSB in {year}"));
            start = new(replay.Stock.Numbers, HasRecruits: false, replay.Stock.Ssb, run.EarlierClasses(year + 1));
        }

        (double msy, double ssb, _, _) = SynthesisBenchmark.Of(run, files)!.Recomputed!.Value;
        double msyGap = Math.Abs(msy / (double)expected["Dead_Catch_MSY"]!["value"]! - 1);
        double ssbGap = Math.Abs(ssb / (double)expected["SSB_MSY"]!["value"]! - 1);
        double indexGap = new SynthesisFolder(run, 1, _ => null).Indices.Max(index => index.Gap.Size);
        output.WriteLine(
            Invariant(
                $"{name}: {run.Series.LastForecastYear - run.Series.LastYear} years to {worst:0.0e0}, MSY {msyGap:0.0e0}, its SSB {ssbGap:0.0e0}, indices {indexGap:0.0e0}"
            )
        );
        Assert.InRange(worst, double.Epsilon, 1e-4);
        Assert.InRange(Math.Max(msyGap, ssbGap), 0, 1e-3);
        Assert.InRange(indexGap, 0, 1e-4);
    }

    [SharedFact]
    public async Task The_check_sets_the_reference_points_side_by_side()
    {
        CommandResult result = await CommandResult.SucceedAsync("check", Repository.Shared("data/stock_synthesis/baltic_cod"));
        Assert.Matches(@"the folder's own +31,442\.1 +97,621\.9", result.Output);
        Assert.Matches(@"under the folder's benchmark +31,442", result.Output);
        Assert.Contains("takes recruits at 16.9% of its curve", result.Output, StringComparison.Ordinal);
    }

    private static SynthesisFolder Read(string report) =>
        new(
            new SynthesisRun(
                Path,
                new InputFiles(new Dictionary<string, byte[]> { [Path] = Encoding.UTF8.GetBytes(report) }),
                default
            ),
            1,
            _ => null
        );

    // What the future's stock depends on.
    private static double[] Future(SynthesisFolder folder) =>
        [
            folder.LastYear,
            folder.Recruitment.R0,
            folder.Recruitment.Steepness,
            folder.Start.Numbers.Sum(),
            folder.Years[0].Fecundity.Sum(),
            .. folder
                .Years[0]
                .Seasons.SelectMany(season => season.Gears.Select(gear => gear.KilledWeight.Sum()).Append(season.M.Sum())),
        ];

    private static string Damage(string report, Random random)
    {
        List<string> lines = [.. report.Split('\n')];
        int line = random.Next(lines.Count - 1);
        string[] words = lines[line].Split(' ');
        string[] junk = ["", "_", "NA", "-1.#IND", "1e999", "-5", "0", "x", "1 1", "99999999999"];
        switch (random.Next(5))
        {
            case 0:
                return report[..random.Next(report.Length)];
            case 1:
                return string.Join('\n', lines.Take(line)) + '\n';
            case 2:
                lines.RemoveRange(line, Math.Min(lines.Count - 1 - line, random.Next(1, 4)));
                break;
            case 3:
                lines.Insert(line, random.Next(2) == 0 ? "" : lines[line]);
                break;
            default:
                words[random.Next(words.Length)] = junk[random.Next(junk.Length)];
                lines[line] = string.Join(' ', words);
                break;
        }

        return string.Join('\n', lines);
    }

    private void Fuzz(string report, int cases)
    {
        double[] intact = Future(Read(report));
        Random random = new RandomStream(1, "damaged reports").Sequence();
        int refused = 0;
        for (int trial = 0; trial < cases; trial++)
        {
            try
            {
                foreach ((double before, double after) in intact.Zip(Future(Read(Damage(report, random)))))
                    Near.Relative(before, after, 0.01, Invariant($"case {trial}"));
            }
            catch (InputException error)
            {
                Assert.Matches(@"^run/Report\.sso:\d+:", error.Message);
                refused++;
            }
        }

        output.WriteLine(Invariant($"{refused} of {cases} refused"));
        Assert.InRange(refused, cases / 4, cases - 1);
    }
}
