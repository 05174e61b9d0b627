using Mse.Assessment;
using Xunit.Abstractions;

namespace Mse.Tests;

/// <summary>
/// The Skagerrak example against Tables 3 to 5 of Hvingel (2012). Those tables imply that the paper's fit left out the survey of
/// 2007, and that its "2011" is the end of that year, which is our 2012.
/// </summary>
public sealed class SkagerrakPaperTests(ITestOutputHelper output)
{
    private const string KUnder300 = "parameters: {k: {dist: uniform, min: 1, max: 300}}";

    private static readonly Lazy<FitResult> AllData = new(() => Fit(KUnder300));
    private static readonly Lazy<FitResult> Without2007 = new(() =>
        Fit(KUnder300 + ", indices: {survey2_kt: {leave_out: [2007]}}")
    );

    // Table 3: expected less observed, as a percentage of observed. The second survey's 2007 is left out.
    public static TheoryData<string, double[], double> Table3 =>
        new()
        {
            {
                "cpue_dk",
                [
                    1.92,
                    -8.55,
                    -3.98,
                    -6.16,
                    -2.01,
                    6.75,
                    7.68,
                    3.63,
                    -0.81,
                    6.12,
                    1.14,
                    -9.65,
                    1.53,
                    2.34,
                    6.06,
                    -6.03,
                    -1.16,
                    -13.46,
                    11.28,
                    -7.38,
                    -7.61,
                    7.08,
                    7.62,
                    3.88,
                ],
                2
            },
            { "cpue_nor", [8.67, 12.98, -2.40, 4.02, 3.92, -5.56, 7.58, -2.56, -11.91, -10.09, -3.58], 2 },
            {
                "survey1_kt",
                [
                    15.00,
                    -25.39,
                    27.60,
                    -24.21,
                    46.62,
                    12.76,
                    12.41,
                    -6.06,
                    -18.04,
                    -6.34,
                    -4.85,
                    7.29,
                    -11.66,
                    -23.24,
                    10.00,
                    2.66,
                    -2.63,
                    -28.03,
                    16.28,
                ],
                6
            },
            { "survey2_kt", [-0.35, -5.12, -4.95, 2.61, 0.62, 13.06], 2 },
        };

    [Theory]
    [MemberData(nameof(Table3))]
    public void Without_the_survey_of_2007_every_series_matches_Table_3(string name, double[] printed, double tolerance)
    {
        double[] found = [.. Series(Without2007.Value, name).Residuals.Select(residual => -100 * residual)];
        output.WriteLine(
            Invariant($"{name}: {string.Join(" ", found.Zip(printed, (ours, theirs) => Invariant($"{ours - theirs:F1}")))}")
        );
        Assert.Equal(printed.Length, found.Length);
        foreach ((double ours, double theirs) in found.Zip(printed))
            Assert.Equal(theirs, ours, tolerance);
    }

    [Fact]
    public void The_second_survey_is_the_papers_only_without_2007()
    {
        // Observed x (1 + Table 3's residual), for 2006 and 2008 to 2012, and Table 4's quartiles of its sd.
        double[] paper = [19.48, 18.50, 14.18, 10.36, 8.67, 7.07];
        foreach ((double theirs, double ours) in paper.Zip(Series(Without2007.Value, "survey2_kt").Expected))
            Near.Relative(theirs, ours, 0.02);
        QuantitySummary sd = Without2007.Value["sd[survey2_kt]"];
        Assert.Equal(0.14, sd.Q25, 0.01);
        Assert.Equal(0.16, sd.Estimate, 0.01);
        Assert.Equal(0.18, sd.Q75, 0.01);

        SeriesFit whole = Series(AllData.Value, "survey2_kt");
        Near.Relative(21.32, whole.Expected[0], 0.02);
        Assert.Equal(0.185, AllData.Value["sd[survey2_kt]"].Estimate, 0.01);
        Assert.Equal(0.34, whole.Residuals[1], 0.02);
    }

