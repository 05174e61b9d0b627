using MathNet.Numerics.Distributions;

namespace Mse.Assessment;

/// <summary>Catch-survey analysis (Collie and Sissenwine 1983), as SAW 58's Appendix C3 states it.</summary>
internal sealed class CatchSurveyAssessment : AssessmentModel
{
    private CatchSurveyAssessment(CatchSurveyReader input, bool sampled)
    {
        Input = input;
        Slots = new CatchSurveyParameters(Parameters, input.Settings, Data, sampled);
        Components = ["catch", .. Data.Indices.Select(index => index.Settings.Name)];

        // Each value of a recruit index has a parameter of its own, so its residuals come in runs even when the model is right.
        Series =
        [
            .. Data.Indices.Select(index => new ObservedSeries(
                index.Settings.Name,
                Array.ConvertAll(index.Points, point => (double)Data.FirstYear + point.Year),
                Array.ConvertAll(index.Points, point => point.Value)
            )
            {
                RunsTest = index.Settings.Part != SurveyPart.Recruits,
            }),
        ];
        Outline = Describe(sampled);
    }

    public CatchSurveyReader Input { get; }

    public CatchSurveyData Data => Input.Data;

    public CatchSurveyParameters Slots { get; }

    public override IReadOnlyList<string> Components { get; }

    public override IReadOnlyList<ObservedSeries> Series { get; }

    public override AssessmentOutline Outline { get; }

    /// <summary>What `ssb` holds: the model has no spawners.</summary>
    public string StockLabel => Input.HasWeights ? "Biomass" : "Abundance";

    [Registered("catch_survey")]
    public static AssessmentModel Read(Node root, DataCut cut) =>
        new CatchSurveyAssessment(new CatchSurveyReader(root, cut), root.Peek("method")?.Is("nuts") == true);

    public override IModelLikelihood NewLikelihood() =>
        new CatchSurveyLikelihood(Data, Slots, Input.Settings.CatchWeight, Report);

    public CatchSurveyDynamics StockAt(double[] values) => new CatchSurveyDynamics(Data, Slots).Run(values);

    public override IEnumerable<string> Problems(FitResult fit) =>
        fit.Method != FitMethod.Evaluate
        && CatchSurveyScale.IsUndecided(
            StockAt(fit.Values),
            fit.NotIdentified.Count > 0,
            CatchSurveyScale.LogSd(fit["reference_ssb"])
        )
            ?
            [
                "The data do not decide the size of the stock: the catches leave no "
                    + $"clear mark on the surveys.{(fit.Converged ? $" {Outline.Remedy}" : "")}",
            ]
            : [];

    public override IEnumerable<string> Caveats(FitResult fit) =>
        [
            .. Input.Zeros.GroupBy(zero => zero.Series, zero => zero.Year).Select(zeros => SurveyZeros.Caveat(zeros.Key, zeros)),
            .. CatchSurveyExport.Schedules(Data),
        ];

    public override IEnumerable<Section> Sections(FitResult fit) => CatchSurveySections.Describe(this, fit);

    public override IEnumerable<(string Name, Frame Table)> Tables(FitResult fit) =>
        [("implied-cv", CatchSurveySections.ImpliedCvs(this, fit.Values))];

    public override OperatingExport Export(FitResult fit) => CatchSurveyExport.Write(Input);

    public override IEnumerable<(string Key, Frame Table)> Simulate(double[] values, Random random)
    {
        CatchSurveyDynamics stock = StockAt(values);
        double Noisy(double expected, double sd) => expected > 0 ? expected * Math.Exp(Normal.Sample(random, 0, sd)) : 0;
        Frame table = new Frame(Data.Years).Add("year", Enumerable.Range(Data.FirstYear, Data.Years).ToArray());
        double[] catches =
        [
            .. Enumerable
                .Range(0, Data.Years)
                .Select(year => year < Data.Catch.Length ? Noisy(stock.Catch(year), Data.CatchSd[year]) : double.NaN),
        ];
        foreach ((string heading, double[] landed) in Input.CatchColumns.Holding(catches))
            table.Add(heading, landed);
        foreach (SurveyIndex index in Data.Indices.DistinctBy(index => index.Settings.Source.Text()))
        {
            double[] column = [.. Enumerable.Repeat(double.NaN, Data.Years)];
            foreach (SurveyPoint point in index.Points)
                column[point.Year] = Noisy(stock.Expected(values, index.Settings, point), point.Sd);
            table.Add(index.Settings.Source.Text(), column);
        }

        foreach ((string name, double[] column) in Input.KnownColumns)
            table.Add(name, column);
        return [("data", table)];
    }

