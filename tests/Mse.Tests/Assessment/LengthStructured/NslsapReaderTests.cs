using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using MathNet.Numerics.Distributions;
using Mse.Assessment;
using Mse.Population;
using Xunit.Abstractions;

namespace Mse.Tests;

public sealed partial class NslsapReaderTests(ITestOutputHelper log)
{
    private static readonly NslsapSample Annual = new(1);
    private static readonly NslsapSample Seasonal = new(4);

    [Theory]
    [InlineData(1, 1, 0, 0, 1, 1)]
    [InlineData(4, 2, 1, 1, 2, 2)]
    [InlineData(1, 3, 2, 1, 3, 3)]
    [InlineData(4, 4, 3, 2, 4, 4)]
    [InlineData(4, 5, 4, 0, 1, 5)]
    [InlineData(1, 6, 5, 1, 2, 6)]
    [InlineData(4, 1, 6, 2, 3, 7)]
    [InlineData(1, 2, 7, 0, 4, 4)]
    public async Task Every_option_converts_to_the_same_model_and_has_a_true_gradient(
        int steps,
        int recruitment,
        int initial,
        int growth,
        int form,
        int code
    )
    {
        Dictionary<string, string> files = new NslsapSample(steps, recruitment, initial, growth, form, code).Files();
        using var scratch = new Scratch();
        foreach ((string name, string text) in files)
            scratch.Write($"input/{name}", text);
        await CommandResult.SucceedAsync("convert", scratch["input"], "--out", scratch["tidy"]);
        LengthAssessment original = NslsapSample.Read(files);
        AssessmentModel converted = AssessmentFile.Load(scratch["tidy/assessment.yaml"], new InputFiles()).Model;
        GradientCheck.Agrees(original, points: 1, jitter: 0.02);
        FitResult before = Evaluate(original);
        FitResult after = Evaluate(converted);
        Assert.Equal(
            before.Estimates.Select(row => (row.Name, Math.Round(row.Estimate, 5))),
            after.Estimates.Select(row => (row.Name, Math.Round(row.Estimate, 5)))
        );
        Assert.Equal(original.Parameters.Specs.Select(Search), converted.Parameters.Specs.Select(Search));
        LengthCase.Same(Projected(original, before), Projected(converted, after));
        Assert.Contains(original.Sections(before), section => section.Title == "Projections");

        static object Search(ParameterSpec spec) => spec.IsFixed ? spec.Name : (spec.Name, spec.Lower, spec.Upper, spec.Phase);
        static double[] Projected(AssessmentModel model, FitResult fit) =>
            model.Tables(fit).Single(table => table.Name == "projections").Table.Doubles("median");
    }

    [Fact]
    public void Values_reach_the_places_that_the_format_gives_them()
    {
        LengthAssessment model = NslsapSample.Read((Seasonal with { Recruitment = 5, Initial = 2, Growth = 2 }).Files());
        FitResult fit = Evaluate(model);
        double Start(string name) => fit[name].Estimate;

        // Fleet 2 starts its walk in 2002, skips 2003, and takes only 2004's step.
        LengthCase.Same(
            [-2, -1.7, -1.5, -1.25],
            [
                Start("log_f_fleet_1[2001-04]"),
                Start("log_f_fleet_1[2004-04]"),
                Start("log_f_fleet_2[2002-10]"),
                Start("log_f_fleet_2[2004-10]"),
            ]
        );
        LengthCase.Same(
            [32, 0.3, 3, 0.2, 0.2, 0.8, 0.1],
            [
                .. fit.Estimates.Where(row => row.Label == "growth_2").Select(row => row.Estimate),
                Start("recruit_size_weight[1]"),
                Start("recruit_size_weight[3]"),
            ]
        );
        Assert.True(model.Parameters[model.Parameters.IndexOf("recruit_size_weight[3]")].IsFixed);
        Assert.Equal([0.5, 0, 0.25, 0.25], model.Spec.Recruitment.SeasonShares);
        Assert.Equal([0.1, 0.4, 0.3, 0.2], model.Spec.GrowthFractions);
        Assert.Equal(
            (RecruitmentCurve.BevertonHolt, true, false),
            (
                model.Spec.Recruitment.Curve,
                model.Spec.Recruitment.CovariatesScaleMean,
                model.Spec.Recruitment.DeviationsFollowCovariates
            )
        );
        Assert.Equal(
            [(null, "fishery_2", 0.4), (12, "fishery_2", Math.Sqrt(9.21044))],
            model.Spec.SurveyRecords.Skip(4).Select(record => (record.MonthsPassed, record.Selectivity, record.Cv))
        );
        Assert.Equal(
            (2003, "fleet_1", 2),
            (model.Spec.Reference.Year, model.Spec.Reference.Fleet, model.Spec.Projections.Single().Targets.Length)
        );
        double priors =
            -4 * LogNormal.PDFLn(Math.Log(0.15), 0.3, 0.2)
            - 4 * Normal.PDFLn(-0.1, Math.Sqrt(Math.Log(1.25)), -0.2)
            - 2 * LogNormal.PDFLn(6.5, 0.5, 400)
            - Cauchy.PDFLn(0.2, 0.675 * Math.Sqrt(9.21044), 0.3)
            - StudentT.PDFLn(0, 1, 4, 0)
            - Normal.PDFLn(0, 1, 0)
            - Normal.PDFLn(0, 1, Math.Log(33 / 32.0));
        Near.Relative(priors, fit["objective[penalties]"].Estimate, 1e-10);
        Near.Relative(-12 * Normal.PDFLn(0, 0.4, 0.1), fit["objective[f_walk]"].Estimate, 1e-10);
        Assert.Contains(model.Spec.Notes, note => note.Contains("Natural mortality is estimated", StringComparison.Ordinal));
    }

