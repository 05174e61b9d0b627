namespace Mse.Assessment;

/// <summary>
/// NSLSAP's file of starting values and its file of priors, which list the same parameters in different orders.
/// </summary>
internal sealed class NslsapParameters(NslsapFolder folder, NslsapData data, LengthSpecification spec, int growthBlocks)
{
    private readonly LengthDefaults defaults = new(spec);
    private readonly Dictionary<string, (double Value, Location Location)> starts = [];
    private readonly Dictionary<string, LengthSetting> settings = [];
    private readonly NslsapTokens values = folder.OpenForMode("Parameters_Ini_");
    private readonly NslsapTokens priors = folder.OpenForMode("Prior_");
    private LengthSpecification spec = spec;

    private int Cells => data.FleetCount * folder.Steps;

    private LengthSetting[][] FleetSelectivities => Blocks(NslsapData.FleetBlock, data.FleetForms.Length, defaults.Selectivity);

    private LengthSetting[][] SurveySelectivities =>
        Blocks(NslsapData.SurveyBlock, data.SurveyForms.Length, defaults.Selectivity);

    private LengthSetting[] RatePowers => Blocks(NslsapData.RateBlock, data.RateBlockCount, LengthDefaults.Power);

    private LengthSetting[] SurveyPowers => Blocks(NslsapData.SurveyBlock, data.SurveyCatchabilityCount, LengthDefaults.Power);

    private LengthSetting[][] Growth => Blocks(NslsapReader.GrowthBlock, growthBlocks, defaults.Growth);

    public LengthSpecification Read()
    {
        int recruitingBins = spec.Recruitment.Bins;
        double[] sizes = ReadStarts();
        spec = spec with
        {
            Recruitment = spec.Recruitment with
            {
                Bins = Math.Max(recruitingBins, Array.FindLastIndex(sizes, weight => weight > 0) + 1),
            },
        };
        ReadPriors(recruitingBins);
        folder.Note(
            spec.Selectivities.Values.Contains(SelectivityForm.DoubleNormal),
            "NSLSAP cannot fit a double normal. Mse reads six parameters for each such block."
        );
        return spec with { Settings = settings };
    }

    private static T[] Blocks<T>(string stem, int count, Func<string, T> make) =>
        NslsapTokens.Repeat(count, place => make(NslsapBlock.NameOf(stem, place)));

    // Returns the recruits' weights by size.
    private double[] ReadStarts()
    {
        foreach (LengthSetting[] block in FleetSelectivities)
            Start(block);
        StartFishing();
        Start(RatePowers);
        foreach (LengthSetting[] block in SurveySelectivities)
            Start(block);
        Start(SurveyPowers);
        Start(defaults.Initial());
        Start("the stock-recruit parameters", ["log_recruit_alpha", "log_recruit_beta"]);
        Start("the environmental coefficients", Blocks("covariate", 3, name => $"covariate_effect[{name}]"));
        StartYearly("the recruitment deviations", "recruit_deviation");
        Start([LengthDefaults.DeviationAutocorrelation()]);
        Start([LengthDefaults.DeviationSd()]);
        Start(defaults.M());
        Start(defaults.MExponent());
        LengthSetting[][] growth = Growth;
        for (int quantity = 0; quantity < LengthGrowth.ParameterCount; quantity++)
            Start([.. growth.Select(block => block[quantity])]);
        string[] sizes = NslsapTokens.Repeat(spec.Grid.Bins, bin => Invariant($"recruit_size_weight[{bin + 1}]"));
        Start("the recruits' proportions at size", sizes);
        if (starts[sizes[0]].Value <= 0)
            starts[sizes[0]] = starts[sizes[0]] with { Value = 0.8 };
        StartYearly("each year's L50", "sex_l50");
        Start(defaults.SexRange());
        values.End();
        return [.. sizes.Select(name => starts[name].Value)];
    }

    // The walk starts in the first year with a catch, and only years with a catch take a step.
    private void StartFishing()
    {
        var logs = new Interval(-50, 50);
        double[] first = values.Numbers(Cells, "the first log F of each fleet and season", logs);
        Location location = values.Here;
        double[][] steps = NslsapTokens.Repeat(data.FleetCount, fleet =>
            values.Numbers(folder.DataYears * folder.Steps, Invariant($"the log F deviations of fleet {fleet + 1}"), logs)
        );
        foreach ((int cell, (LengthRecord Record, LengthSetting Setting)[] walk) in Walks())
        {
            double logF = first[cell];
            foreach ((int place, (LengthRecord record, LengthSetting setting)) in walk.Index())
            {
                if (place > 0)
                    logF += steps[cell / folder.Steps][(record.Year - folder.FirstDataYear) * folder.Steps + record.Season];
                starts[setting.Name] = (logF, location);
            }
        }
    }

    private IEnumerable<(int Cell, (LengthRecord, LengthSetting)[] Walk)> Walks()
    {
        var walks = spec.Catches.Zip(defaults.LogF()).ToLookup(pair => (pair.First.Source, pair.First.Season));
        return Enumerable
            .Range(0, Cells)
            .Select(cell => (cell, walks[(NslsapData.FleetName(cell / folder.Steps), cell % folder.Steps)].ToArray()));
    }

