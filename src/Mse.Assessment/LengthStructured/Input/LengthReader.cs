namespace Mse.Assessment;

/// <summary>
/// Reads the keys of an assessment file into a specification: its own model and tidy tables, or a folder of NSLSAP's files.
/// </summary>
internal static class LengthReader
{
    public static LengthSpecification Read(Node root)
    {
        Node? folder = root.Optional("nslsap");
        LengthSpecification spec = folder is null
            ? ReadModel(root)
            : NslsapReader.Read(folder.FilePath(), root.Context.Files, folder.Location);
        root.ThrowIfErrors();

        // A growth block that no fitted year uses is known by its parameters.
        IEnumerable<string> stated = root.Block("parameters")
            .PeekKeys()
            .Where(key => key.StartsWith("linf[", StringComparison.Ordinal))
            .Select(key => key[5..].TrimEnd(']'));
        string[] blocks = [.. spec.GrowthMatrices.Count > 0 ? spec.GrowthMatrices.Keys : spec.GrowthBlocks.Union(stated)];
        spec = spec with
        {
            Reference = root.Optional("reference") is { } choice ? ReadChoice(choice, spec, blocks) : spec.Reference,
            Projections =
            [
                .. root.Optional("projections")
                    ?.Entries()
                    .Select(entry => ReadProjection(Name(entry.Name, entry.Value), entry.Value, spec, blocks))
                    ?? spec.Projections,
            ],
            Interim = root.Optional("interim") is { } interim ? new FitInterim(interim) : null,
            Cohort = root.Optional("cohort")?.Integer(spec.FirstYear, spec.LastYear) ?? spec.Cohort,
            SplitLength = root.Optional("split_length")
                ?.Number(new Interval(spec.Grid.Midpoints[0], spec.Grid.Midpoints[^1], OpenLower: true)),
        };
        spec = spec with { InterimCatches = spec.Interim?.Catches(spec.LastYear) ?? [] };
        if (spec.Interim is not null && spec.Projections.Length == 0)
            root["interim"].Report("there are no 'projections' for it to lead to. Add one, or remove it.");
        if (spec.SplitLength is not null && LengthExport.SplitSurvey(spec) is null && root.Peek("simulate") is null)
            root["split_length"]
                .Report(
                    "no survey that is still running counts animals and measures them, "
                        + "so there is none to split. Remove this key."
                );
        spec = spec with { Settings = ReadSettings(root.Block("parameters"), spec, ownModel: folder is null) };
        root.ThrowIfErrors();
        return spec;
    }

    /// <summary>Names become parts of parameters' names and of column headings.</summary>
    public static string Name(string name, Node place) =>
        name.Length > 0 && char.IsLetter(name[0]) && name.All(letter => char.IsLetterOrDigit(letter) || letter == '_')
            ? name
            : throw place.Error($"'{name}' cannot be a name. Start with a letter, and use only letters, digits and _.");

    /// <summary>One value for all years, or a map from the year in which each value starts.</summary>
    public static Func<int, T> Schedule<T>(Node block, int firstYear, Func<Node, T> read)
    {
        (int From, T Value)[] periods = !block.IsMap
            ? [(firstYear, read(block))]
            :
            [
                .. block
                    .Entries()
                    .Select(entry =>
                        (From: new Node(block.Context, entry.Value.Location, entry.Name).Integer(1, 9999), read(entry.Value))
                    )
                    .OrderBy(period => period.From),
            ];
        return periods.Length > 0 && periods[0].From <= firstYear
            ? year => periods.Last(period => period.From <= Math.Max(year, firstYear)).Value
            : throw block.Error(
                Invariant(
                    $"the first block must start in {firstYear} or before, as in {{{firstYear}: early, {firstYear + 10}: late}}."
                )
            );
    }

    /// <summary>One block's name for all seasons, or a list with one for each.</summary>
    public static string[] SeasonBlocks(Node names, LengthGrid grid) =>
        !names.IsList ? [.. Enumerable.Repeat(Name(names.Text(), names), grid.Seasons)]
        : names.Items().Count == grid.Seasons ? [.. names.Items().Select(name => Name(name.Text(), name))]
        : throw names.Error(Invariant($"expected one name, or one for each of {grid.Seasons} seasons."));