    [Fact]
    public void A_later_first_year_takes_that_years_inputs()
    {
        Dictionary<string, string> files = Annual.Files();
        files["Control.DAT"] = files["Control.DAT"].Replace("2001\n2001\n2004", "2001\n2002\n2004", StringComparison.Ordinal);
        LengthAssessment model = NslsapSample.Read(files);
        Assert.Equal([1.2, 0.8, 1], model.Spec.Years.Select(year => year.MWeight));
        Assert.Equal([23.0, 22, 24], Evaluate(model).Vector("sex_l50").Select(row => row.Estimate));
    }

    [Fact]
    public async Task A_growth_block_that_only_reference_points_use_survives_conversion()
    {
        Dictionary<string, string> files = Annual.Files();
        files["Year/GrowthMatrix_Year.DAT"] = files["Year/GrowthMatrix_Year.DAT"]
            .Replace(" 2\n", " 1\n", StringComparison.Ordinal);
        using var scratch = new Scratch();
        foreach ((string name, string text) in files)
            scratch.Write($"input/{name}", text);
        await CommandResult.SucceedAsync("convert", scratch["input"], "--out", scratch["tidy"]);
        FitResult converted = Evaluate(AssessmentFile.Load(scratch["tidy/assessment.yaml"], new InputFiles()).Model);
        Near.Relative(Evaluate(NslsapSample.Read(files))["f_40_spr"].Estimate, converted["f_40_spr"].Estimate, 1e-9);
        Assert.Equal(32, converted["linf[growth_2]"].Estimate);
    }

    [Fact]
    public void The_assessment_file_can_change_a_parameter() =>
        Assert.Equal(
            0.25,
            Evaluate(NslsapSample.Read(Annual.Files(), "parameters: {m_per_season: 0.25}"))["m_per_season[1]"].Estimate
        );

    [Theory]
    [InlineData("utf-8", "\r\n")]
    [InlineData("utf-16", "\r\n")]
    [InlineData("utf-16BE", "\n")]
    [InlineData("latin1", "\r")]
    public void Encodings_line_ends_letter_case_and_spellings_change_nothing(string encodingName, string lineEnd)
    {
        Encoding encoding = Encoding.GetEncoding(encodingName);
        string Rename(string name) =>
            (lineEnd == "\n" ? name.ToUpperInvariant() : name.ToLowerInvariant())
                .Replace("bpr", "brp", StringComparison.OrdinalIgnoreCase)
                .Replace("projection", "porjection", StringComparison.OrdinalIgnoreCase)
                .Replace("matrix_season", "matrix", StringComparison.OrdinalIgnoreCase);
        byte[] Save(string text) =>
            [
                .. encoding.GetPreamble(),
                .. encoding.GetBytes(text.Replace(' ', '\t').ReplaceLineEndings($" # é{lineEnd}{lineEnd}")),
            ];
        LengthAssessment changed = NslsapSample.Read(
            Seasonal.Files().Select(file => KeyValuePair.Create(Rename(file.Key), Save(file.Value)))
        );
        Assert.Equal(
            Evaluate(NslsapSample.Read(Seasonal.Files()))["objective"].Estimate,
            Evaluate(changed)["objective"].Estimate
        );
    }