    private void Start(LengthSetting[] group) =>
        Start(group.Length == 0 ? "" : $"the starting values from {group[0].Name}", [.. group.Select(setting => setting.Name)]);

    private void StartYearly(string what, string stem) =>
        Start(what, NslsapTokens.Repeat(folder.DataYears, year => Invariant($"{stem}[{folder.FirstDataYear + year}]")));

    private void Start(string what, string[] names) =>
        values.Item(what, () =>
            names
                .Select(name => starts[name] = (values.Next($"the starting value of {name}", Interval.Any), values.Here))
                .ToArray()
        );

    private void ReadPriors(int recruitingBins)
    {
        Apply(defaults.M());
        foreach (LengthSetting exponent in defaults.MExponent())
        {
            PriorRow row = ReadRow(exponent.Name);
            Apply(exponent, row with { Sd = Distribution.LogSdOf(row.Sd) });
        }

        folder.Note(
            folder.Steps > 1 && settings.Values.Any(setting => !setting.Spec.IsFixed),
            "Natural mortality is estimated. NSLSAP's seasonal model leaves it at its starting value."
        );
        ReadRecruitmentPriors();
        ApplyPowers(RatePowers);
        Apply(FleetSelectivities.SelectMany(block => block));
        ApplyPowers(SurveyPowers);
        Apply(SurveySelectivities.SelectMany(block => block));
        Apply(defaults.Initial());
        ReadFishingPriors();
        foreach ((int quantity, LengthSetting setting) in Growth.SelectMany(block => block.Index()))
        {
            // Freed while mean growth is still far off, the spread of growth runs to its bounds and is slow to return.
            PriorRow row = ReadRow(setting.Name);
            if (spec.GrowthMatrices.Count == 0)
                Apply(setting, quantity >= 2 && row.Phase == 1 ? row with { Phase = 2 } : row);
        }

        PriorRow sizes = ReadUnweighted("the recruits' proportions at size");
        PriorRow l50 = ReadUnweighted("L50");
        PriorRow range = ReadUnweighted("the sex-change range");
        foreach ((int bin, LengthSetting setting) in new LengthDefaults(spec).RecruitSizes().Index())
            Apply(setting, bin == 0 || bin >= recruitingBins ? sizes with { Phase = -1 } : sizes);
        foreach (LengthSetting setting in defaults.SexL50(Enumerable.Range(spec.FirstYear, spec.Years.Length)))
            Apply(setting, l50);
        Apply(defaults.SexRange()[0], range);
        priors.End();
    }

    private void ReadRecruitmentPriors()
    {
        PriorRow[] curve = [ReadRow("the stock-recruit alpha"), ReadRow("the stock-recruit beta")];
        foreach ((LengthSetting setting, PriorRow row) in defaults.Curve().Zip(curve))
            Apply(setting, row.Logged(Math.Log(2752), -15, Math.Log(20000)));
        PriorRow[] effects = NslsapTokens.Repeat(3, _ => ReadUnweighted("an environmental coefficient"));
        foreach ((LengthSetting setting, PriorRow row) in defaults.CovariateEffects().Zip(effects))
            Apply(setting, spec.Recruitment.CovariatesScaleMean ? row : row with { Phase = -1 });
        folder.Note(
            spec.Recruitment.CovariatesScaleMean && effects.Any(row => row.Phase > 0),
            "Environmental coefficients are estimated within their stated bounds. "
                + "NSLSAP takes the logs of those bounds, and estimates them only under option 4."
        );
        Apply([LengthDefaults.DeviationAutocorrelation()]);
        PriorRow deviations = ReadRow("the recruitment deviations", weighs: false);
        PriorRow sd = ReadRow("the sd of the recruitment deviations");
        foreach (LengthSetting setting in defaults.Deviations())
            Apply(setting, deviations with { Lower = -5, Upper = 5, Lambda = 0 });
        spec = spec with { Recruitment = spec.Recruitment with { Lambda = deviations.Lambda, EmpiricalSd = sd.Phase < -3 } };
        if (spec.Recruitment is { EmpiricalSd: false, DeviationsFollowCovariates: false, Lambda: > 0 })
            Apply(LengthDefaults.DeviationSd(), sd);
        else if (starts[LengthDefaults.DeviationSd().Name].Value > 0)
            Apply(LengthDefaults.DeviationSd(), sd with { Phase = -1 });
    }