    private static LengthSpecification ReadModel(Node root)
    {
        LengthGrid grid = LengthGrid.Read(root);
        Node data = root["data"];
        Node biology = root.Block("biology");
        Node growth = root.Block("growth");
        Node initial = root.Block("initial");
        var sources = new LengthSourceReader(root, grid);
        PredationIndex? predation = root.Optional("predation") is { } pressure ? PredationReader.Read(pressure) : null;
        LengthRecruitment recruitment = ReadRecruitment(root.Block("recruitment"), grid);
        var years = new LengthYearReader(root, grid, sources.FirstYear, sources.LastYear);
        InitialForm form = initial.Optional("form") is { } word ? Words.Read<InitialForm>(word) : InitialForm.Lognormal;
        Node? sexChange = root.Optional("sex_change");
        return new LengthSpecification
        {
            Grid = grid,
            FirstYear = sources.FirstYear,
            Years = years.Read(recruitment, predation),
            Conventions = root.Optional("conventions") is { } conventions
                ? Words.Read<LengthConventions>(conventions)
                : LengthConventions.Standard,
            Constants = root.Optional("likelihood_constants")?.Flag() ?? false,
            MSizeWeights = biology.Optional("m_weight_at_length")?.Numbers(Interval.Positive, grid.Bins)
                ?? [.. Enumerable.Repeat(1.0, grid.Bins)],
            Predation = predation,
            SpawningMonth = biology.Optional("spawning_month")?.Integer(1, 12) ?? 1,
            Recruitment = recruitment,
            Initial = form,
            InitialProportions = form is InitialForm.Proportions or InitialForm.Logits
                ? initial["proportions"].Numbers(form == InitialForm.Logits ? Interval.Any : Interval.NonNegative, grid.Bins)
                : [],
            GrowthFractions = growth.Optional("fractions")?.Numbers(Interval.NonNegative, grid.Seasons)
                ?? Array.ConvertAll(grid.SeasonMonths, months => months / 12.0),
            GrowthMatrices = years.ReadGrowthMatrices(),
            SexLambda = sexChange?.Optional("weight")?.Number(Interval.NonNegative)
                ?? (sexChange is null && data.Optional("females") is null ? null : 1),
            Selectivities = sources.Selectivities,
            ArithmeticBlocks = sources.ArithmeticBlocks,
            Catches = [.. sources.Records.Where(record => record.Kind == RecordKind.Catch)],
            Indices = [.. sources.Records.Where(record => record.Kind != RecordKind.Catch)],
            Zeros = [.. sources.Zeros],
            MaxF = root.Optional("max_f")?.Number(new Interval(0, 1000, OpenLower: true)) ?? 3,
        };
    }

    private static LengthRecruitment ReadRecruitment(Node block, LengthGrid grid)
    {
        string[] covariates =
        [
            .. block.Optional("covariates")?.OneOrMore().Select(name => Name(name.Text(), name)).Distinct() ?? [],
        ];
        string[] effects =
            covariates.Length == 0
                ? []
                :
                [
                    .. block.Optional("covariates_act_on")?.OneOrMore().Select(part => part.Choice("mean", "deviations"))
                        ?? ["mean"],
                ];
        return new LengthRecruitment(
            block.Optional("curve") is { } curve ? Words.Read<RecruitmentCurve>(curve) : RecruitmentCurve.Mean,
            block.Optional("bins")?.Integer(1, grid.Bins) ?? 1,
            block.Optional("season_shares") is { } shares ? Shares(shares, grid) : [1, .. new double[grid.Seasons - 1]],
            block.Optional("weight")?.Number(Interval.NonNegative) ?? 1
        )
        {
            Covariates = covariates,
            CovariatesScaleMean = effects.Contains("mean"),
            DeviationsFollowCovariates = effects.Contains("deviations"),
            EmpiricalSd = block.Optional("empirical_sd")?.Flag() ?? false,
        };
    }

    private static double[] Shares(Node list, LengthGrid grid)
    {
        double[] shares = list.Numbers(Interval.NonNegative, grid.Seasons);
        double total = shares.Sum();
        if (total == 0)
            list.Report("at least one season must be above 0.");
        return Array.ConvertAll(shares, share => share / total);
    }