    [Fact]
    public void Parameters_and_status_are_near_Tables_4_and_5_but_the_risks_of_low_biomass_are_higher()
    {
        FitResult fit = Without2007.Value;
        foreach (FitResult run in (FitResult[])[fit, AllData.Value])
        {
            output.WriteLine(Invariant($"msy {run["msy"].Estimate:F1}, k {run["k"].Estimate:F0}"));
            Near.Relative(13, run["msy"].Estimate, 0.15);
            Near.Relative(151, run["k"].Estimate, 0.15);
        }

        Status status = StatusIn(fit, 2012);
        Near.Relative(0.67, status.BRatio, 0.1);
        Near.Relative(0.92, status.FRatio, 0.1);
        Assert.Equal(0.953, status.UnderBMsy, 0.02);
        Assert.Equal(0.449, status.OverFMsy, 0.04);
        Assert.True(status.UnderTrigger > 0.164 + 0.04 && status.UnderLimit > 0.01);
    }

    // The expected values are those of an earlier run of this model, which no other program has checked.
    [Theory]
    [InlineData(false, 2012, 0.63, 0.93, 0.953, 0.460, 0.249, 0.025)]
    [InlineData(false, 2011, 0.77, 0.77, 0.854, 0.347, 0.114, 0.003)]
    [InlineData(true, 2012, 0.60, 0.96, 0.963, 0.473, 0.303, 0.038)]
    [InlineData(true, 2011, 0.72, 0.80, 0.902, 0.362, 0.142, 0.006)]
    public void Status_is_as_documented(
        bool allData,
        int year,
        double bRatio,
        double fRatio,
        double underBMsy,
        double overFMsy,
        double trigger,
        double limit
    )
    {
        Status status = StatusIn(allData ? AllData.Value : Without2007.Value, year);
        Assert.Equal(bRatio, status.BRatio, 0.02);
        Assert.Equal(fRatio, status.FRatio, 0.04);
        Assert.Equal(underBMsy, status.UnderBMsy, 0.025);
        Assert.Equal(overFMsy, status.OverFMsy, 0.03);
        Assert.Equal(trigger, status.UnderTrigger, 0.03);
        Assert.Equal(limit, status.UnderLimit, 0.012);
    }

    [Fact]
    public void The_forecast_of_Table_5_is_our_2013()
    {
        // The paper predicts a catch of 8, and F/Fmsy is catch / (MSY x B/Bmsy).
        Frame draws = Without2007.Value.Draws;
        double[] stock = draws.Doubles("start_b_bmsy");
        Status status = Summarise(stock, [.. stock.Zip(draws.Doubles("msy"), (ratio, msy) => 8 / (msy * ratio))]);
        Near.Relative(0.72, status.BRatio, 0.1);
        Near.Relative(0.87, status.FRatio, 0.1);
        Assert.Equal(0.801, status.UnderBMsy, 0.05);
        Assert.Equal(0.425, status.OverFMsy, 0.05);
        Assert.True(status.UnderTrigger > 0.214 && status.UnderLimit > 0.038);
    }

    private static FitResult Fit(string changes)
    {
        Node root = YamlFile.Load(Repository.PathTo("scenarios/skagerrak-assessment.yaml"), new InputFiles());
        return ProductionFiles.Fit(
            AssessmentFile.Read(root.Merge(YamlFile.Parse($"{{{changes}}}", "changes.yaml", root.Context)))
        );
    }

    private static SeriesFit Series(FitResult fit, string name) =>
        Residuals.Compute(fit).Single(series => series.Data.Name == name);

    private Status StatusIn(FitResult fit, int year) =>
        Summarise(fit.Draws.Doubles(Invariant($"b_bmsy[{year}]")), fit.Draws.Doubles(Invariant($"f_fmsy[{year}]")));

    private Status Summarise(double[] stock, double[] fishing)
    {
        double Under(double level) => StockStatus.Share(stock, ratio => ratio < level);
        var status = new Status(
            Statistics.Median(stock),
            Statistics.Median(fishing),
            Under(1),
            StockStatus.Share(fishing, ratio => ratio > 1),
            Under(0.5),
            Under(0.3)
        );
        output.WriteLine(status.ToString());
        return status;
    }

    private sealed record Status(
        double BRatio,
        double FRatio,
        double UnderBMsy,
        double OverFMsy,
        double UnderTrigger,
        double UnderLimit
    );
}