    private void ReadFishingPriors()
    {
        PriorRow[] first = NslsapTokens.Repeat(Cells, _ => ReadRow("a first year's F"));
        PriorRow[] steps = NslsapTokens.Repeat(Cells, _ => ReadRow("the F deviations", weighs: false));
        Dictionary<(string, int), PriorRow> walks = [];
        foreach ((int cell, (LengthRecord Record, LengthSetting Setting)[] walk) in Walks().Where(pair => pair.Walk.Length > 0))
        {
            walks[(walk[0].Record.Source, walk[0].Record.Season)] = steps[cell];
            Apply(walk[0].Setting, first[cell].Logged(Math.Log(0.0675), -25, Math.Log(spec.MaxF)));
            foreach ((_, LengthSetting later) in walk[1..])
                Apply(
                    later,
                    steps[cell] with
                    {
                        Lower = double.NegativeInfinity,
                        Upper = double.PositiveInfinity,
                        Phase = 1,
                        Lambda = 0,
                    }
                );
        }

        spec = spec with
        {
            Catches =
            [
                .. spec.Catches.Select(record =>
                    walks[(record.Source, record.Season)] is { Lambda: > 0 } walk
                        ? record with
                        {
                            Sampling = record.Sampling with { WalkSd = walk.Sd, WalkLambda = walk.Lambda },
                        }
                        : record
                ),
            ],
        };
    }

    private void ApplyPowers(LengthSetting[] powers)
    {
        foreach (LengthSetting power in powers)
        {
            PriorRow row = ReadRow(power.Name);
            if (row.Phase > 0)
                Apply(power, row);
            folder.Note(
                row.Phase <= 0 && starts[power.Name].Value != 1,
                "A catchability power that is not estimated is 1, whatever its starting value, as in NSLSAP."
            );
        }
    }

    private void Apply(IEnumerable<LengthSetting> group)
    {
        foreach (LengthSetting setting in group)
            Apply(setting, ReadRow(setting.Name));
    }

    private void Apply(LengthSetting setting, PriorRow row)
    {
        (double start, Location location) = starts[setting.Name];
        var bounds = new Interval(Math.Max(row.Lower, setting.Allowed.Lower), Math.Min(row.Upper, setting.Allowed.Upper));
        bool estimated = row.Phase > 0;
        if (estimated && bounds.Lower >= bounds.Upper)
            throw new InputException(
                row.Location,
                $"these bounds leave {setting.Name} no room, as it must be {setting.Allowed}. "
                    + "Widen them, or make the phase negative."
            );
        if (!setting.Allowed.Contains(start) || (estimated && !bounds.Contains(start)))
        {
            string range = setting.Allowed.Contains(start)
                ? Invariant($"{bounds}, by line {row.Location.Line} of the prior file")
                : setting.Allowed.ToString();
            throw new InputException(
                location,
                Invariant($"{setting.Name} starts at {start}, and must be {range}. Correct one or the other.")
            );
        }

        ParameterSpec parameter = setting.Spec with { Start = start, IsFixed = !estimated, Origin = location };
        if (estimated)
            parameter = parameter with { Bounds = bounds, Phase = Math.Min(row.Phase, 20), StartIsGiven = true };
        var penalty = new LengthLoss((LossForm)(row.Code - 1), row.Centre, row.Sd, row.Lambda) { OfLogs = setting.IsLog };
        bool counts = estimated && row.Lambda > 0 && (setting.IsLog || !penalty.ComparesLogs || row.Centre > 0);
        folder.Note(
            counts && setting.IsLog && penalty.ComparesLogs,
            "Lognormal priors on alpha, beta and F take logs once. NSLSAP takes them twice."
        );
        folder.Note(
            counts && folder.Steps == 1 && setting.Stem.StartsWith("selectivity", StringComparison.Ordinal),
            "Each selectivity prior counts once. NSLSAP's annual model counts the fleets' twice, and not the surveys'."
        );
        settings[setting.Name] = setting with { Spec = parameter, Penalty = counts ? penalty : null };
    }

    private PriorRow ReadUnweighted(string what)
    {
        PriorRow row = ReadRow(what, weighs: false);
        folder.Note(row.Lambda > 0, $"The prior on {what} has no effect, as in NSLSAP.");
        return row with { Lambda = 0 };
    }

    private PriorRow ReadRow(string name, bool weighs = true) => priors.Item($"the prior of {name}", () =>
        {
            double[] range = priors.Next(3, $"the centre and bounds of {name}", Interval.Any);
            int phase = priors.NextInteger($"the phase of {name}", -9999, 9999);
            double sd = priors.Next($"the prior sd of {name}", Interval.Any);
            double lambda = priors.Next($"the prior lambda of {name}", Interval.NonNegative);
            int code = priors.NextInteger($"the prior likelihood of {name}", weighs && lambda > 0 ? 1 : -1, 7);
            return new PriorRow(
                range[0],
                range[1],
                range[2],
                phase,
                sd > 0 ? sd : NslsapFolder.VagueSd,
                lambda,
                code,
                priors.Here
            );
        });

    private sealed record PriorRow(
        double Centre,
        double Lower,
        double Upper,
        int Phase,
        double Sd,
        double Lambda,
        int Code,
        Location Location
    )
    {
        /// <summary>The row for the parameter's log. The arguments stand in where there is no log to take.</summary>
        public PriorRow Logged(double centre, double lower, double upper) =>
            this with
            {
                Centre = Centre > 0 ? Math.Log(Centre) : centre,
                Lower = Lower > 0 ? Math.Log(Lower) : lower,
                Upper = Upper > 0 ? Math.Log(Upper) : upper,
            };
    }
}