    private static ReferenceChoice ReadChoice(Node block, LengthSpecification spec, string[] growthBlocks)
    {
        Node? selectivity = block.Optional("selectivity");
        Node? growth = block.Optional("growth_blocks");
        foreach (Node name in growth?.OneOrMore() ?? [])
            name.Choice(growthBlocks);
        if (selectivity is { IsList: true } && selectivity.Items().Count != spec.Grid.Seasons)
            throw selectivity.Error(
                "expected a fleet's name, or a list with a list of "
                    + Invariant($"{spec.Grid.Bins} values for each of {spec.Grid.Seasons} seasons.")
            );
        return new ReferenceChoice
        {
            Year = block.Optional("year")?.Integer(spec.FirstYear, spec.LastYear),
            Fleet = selectivity is { IsList: false } ? selectivity.Choice(spec.Fleets) : null,
            Selectivity = selectivity is { IsList: true }
                ? [.. selectivity.Items().Select(season => season.Numbers(Interval.NonNegative, spec.Grid.Bins))]
                : null,
            FShares = block.Optional("f_shares") is { } shares ? Shares(shares, spec.Grid) : null,
            GrowthBlocks = growth is null ? null : SeasonBlocks(growth, spec.Grid),
        };
    }

    private static LengthProjection ReadProjection(string name, Node block, LengthSpecification spec, string[] growthBlocks)
    {
        int years = block["years"].Integer(1, 200);
        T[]? Yearly<T>(string key, Func<Node, T> read) =>
            block.Optional(key) is not { } values ? null
            : !values.IsList ? [.. Enumerable.Repeat(read(values), years)]
            : values.Items().Count == years ? [.. values.Items().Select(read)]
            : throw values.Error(Invariant($"expected one value for all years, or a list with one for each of {years} years."));
        double[] Target(Node year) =>
            year.IsList ? year.Numbers(Interval.NonNegative, spec.Grid.Seasons) : [year.Number(Interval.NonNegative)];
        double[][]? landed = Yearly("catch", Target);
        double[][]? f = Yearly("f", Target);
        if (landed is null == f is null)
            throw block.Error("give either 'catch' or 'f'.");
        var projection = new LengthProjection(name, landed ?? f!, ReadChoice(block, spec, growthBlocks))
        {
            CatchUnit = landed is null ? null : Words.Read<CatchUnit>(block["unit"]),
            Recruits = Yearly("recruits", year => year.Number(Interval.NonNegative)),
            Deviations = Yearly("recruit_deviations", year => year.Number(new Interval(-20, 20))),
        };
        return projection is { Recruits: not null, Deviations: not null }
            ? throw block.Error("give 'recruits' or 'recruit_deviations', not both.")
            : projection;
    }

    // A stem sets all its elements, with one setting or a list, and a full name sets one element.
    private static Dictionary<string, LengthSetting> ReadSettings(Node block, LengthSpecification spec, bool ownModel)
    {
        Dictionary<string, LengthSetting> settings = [];
        foreach (IGrouping<string, LengthSetting> group in new LengthDefaults(spec).All.GroupBy(setting => setting.Stem))
        {
            LengthSetting[] members = [.. group];
            Node? shared = block.Optional(group.Key);
            if (shared is { IsList: true } && shared.Items().Count != members.Length)
                throw shared.Error(
                    Invariant($"expected one setting, or a list of {members.Length} from {members[0].Name} ")
                        + Invariant($"to {members[^1].Name}, found a list of {shared.Items().Count}.")
                );
            bool noData =
                group.Key.StartsWith("sex_", StringComparison.Ordinal) && !spec.Years.Any(year => year.Females.Length > 0);
            foreach ((int place, LengthSetting member) in members.Index())
            {
                Node? own = member.Name == group.Key ? null : block.Optional(member.Name);
                settings[member.Name] = spec
                    .Settings.GetValueOrDefault(member.Name, member)
                    .Read(shared is { IsList: true } ? shared.Items()[place] : shared)
                    .Read(own);
                if (ownModel && shared is null && own is null && (noData || group.Key == "m_per_season"))
                    block.Report(
                        $"'{group.Key}' is missing, and the data cannot be left to give it. "
                            + $"Add a number{(noData ? ", or a table as data.females" : "")}."
                    );
            }
        }

        return settings;
    }
}