    [Fact]
    public void Comments_may_be_in_any_code_page()
    {
        byte[] chineseComment = [(byte)'#', 0xB1, 0xB1, 0xB7, 0xBD, 0xB3, 0xA4, 0xCF, 0xBA, 0x81, 0x40, (byte)'\n'];
        LengthAssessment model = NslsapSample.Read(
            Annual
                .Files()
                .Select(file =>
                    KeyValuePair.Create(file.Key, (byte[])[.. chineseComment, .. Encoding.ASCII.GetBytes(file.Value)])
                )
        );
        Assert.Equal(Evaluate(NslsapSample.Read(Annual.Files()))["objective"].Estimate, Evaluate(model)["objective"].Estimate);
    }

    [Theory]
    [InlineData(
        "Biology_Data.DAT",
        "2002 0 0.1 0.5 0.9 1",
        "2002 0 0.1 0.5 0.9",
        "Biology_Data.DAT:10: expected the maturity of 2002 (5 of 5)",
        "too few or too many above"
    )]
    [InlineData(
        "Year/Parameters_Ini_Year.DAT",
        "22 23 22 24",
        "22 23 22",
        "Parameters_Ini_Year.DAT:33: expected the starting value of sex_range, found the check number",
        "line 30, where each year's L50"
    )]
    [InlineData(
        "Year/Parameters_Ini_Year.DAT",
        "0.4 -0.1 0.2",
        "0.4 -0.1 0 0.2",
        "Parameters_Ini_Year.DAT:31: expected the check number -22122",
        "line 19, where the recruitment deviations"
    )]
    [InlineData("Control.DAT", "999", "", "Control.DAT:12: the file ends where the check number 999 was expected", "Add it")]
    [InlineData(
        "Year/BPR_Data_Year.DAT",
        "0 0.5 1",
        "0 0,5 1",
        "BPR_Data_Year.DAT:3: expected the selectivity of season 1 (2 of 5), found '0,5'",
        "decimals with a point"
    )]
    [InlineData("Biology_Data.DAT", "\n5\n10", "\n5000\n10", "Biology_Data.DAT:2: expected the number of bins", "from 2 to 500")]
    [InlineData(
        "Year/Parameters_Ini_Year.DAT",
        "33 32",
        "43 32",
        "Parameters_Ini_Year.DAT:24: linf[growth_1] starts at 43",
        "of the prior file"
    )]
    public void An_error_names_the_file_the_line_and_what_was_expected(
        string file,
        string before,
        string after,
        string message,
        string hint
    )
    {
        Dictionary<string, string> files = Annual.Files();
        files[file] = files[file].Replace(before, after, StringComparison.Ordinal);
        string error = Assert.Throws<InputException>(() => NslsapSample.Read(files)).Message;
        Assert.True(error.Contains(message, StringComparison.Ordinal) && error.Contains(hint, StringComparison.Ordinal), error);
    }

    [Fact]
    public void No_number_can_be_dropped_or_repeated_unnoticed()
    {
        Dictionary<string, string> files = Annual.Files();
        List<bool> named = [];
        foreach ((string name, string text) in files)
        {
            string bare = Comment().Replace(text, "");
            foreach (
                string changed in Token()
                    .Matches(bare)
                    .SelectMany(token =>
                        new[] { bare.Remove(token.Index, token.Length), bare.Insert(token.Index, token.Value + " ") }
                    )
            )
            {
                string error = Assert
                    .Throws<InputException>(() => NslsapSample.Read(new Dictionary<string, string>(files) { [name] = changed }))
                    .Message;
                Assert.Matches(@"^input/\S+:\d+: ", error);
                named.Add(error.StartsWith($"input/{name}:", StringComparison.Ordinal));
            }
        }

        // A lost or repeated count can leave a file that is sound in itself, and the error then comes in the next that needs the
        // count.
        log.WriteLine(Invariant($"{named.Count(right => right)} of {named.Count} errors name the changed file"));
        Assert.InRange(named.Count(right => !right), 0, named.Count / 100);
    }

