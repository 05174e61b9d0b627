using System.IO.Compression;
using System.Text;
using Mse.Results;
using static Mse.Tests.InventedAssessment;

namespace Mse.Tests;

/// <summary>Scenarios on invented Stock Synthesis folders, whose forecasts were worked out apart.</summary>
public sealed class SynthesisModelTests : IDisposable
{
    private const string AsRecently = "{rule: {type: constant_effort, effort: 1}}";

    private static readonly Dictionary<string, InventedAssessment> Kinds = new()
    {
        ["plain"] = new(),
        ["areas and seasons"] = new()
        {
            Areas = 2,
            Seasons = [4, 8],
            Settlements = [(0, 0, 0), (1, 0, 0.1)],
        },
        ["spawning in April"] = new() { SpawningYears = 0.25, Settlements = [(0, 0, 0.5)] },
        ["spawning within a month"] = new()
        {
            Seasons = [6, 6],
            SpawningSeason = 1,
            SpawningYears = 0.1,
            Settlements = [(1, 0, 0.2)],
        },
        ["settling the next year"] = new()
        {
            Seasons = [9, 3],
            SpawningSeason = 1,
            Settlements = [(0, 1, 0)],
        },
        ["settling in both years"] = new()
        {
            Seasons = [3, 3, 6],
            SpawningSeason = 1,
            Settlements = [(2, 0, 0), (0, 1, 0.1)],
        },
        ["Ricker"] = new() { Curve = 2, Steepness = 1.4 },
        ["constant recruits"] = new() { Curve = 4 },
        ["one sex, of which the females spawn"] = new() { Sexes = 1, SpawnerShare = 0.4 },
    };

    private readonly Scratch scratch = new();

