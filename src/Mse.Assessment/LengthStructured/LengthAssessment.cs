using MathNet.Numerics.Distributions;

namespace Mse.Assessment;

/// <summary>The length-structured assessment of SAW 58, Appendix C1.</summary>
internal sealed class LengthAssessment : AssessmentModel
{
    public LengthAssessment(LengthSpecification spec, int holdOut = 0)
    {
        Layout = new LengthParameters(spec, Parameters, holdOut);
        Components = [.. LengthLikelihood.Components(spec)];
    }

    public LengthParameters Layout { get; }

    public LengthSpecification Spec => Layout.Spec;

    public override IReadOnlyList<string> Components { get; }

    public override AssessmentOutline Outline
    {
        get
        {
            string basis = LengthOutlook.HasMsy(Spec) ? "msy" : "40%";
            string steps = Spec.Grid.Seasons == 1 ? "yearly steps" : Invariant($"{Spec.Grid.Seasons} seasons");
            string sources =
                $"{Count(Spec.Fleets.Count(), "fleet")} and "
                + $"{Count(Spec.SurveyRecords.DistinctBy(record => record.Source).Count(), "survey")}";
            static string Count(int count, string noun) => Invariant($"{count} {noun}{(count == 1 ? "" : "s")}");
            return new(
                Invariant($"A length-structured model with {Spec.Grid.Bins} bins and {steps}, ")
                    + Invariant($"fitted to {sources} from {Spec.FirstYear} to {Spec.LastYear}."),
                Spec.FirstYear,
                Spec.LastYear
            )
            {
                Assumptions = [.. Assumptions()],
                Remedy =
                    "Check M and the units of the catch. "
                    + "Fix growth or selectivity where the lengths say little of them, or add a survey.",
                StockRatio = new("ssb_ratio", $"SSB / SSB{basis}"),
                FishingRatio = new("f_ratio", $"F / F{basis}"),
                Headlines =
                [
                    new(Invariant($"ssb[{Spec.LastYear}]"), Invariant($"SSB in {Spec.LastYear} (t)")),
                    new(Invariant($"f[{Spec.LastYear}]"), Invariant($"F in {Spec.LastYear} (per year)")),
                    new("reference_ssb", $"SSB{basis} (t)"),
                    new("reference_f", $"F{basis} (per year)"),
                ],
                Retrospective = [new("ssb", "SSB (t)"), new("f", "F (per year)"), new("recruits", "Recruits (millions)")],
                Deviations = new("recruit_deviation", "Recruitment deviation"),
                Profiles = Parameters[Layout.Curve].IsFixed ? [] : [Parameters[Layout.Curve].Name],
                Peels = Math.Min(5, Spec.Years.Length / 3),
                Hindcasts = true,
            };
        }
    }

    public override IReadOnlyList<ObservedSeries> Series =>
        [
            .. LengthQuantities
                .Series(Spec)
                .Select(series =>
                {
                    LengthRecord[] records = Array.ConvertAll(series.Places, place => Spec.Indices[place - Spec.Catches.Length]);
                    return new ObservedSeries(
                        series.Name,
                        Array.ConvertAll(records, Spec.Time),
                        Array.ConvertAll(records, record => record.Value)
                    );
                }),
        ];

    [Registered("length_structured")]
    public static AssessmentModel Read(Node root, DataCut cut)
    {
        LengthSpecification spec = LengthReader.Read(root);
        int lastYear = spec.LastYear - cut.Peel;
        return lastYear - cut.HoldOut > spec.FirstYear && spec.CanEndIn(lastYear)
            ? new LengthAssessment(spec.Through(lastYear), cut.HoldOut)
            : throw root.Error("too few years are left to fit. Ask for fewer peels.");
    }

    public override IModelLikelihood NewLikelihood() => new LengthLikelihood(Layout);

    public override IEnumerable<string> Caveats(FitResult fit)
    {
        string[] capped =
        [
            .. Spec
                .Catches.Where((_, place) => fit.Values[Layout.LogF + place] > Math.Log(Spec.MaxF))
                .Select(record => $"{record.Source} in {Spec.Label(record)}"),
        ];
        if (capped.Length > 0)
            yield return Invariant($"The penalty on an F above {Spec.MaxF} holds back {Fitter.List(capped)}. ")
                + "It props up the stock in those years, and narrows their intervals.";
        if (fit.Method != FitMethod.Evaluate && !RecruitmentLevel.IsEstimated(Layout))
            yield return "The recruitment deviations are fixed, penalised, "
                + "given priors or bounded inside -4 to 4. Reference levels then take "
                + "the fitted years' mean recruitment for the long-run mean, "
                + "so their intervals, and those of status, are too narrow.";
        if (double.IsNaN(fit["reference_f"].Estimate))
            yield return Invariant(
                $"No F up to {Spec.MaxF} gives {Outline.FishingRatio!.Label[4..]}, so there is no status and no risk. "
            ) + "Most spawning may come before the animals are fished: check M, maturity and selectivity.";
        foreach (IGrouping<string, int> zeros in Spec.Zeros.GroupBy(zero => zero.Survey, zero => zero.Year))
            yield return SurveyZeros.Caveat(zeros.Key, zeros);
        foreach (string moved in new LengthExport(LengthDynamics.At(Layout, fit.Values)).MovedSurveys())
            yield return moved;
        foreach (string schedule in LengthExport.Schedules(Spec))
            yield return schedule;
    }