    [Fact]
    public void Missing_and_rival_files_are_named()
    {
        Dictionary<string, string> files = Annual.Files();
        files["Year/BRP_Data_Year.DAT"] = "2" + files["Year/BPR_Data_Year.DAT"][1..];
        Assert.Contains(
            "differ, and either could be meant",
            Assert.Throws<InputException>(() => NslsapSample.Read(files)).Message,
            StringComparison.Ordinal
        );
        files.Remove("Survey_Data.dat");
        Assert.Contains(
            "there is no file Survey_Data.DAT",
            Assert.Throws<InputException>(() => NslsapSample.Read(files)).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task Converting_replaces_nothing_unless_asked()
    {
        using var scratch = new Scratch();
        foreach ((string name, string text) in Annual.Files())
            scratch.Write($"input/{name}", text);
        string source = scratch.Write(
            "mine.yaml",
            "format: 1\ntype: length_structured\nmethod: nuts\nnslsap: "
                + "input\nparameters: {growth_k: {dist: gamma, shape: 4, rate: 10}}"
        );
        string kept = scratch.Write("tidy/catch.csv", "mine");
        Assert.Equal(2, (await CommandResult.RunAsync("convert", source, "--out", scratch["tidy"])).ExitCode);
        Assert.Equal("mine", File.ReadAllText(kept));
        await CommandResult.SucceedAsync("convert", source, "--out", scratch["tidy"], "--overwrite");
        AssessmentFile converted = AssessmentFile.Load(scratch["tidy/assessment.yaml"], new InputFiles());
        Assert.Equal(FitMethod.Nuts, converted.Settings.Method);
        Assert.Equal(
            new Distribution(Family.Gamma, 4, 10, 0),
            converted.Model.Parameters[converted.Model.Parameters.IndexOf("growth_k[growth_2]")].Prior
        );
    }

    [Fact]
    public void Damaged_files_give_a_result_or_an_input_error()
    {
        string[] odd =
        [
            "0",
            "-1",
            "1",
            "2",
            "3",
            "7",
            "12",
            "0.5",
            "1e-300",
            "1e300",
            "-1e300",
            "2147483647",
            "NaN",
            "Infinity",
            "999",
            "-22122",
            "#",
            "x",
            "\0",
            "2002",
            "",
        ];
        var random = new Random(6);
        int rounds = int.Parse(Environment.GetEnvironmentVariable("MSE_FUZZ_ROUNDS") ?? "600", CultureInfo.InvariantCulture);
        int results = 0;
        for (int round = 0; round < rounds; round++)
        {
            Dictionary<string, string> files = new NslsapSample(
                round % 5 == 0 ? 4 : 1,
                random.Next(1, 7),
                random.Next(8),
                random.Next(2),
                random.Next(1, 5),
                random.Next(1, 8)
            ).Files();
            for (int change = random.Next(3); change >= 0; change--)
            {
                string name = files.Keys.ElementAt(random.Next(files.Count));
                string text = files[name];
                MatchCollection tokens = Token().Matches(text + " 0");
                Match token = tokens[random.Next(tokens.Count)];
                files[name] =
                    random.Next(20) == 0 || token.Index >= text.Length
                        ? text[..random.Next(text.Length + 1)]
                        : text.Remove(token.Index, token.Length).Insert(token.Index, odd[random.Next(odd.Length)]);
            }

            try
            {
                FitResult fit = Evaluate(NslsapSample.Read(files));
                Assert.NotEmpty(fit.Model.Sections(fit));
                results++;
            }
            catch (InputException error)
            {
                Assert.NotEmpty(error.Errors);
            }
        }

        Assert.InRange(results, rounds / 20, rounds - rounds / 20);
    }

    private static FitResult Evaluate(AssessmentModel model) =>
        Fitter.Fit(model, new FitSettings { Method = FitMethod.Evaluate });

    [GeneratedRegex(@"\S+")]
    private static partial Regex Token();

    [GeneratedRegex("#.*")]
    private static partial Regex Comment();
}