    public static TheoryData<string> Names => [.. Kinds.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_run_without_noise_is_the_folders_own_forecast(string kind)
    {
        InventedAssessment model = Kinds[kind];
        var report = new InventedReport(model);
        scratch.Write("base/Report.sso", report.Text);
        using Simulated run = Load(
            "stock_synthesis: base, parameters: {recruitment_sd: 0}, reference: {basis: spr, ratio: 0.4}, observation: {series: {survey: {sd: 0}}}",
            $"p: {AsRecently}, reader: {{rule: {{type: index_target, control: effort_per_month, series: survey, target: 1, at_target: 1, gain: 0}}}}"
        );
        Frame fleets = run.Part("fleets");
        Assert.All(fleets.Yearly("effort"), effort => Near.Relative(12, effort, 1e-12));
        foreach ((int place, Year year) in report.Forecast.Index())
        {
            Near.Relative(year.Ssb, run.Outcomes().Doubles("ssb")[12 * place + 11], 2e-5, "SSB");
            Near.Relative(SurveyQ * year.Surveyed, run.Part("series", 1).Doubles("value")[place], 2e-5, "the survey");
            for (int fleet = 0; fleet < 2; fleet++)
            {
                Near.Relative(year.Dead.Sum(season => season[fleet]), fleets.Yearly("catch")[4 * fleet + place], 2e-5, "catch");
                Near.Relative(
                    year.Landed.Sum(season => season[fleet]),
                    fleets.Yearly("landings")[4 * fleet + place],
                    2e-5,
                    "landings"
                );
            }
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void The_reference_F_settles_at_the_reported_levels(string kind)
    {
        scratch.Write("base/Report.sso", new InventedReport(Kinds[kind]).Text);
        using Simulated run = Load(
            "stock_synthesis: base, parameters: {recruitment_sd: 0}, reference: {basis: spr, ratio: 0.5}",
            "p: {rule: {type: constant_f, f_per_year: {times_msy: 1}}}",
            years: 120
        );
        Near.Relative(1, run.Outcomes().Doubles("ssb_ratio")[^1], 1e-6);
        Near.Relative(12 * run.Values("msy")[0], run.Outcomes().Yearly("catch")[^1], 1e-6);
    }

    [Fact]
    public void Without_a_forecast_the_last_year_is_stepped_to_its_end()
    {
        scratch.Write("base/Report.sso", new InventedReport(new InventedAssessment { ForecastYears = 0 }).Text);
        using Simulated run = Load("stock_synthesis: base, parameters: {recruitment_sd: 0}");
        foreach ((int place, Year year) in InventedReport.Plain.Forecast.Index())
            Near.Relative(year.Ssb, run.Outcomes().Doubles("ssb")[12 * place], 2e-5);
    }

    [Fact]
    public void Recruits_that_the_assessment_estimated_get_no_new_luck()
    {
        scratch.Write("base/Report.sso", new InventedReport(Kinds["settling the next year"]).Text);
        using Simulated run = Load("stock_synthesis: base", replicates: 2);
        double[] biomass = run.Outcomes().Doubles("biomass");
        Assert.Equal(biomass[..12], biomass[48..60]);
        Assert.NotEqual(biomass[12], biomass[60]);
    }

    [Fact]
    public void Gzip_letter_case_line_ends_and_a_comment_in_another_code_page_change_nothing()
    {
        scratch.Write("base/Report.sso", InventedReport.Plain.Text);
        Directory.CreateDirectory(scratch["packed"]);
        using (var file = new GZipStream(File.Create(scratch["packed/report.SSO.gz"]), CompressionLevel.Fastest))
            file.Write(Encoding.UTF8.GetBytes(InventedReport.Plain.Text.Replace("\n", "\r\n ", StringComparison.Ordinal)));
        File.AppendAllBytes(scratch["base/Report.sso"], [(byte)'#', 0xF2, 0xF0, 0xE5, 0xF1, 0xEA, 0xE0, (byte)'\n']);
        using Simulated plain = Load("stock_synthesis: base");
        using Simulated packed = Load("stock_synthesis: packed");
        Assert.Equal(plain.Outcomes().Doubles("ssb"), packed.Outcomes().Doubles("ssb"));

        File.WriteAllBytes(scratch["packed/report.SSO.gz"], File.ReadAllBytes(scratch["packed/report.SSO.gz"])[..^200]);
        Assert.Contains("cut off", ErrorOf("stock_synthesis: packed"), StringComparison.Ordinal);
    }

    [Fact]
    public void Several_folders_are_a_weighted_set_or_the_draws_of_one_model()
    {
        WriteGrid();
        using Simulated set = Load(
            "stock_synthesis: {folders: grid/*, weights: [3, 1]}, weight: 2, parameters: {recruitment_sd: 0}"
        );
        Assert.Equal(
            [("base (high)", 1.5), ("base (low)", 0.5)],
            set.Study.Description.OperatingModels.Select(model => (model.Name, model.Weight))
        );
        using Simulated draws = Load(
            "stock_synthesis: {folders: [grid/high, grid/low], as: draws}, parameters: {recruitment_sd: 0}",
            replicates: 2
        );
        Frame outcomes = draws.Outcomes();
        Assert.Equal([1, 2], outcomes.Doubles("draw").Distinct().Order());
        foreach (int first in (int[])[0, 48])
            Assert.Equal(
                set.Outcomes(model: (int)outcomes.Doubles("draw")[first] - 1).Doubles("ssb"),
                outcomes.Doubles("ssb")[first..(first + 48)]
            );
    }

    [Fact]
    public void The_history_gives_the_last_advice_and_the_charts()
    {
        scratch.Write("base/Report.sso", InventedReport.Plain.Text);
        using Simulated run = Load(
            "stock_synthesis: base",
            "p: {rule: {type: constant_catch, catch_per_year: 1}, limits: {max_decrease: 0}}"
        );
        Year last = new InventedAssessment().Run().Single(year => year.Number == LastYear);
        Near.Relative(last.Dead[0].Sum(), run.Outcomes().Yearly("catch")[0], 1e-5);
        PastSeries past = run.Study.Description.OperatingModels[0].Past[0];
        Near.Relative(last.Ssb / run.Values("ssb_msy")[0], past.Median[^1], 1e-5);
        Assert.Equal(LastYear, past.Time[^1]);
    }

    [Fact]
    public void A_minimum_size_releases_the_lengths_under_it()
    {
        var model = new InventedAssessment();
        scratch.Write("base/Report.sso", InventedReport.Plain.Text);
        using Simulated run = Load(
            "stock_synthesis: base, parameters: {recruitment_sd: 0}, fleets: {line: {discard_mortality: 0.1}}",
            "p: {rule: {type: constant_effort, effort: 1e-6}, limits: {minimum_size: 45}}"
        );

        // The fifth bin runs from 40 to 50. Hardly any fish die of fishing, so the first month's catch is F x numbers, less M.
        double[] kept =
        [
            .. Selected(1)
                .Select(
                    (selected, bin) =>
                        selected
                        * (
                            bin < 4 ? 0
                            : bin == 4 ? 0.5
                            : 1
                        )
                ),
        ];
        double[] dead = [.. Selected(1).Zip(kept, (selected, landed) => landed + 0.1 * (selected - landed))];
        double[,,] numbers = InventedReport.Plain.Forecast.First().Numbers[0];
        double Caught(double[] curve) =>
            Enumerable
                .Range(0, 2)
                .Sum(sex =>
                    Enumerable
                        .Range(0, Ages)
                        .Sum(age =>
                            1e-6
                            * F(1, LastYear, 0)
                            * numbers[0, sex, age]
                            * model.AtAge(curve, sex, age, 0, weighs: true)
                            * (1 - Math.Exp(-M(sex, age) / 12))
                            / M(sex, age)
                        )
                );
        Near.Relative(Caught(kept), run.Part("fleets").Doubles("landings")[48], 2e-5);
        Near.Relative(Caught(dead), run.Part("fleets").Doubles("catch")[48], 2e-5);
    }

    [Theory]
    [InlineData("stock_synthesis: grid", "has no Report.sso")]
    [InlineData("stock_synthesis: grid/x*", "no folder with a Report.sso matches")]
    [InlineData("stock_synthesis: [grid/low, grid/*]", "named twice")]
    [InlineData("stock_synthesis: {folders: grid/*, weights: [1]}", "expected 2 numbers")]
    [InlineData("stock_synthesis: {folders: grid/*, as: draws, weights: [1, 2]}", "draws all count alike")]
    [InlineData("stock_synthesis: {folders: [grid/low, other], as: draws}", "differ in their seasons")]
    [InlineData("stock_synthesis: {folders: grid/*, wieghts: [1, 2]}", "unknown key 'wieghts'")]
    [InlineData("stock_synthesis: other, type: production", "Remove this key")]
    [InlineData("stock_synthesis: other, start: 2010-01", "the folder's last state belongs to 2009-01")]
    [InlineData("stock_synthesis: other, parameters: {m_per_year: 0.3}", "the folder gives the biology")]
    [InlineData("stock_synthesis: other, fleets: {trawls: {overshoot: 1}}", "unknown key 'trawls'")]
    [InlineData(
        "stock_synthesis: other, recruitment: {type: resample, from: 1990, to: 2005}",
        "the assessment covers 2001 to 2008"
    )]
    public void A_slip_in_the_scenario_is_named(string keys, string message)
    {
        WriteGrid();
        scratch.Write("other/Report.sso", new InventedReport(new InventedAssessment { Seasons = [6, 6] }).Text);
        Assert.Contains(message, ErrorOf(keys), StringComparison.Ordinal);
    }

    public void Dispose() => scratch.Dispose();

    private void WriteGrid()
    {
        scratch.Write("grid/low/Report.sso", InventedReport.Plain.Text);
        scratch.Write("grid/high/Report.sso", new InventedReport(new InventedAssessment { Steepness = 0.9 }).Text);
    }

    private string ErrorOf(string keys) => Assert.Throws<InputException>(() => Load(keys)).Message;

    private Simulated Load(string keys, string procedures = $"p: {AsRecently}", int years = 4, int replicates = 1) =>
        Simulated.Load(
            scratch.Write(
                "scenario.yaml",
                Invariant(
                    $"format: 1\nstart: 2009-01\nyears: {years}\nreplicates: {replicates}\noperating_models: {{base: {{{keys}}}}}\nprocedures: {{{procedures}}}\n"
                )
            )
        );
}