    public override IEnumerable<Section> Sections(FitResult fit)
    {
        LengthDynamics population = LengthDynamics.At(Layout, fit.Values);
        LengthStockSections stock = new(population, fit);
        LengthBiologySections biology = new(population, fit);
        LengthFitSections data = new(population);
        return
        [
            .. Spec.Notes.Count > 0
                ? [new Section("Differences from NSLSAP", string.Join("\n\n", Spec.Notes))]
                : Array.Empty<Section>(),
            stock.Stock(),
            new LengthReferenceSection(population, fit).Describe(),
            .. new LengthProjections(Layout, fit).Sections(),
            stock.Growth(),
            biology.Biology(),
            .. Spec.Predation is null ? Array.Empty<Section>() : [Spec.Predation.Describe()],
            stock.Cohort(),
            .. biology.SexChange(),
            data.Catch(),
            .. data.Compositions(),
        ];
    }

    public override IEnumerable<(string Name, Frame Table)> Tables(FitResult fit)
    {
        LengthDynamics population = LengthDynamics.At(Layout, fit.Values);
        var data = new LengthFitSections(population);
        int seasons = Spec.Grid.Seasons;
        Frame numbers = LengthDataTables.Of(
            population.Z.SelectMany((_, step) => Spec.Grid.Midpoints.Select((length, bin) => (step, length, bin))),
            ("year", row => Spec.FirstYear + row.step / seasons),
            ("season", row => row.step % seasons + 1),
            ("length", row => row.length),
            ("numbers", row => population.Numbers[row.step].Values[row.bin]),
            ("z", row => population.Z[row.step].Values[row.bin])
        );
        (string Name, Frame Table)[] tables =
        [
            ("numbers-at-length", numbers),
            ("growth", LengthDataTables.Growth(Spec.Grid, new LengthStockSections(population, fit).Matrices())),
            ("totals", data.Totals),
            ("lengths", data.Lengths),
            ("sample-sizes", data.SampleSizes),
            ("projections", new LengthProjections(Layout, fit).Table),
        ];
        return tables.Where(table => table.Table.RowCount > 0);
    }

    public override OperatingExport Export(FitResult fit) => new LengthExport(LengthDynamics.At(Layout, fit.Values)).Write();

    public override IEnumerable<(string Key, Frame Table)> Simulate(double[] values, Random random) =>
        Spec.IsFromNslsap
            ? throw new InputException(
                Source,
                "simulated data are written as tidy tables. "
                    + "Run 'mse convert' on the NSLSAP folder, and simulate from the file that it writes."
            )
            : LengthDataTables
                .Observed(Simulated(values, random))
                .Where(table => table.Table.RowCount > 0)
                .Select(table => ($"data.{table.Key}", table.Table));

    /// <summary>
    /// This assessment with new data: lognormal totals, multinomial lengths and binomial sexes.
    /// It draws the recruitment deviations into
    /// <paramref name="values"/>.
    /// </summary>
    public LengthSpecification Simulated(double[] values, Random random)
    {
        double[] expected = Spec.Recruitment.DeviationsFollowCovariates
            ? LengthLikelihood.Environment(Layout)
            : new double[Spec.Years.Length];
        double sd = Spec.Recruitment.DeviationsFollowCovariates ? 1 : values[Layout.DeviationSd];
        double[] deviations = Array.ConvertAll(expected, mean => Normal.Sample(random, mean, sd));
        foreach ((int year, double deviation) in deviations.Index())
        {
            if (!Parameters[Layout.Deviations + year].IsFixed)
                values[Layout.Deviations + year] = deviation - deviations.Average();
        }

        LengthDynamics population = LengthDynamics.At(Layout, values);
        LengthPredictions predictions = new LengthPredictions(population).Run();
        LengthRecord[] records =
        [
            .. predictions.Records.Select(
                (record, place) =>
                {
                    double[] counts = record.SampleSize > 0 ? new double[Spec.Grid.Bins] : [];
                    if (counts.Length > 0)
                    {
                        Array
                            .ConvertAll(Multinomial.Sample(random, predictions.Shares(place), Whole(record.SampleSize)), count =>
                                (double)count
                            )
                            .CopyTo(counts.AsSpan(record.Sampling.Bins));
                    }

                    return record with
                    {
                        Value = predictions.Values.Values[place] * Math.Exp(Normal.Sample(random, 0, Spec.LogSd(record))),
                        Lengths = counts,
                    };
                }
            ),
        ];
        IEnumerable<LengthYear> years = Spec.Years.Select(
            (year, place) =>
                year.Females.Length == 0
                    ? year
                    : year with
                    {
                        Females =
                        [
                            .. population
                                .Females(place)
                                .Values.ToArray()
                                .Zip(year.Females, (share, seen) =>
                                    double.IsNaN(seen)
                                        ? seen
                                        : (double)Binomial.Sample(random, share, Whole(year.FemaleSampleSize))
                                            / Whole(year.FemaleSampleSize)
                                ),
                        ],
                    }
        );
        return Spec with
        {
            Catches = records[..Spec.Catches.Length],
            Indices = records[Spec.Catches.Length..],
            Years = [.. years],
        };

        static int Whole(double sampleSize) => (int)Math.Clamp(Math.Round(sampleSize), 1, 1e6);
    }

    private IEnumerable<string> Assumptions()
    {
        ParameterSpec[] m =
        [
            .. Enumerable
                .Range(1, Spec.Grid.Seasons)
                .Select(season => Parameters[Parameters.IndexOf(Invariant($"m_per_season[{season}]"))]),
        ];
        bool isWeighted = Spec.Years.Any(year => year.MWeight != 1) || Spec.MSizeWeights.Any(weight => weight != 1);
        if (m.All(season => season.IsFixed))
            yield return Invariant(
                $"M is {m.Sum(season => season.Start):G3} a year{(isWeighted ? " before its weights by year and length" : "")}"
            );
        if (!LengthOutlook.HasMsy(Spec))
            yield return "the reference levels follow from mean recruitment, however small the stock";
        yield return "selectivity and catchability are constant within their blocks";
    }
}