    private void Report(ReadOnlySpan<double> values, CatchSurveyDynamics stock, FitOutput output)
    {
        int fished = Data.Catch.Length;
        double m = values[Slots.M];
        (double referenceSsb, double referenceF) = Input.Settings.Reference.Levels(Data, stock, m, Input.Weights);
        void Add(string stem, int count, Func<int, double> of) =>
            output.Add(stem, Data.FirstYear, [.. Enumerable.Range(0, count).Select(of)]);
        output.Add("reference_ssb", referenceSsb);
        output.Add("reference_f", referenceF);
        Add("post_recruits", fished + 1, year => stock.PostRecruits[year]);
        Add("numbers", Data.Years, stock.Numbers);
        Add("ssb", Data.Years, year => stock.Numbers(year) * Input.Weights[year]);
        Add("ssb_ratio", Data.Years, year => stock.Numbers(year) * Input.Weights[year] / referenceSsb);
        Add("f_ratio", fished, year => stock.F[year] / referenceF);
        Add("m", Data.Years, year => m * Data.MMultipliers[year]);
        Add("catch_numbers", fished, stock.Catch);
        Add("catch", fished, year => Data.Catch[year] > 0 ? stock.Catch(year) * Input.CatchWeights[year] : 0);

        output.Add("start_post_recruits", stock.PostRecruits[fished], QuantityKind.DrawsOnly);
        if (fished < Data.Years)
            output.Add("start_recruits", stock.Recruits[fished], QuantityKind.DrawsOnly);
        foreach ((IndexSettings index, SurveyPoint[] points) in Data.Indices)
        {
            double q =
                values[Slots.Q.Offset + index.Survey]
                * (index.Part == SurveyPart.Recruits ? values[Slots.Relative.Offset + index.Survey] : 1);
            if (index.Part != SurveyPart.Total)
                output.Add($"q[{index.Name}]", q, QuantityKind.DrawsOnly);
            double[] expected = new double[points.Length];
            for (int place = 0; place < points.Length; place++)
                expected[place] = stock.Expected(values, index, points[place]);
            output.AddFit(expected, Array.ConvertAll(points, point => point.Sd));
        }
    }

    private IEnumerable<string> Assumptions()
    {
        ParameterSpec m = Input.Settings.M;
        if (m.IsFixed)
            yield return Invariant($"M is {m.Start:G3} a ")
                + Invariant($"year{(Data.MMultipliers.All(multiplier => multiplier == 1) ? "" : " before its yearly changes")}");
        foreach (
            SurveySettings survey in Input.Settings.Surveys.Where(survey =>
                survey.Relative is { IsFixed: true, IsReported: true }
            )
        )
            yield return Invariant($"the recruits' relative catchability in {survey.Name} is {survey.Relative.Start:G3}");
        yield return "fishing is even through the year";
    }

    private AssessmentOutline Describe(bool sampled)
    {
        int last = Data.LastYear;
        int lastFished = Data.FirstYear + Data.Catch.Length - 1;
        int surveys = Input.Settings.Surveys.Count;
        string text =
            Invariant($"Catch-survey analysis of recruits and post-recruits, {Data.FirstYear} to {last}, ")
            + Invariant($"fitted to the catch in numbers and {surveys} survey{(surveys > 1 ? "s" : "")}.");
        return new AssessmentOutline(text, Data.FirstYear, last)
        {
            Assumptions = [.. Assumptions()],
            Remedy =
                "Check M and the recruits' catchability, or give a survey's q a prior."
                + (
                    sampled
                        ? ""
                        : " If F has run off, bound it with 'f_per_year' and use 'method: "
                            + "nuts', which by default keeps it under 10."
                ),
            StockRatio = new QuantityLabel("ssb_ratio", $"{StockLabel} / reference"),
            FishingRatio = new QuantityLabel("f_ratio", "F / reference"),
            Headlines =
            [
                new(Invariant($"ssb[{last}]"), Invariant($"{StockLabel} in {last}")),
                new(Invariant($"ssb_ratio[{last}]"), Invariant($"{StockLabel} / reference in {last}")),
                new(Invariant($"recruits[{last}]"), Invariant($"Recruits in {last}")),
                new(Invariant($"f[{lastFished}]"), Invariant($"F in {lastFished} (per year)")),
                new("reference_ssb", $"Reference {StockLabel.ToLowerInvariant()}"),
                new("reference_f", "Reference F (per year)"),
            ],
            Retrospective = [new("ssb", StockLabel), new("f", "F (per year)"), new("recruits", "Recruits")],
            Profiles = [.. Input.Settings.Surveys.Where(survey => !survey.Q.IsFixed).Take(1).Select(survey => survey.Q.Name)],
        };
    }
}
