namespace Mse.Assessment;

/// <summary>Reads the nine input files of NSLSAP01, the University of Maine's program, into a specification.</summary>
internal sealed class NslsapReader
{
    public const string GrowthBlock = "growth";

    private readonly NslsapFolder folder;
    private readonly NslsapTokens biology;
    private readonly LengthGrid grid;
    private int growthBlockCount;

    private NslsapReader(NslsapFolder folder)
    {
        this.folder = folder;
        biology = folder.Open(999, "Biology_Data");
        double[] edges = biology.Numbers(
            biology.Integer("the number of bins", 2, Limits.Bins) + 1,
            "the edges of the bins",
            Interval.NonNegative
        );
        if (!edges.Zip(edges.Skip(1)).All(pair => pair.First < pair.Second))
            throw biology.Error("the edges of the bins must rise. Correct them, or the number of bins.");
        grid = new LengthGrid(edges, folder.StepMonths);
    }

    public static LengthSpecification Read(string path, InputFiles files, Location namedAt) =>
        new NslsapReader(new NslsapFolder(path, files, namedAt)).Read();

    private static double[] Shares(NslsapTokens file, int count, string what)
    {
        double[] shares = file.Numbers(count, what, new Interval(0, 1e100));
        return shares.Sum() is > 0 and var total
            ? Array.ConvertAll(shares, share => share / total)
            : throw file.Error($"{what} are all 0. Raise one.");
    }

    private LengthSpecification Read()
    {
        double[][] weights = folder.Rows(biology, "the weight-length parameters", labelled: true, row =>
            biology.Next(2, row, new Interval(-50, 50))
        );
        double[][] maturity = folder.Rows(biology, "the maturity", labelled: true, row =>
            biology.Next(grid.Bins, row, Interval.Share)
        );
        double[] sizeWeights = biology.Numbers(grid.Bins, "the weights on M by size", Interval.Positive);
        double[] yearWeights = biology.Numbers(folder.DataYears, "the weights on M by year", Interval.Positive);
        (LengthRecruitment recruitment, int spawningMonth, double[][] covariates) = ReadRecruitment();
        var initial = (InitialForm)biology.Integer("the initial condition", 0, 7);
        double[] proportions = biology.Numbers(
            grid.Bins,
            "the initial proportions",
            initial == InitialForm.Proportions ? Interval.NonNegative : Interval.Any
        );
        biology.End();
        var data = new NslsapData(folder, grid);
        (string[][] growthBlocks, double[] fractions, Dictionary<string, double[]> matrices) = ReadGrowth(
            folder.OpenForMode("GrowthMatrix_")
        );
        (double maxF, ReferenceChoice reference) = ReadReference(folder.OpenForMode("BPR_Data_", "BRP_Data_"), data);
        IEnumerable<LengthYear> years = Enumerable
            .Range(0, folder.DataYears)
            .Select(year => new LengthYear(
                Math.Exp(weights[year][0]),
                weights[year][1],
                maturity[year],
                yearWeights[year],
                covariates[year],
                growthBlocks[year]
            )
            {
                Females =
                    data.Females[year].SampleSize > 0
                        ? Array.ConvertAll(data.Females[year].Shares, share => share < 0 ? double.NaN : share)
                        : [],
                FemaleSampleSize = data.Females[year].SampleSize,
            });
        var spec = new LengthSpecification
        {
            Grid = grid,
            FirstYear = folder.FirstYear,
            Years = [.. years.Take(folder.Fitted)],
            Conventions = LengthConventions.Nslsap,
            Constants = folder.Constants,
            MSizeWeights = sizeWeights,
            SpawningMonth = spawningMonth,
            Recruitment = recruitment,
            Initial = initial,
            InitialProportions = initial is InitialForm.Proportions or InitialForm.Logits ? proportions : [],
            GrowthFractions = fractions,
            GrowthMatrices = matrices,
            SexLambda = data.SexLambda,
            Selectivities = Named(NslsapData.FleetBlock, data.FleetForms)
                .Concat(Named(NslsapData.SurveyBlock, data.SurveyForms))
                .ToDictionary(),
            ArithmeticBlocks = data.ArithmeticBlocks,
            Catches = [.. data.Records.Where(record => record.Kind == RecordKind.Catch)],
            Indices = [.. data.Records.Where(record => record.Kind != RecordKind.Catch)],
            MaxF = maxF,
            Reference = reference,
            Projections = ReadProjection(folder.OpenForMode("Projection_", "Porjection_"), reference, data),
            Cohort = folder.Cohort >= folder.FirstYear && folder.Cohort <= folder.LastYear ? folder.Cohort : null,
            IsFromNslsap = true,
            Notes = folder.Notes,
        };
        return new NslsapParameters(folder, data, spec, growthBlockCount).Read();

        static IEnumerable<(string, SelectivityForm)> Named(string stem, SelectivityForm[] forms) =>
            forms.Select((form, place) => (NslsapBlock.NameOf(stem, place), form));
    }

    private (LengthRecruitment Recruitment, int SpawningMonth, double[][] Covariates) ReadRecruitment()
    {
        const string What = "the seasons' shares of recruitment";
        int bins = biology.Integer("the number of bins that recruits enter", 1, grid.Bins);
        double[] shares =
            folder.Steps > 1
                ? Shares(biology, folder.Seasons, What)
                : [.. biology.Numbers(folder.Seasons, What, Interval.Any).Take(1).Select(_ => 1.0)];
        int month = biology.Integer("the spawning month", 1, 12);
        int option = biology.Integer("the stock-recruit option", 1, 6);
        bool follow = biology.Integer("whether recruitment deviations are fitted to the environment", 0, 1) == 1;
        int count = biology.Integer("the number of environmental variables", 3, 3);
        int used = follow || option >= 4 ? count : 0;
        double[][] covariates = folder.Rows(biology, "the environmental variables", labelled: false, row =>
            biology.Next(count, row, Interval.Any)[..used]
        );
        RecruitmentCurve curve = option switch
        {
            1 => RecruitmentCurve.Mean,
            2 or 5 => RecruitmentCurve.BevertonHolt,
            3 or 6 => RecruitmentCurve.Ricker,
            _ => RecruitmentCurve.Power,
        };
        var recruitment = new LengthRecruitment(curve, bins, shares, 1)
        {
            Covariates = [.. Enumerable.Range(0, used).Select(place => NslsapBlock.NameOf("covariate", place))],
            CovariatesScaleMean = option >= 4,
            DeviationsFollowCovariates = follow,
        };
        return (recruitment, month, covariates);
    }

    private (string[][] Blocks, double[] Fractions, Dictionary<string, double[]> Matrices) ReadGrowth(NslsapTokens file)
    {
        int mode = file.Integer("the growth option", 0, folder.Steps == 1 ? 1 : 2);
        growthBlockCount = file.Integer("the number of growth blocks", 1, NslsapFolder.MostSources);
        string[][] blocks = folder.Rows(file, "the growth blocks", labelled: true, row => NextGrowthBlocks(file, row));
        double[] fractions = file.Numbers(
            folder.Seasons,
            "the seasons' shares of growth",
            mode == 2 ? Interval.NonNegative : Interval.Any
        );
        Dictionary<string, double[]> matrices = [];
        for (int block = 0; mode == 0 && block < growthBlockCount; block++)
        {
            matrices[NslsapBlock.NameOf(GrowthBlock, block)] =
            [
                .. Enumerable
                    .Range(1, grid.Bins)
                    .SelectMany(from =>
                    {
                        string what = Invariant($"row {from} of growth matrix {block + 1}");
                        double[] row = file.Numbers(grid.Bins, what, Interval.Share);
                        return LengthSeason.IsGrowthRow(row)
                            ? row
                            : throw file.Error($"{what} must add up to 1, as a row is the bin that animals grow from.");
                    }),
            ];
        }

        file.End();
        return (blocks, mode == 2 ? fractions : [.. Enumerable.Repeat(1.0, folder.Steps)], matrices);
    }

    private (double MaxF, ReferenceChoice Choice) ReadReference(NslsapTokens file, NslsapData data)
    {
        double maxF = file.Number("the maximum F", new Interval(0, 1000, OpenLower: true));
        int option = file.Integer("the selectivity option", -1, 9999);
        bool oneFleet = option >= 1 && option <= data.FleetCount;
        if (oneFleet && !data.Records.Any(record => record.Source == NslsapData.FleetName(option - 1)))
            throw file.Error(
                Invariant(
                    $"fleet {option} has no catch in the fitted years, so it has no selectivity. Choose another, or 0 for all."
                )
            );
        double[][]? selectivity = ReadSelectivity(file, option == -1);
        int period = file.Integer("the years to equilibrium", 0, int.MaxValue);
        int year = file.Integer("the reference year", -9999, 9999);
        double[] shares = Shares(file, folder.Steps, "the seasons' shares of F");
        string[] growth = file.Item("the growth blocks", () => NextGrowthBlocks(file, "the growth block of each season"));
        file.End();
        folder.Note(
            period < 30,
            Invariant($"Reference points are at the exact equilibrium, which NSLSAP's {period} years may not reach.")
        );
        folder.Note(
            folder.Steps is not (1 or 4),
            "NSLSAP computes reference points only with one or four seasons, "
                + "so those that it prints for these files have no meaning."
        );
        return (
            maxF,
            new ReferenceChoice
            {
                Year = Math.Clamp(year > 200 ? year : folder.FirstDataYear + year - 1, folder.FirstYear, folder.LastYear),
                Fleet = oneFleet ? NslsapData.FleetName(option - 1) : null,
                Selectivity = selectivity,
                FShares = option > data.FleetCount ? null : shares,
                GrowthBlocks = growth,
            }
        );
    }

    private LengthProjection[] ReadProjection(NslsapTokens file, ReferenceChoice reference, NslsapData data)
    {
        bool wanted = file.Integer("whether to project", 0, 1) == 1;
        int horizon = file.Integer("the years to project", wanted ? 1 : 0, 9999);
        int years = horizon > 200 ? horizon - folder.LastYear : horizon;
        if (horizon > 200 && years is < 1 or > 200)
            throw file.Error(
                Invariant($"the projection must end 1 to 200 years after {folder.LastYear}. Correct its last year.")
            );
        int recruitment = file.Integer("the recruitment option", 1, 3);
        double[] recruits = file.Numbers(
            years,
            "each year's recruitment",
            wanted && recruitment == 1 ? Interval.NonNegative
                : wanted && recruitment == 2 ? new Interval(-20, 20)
                : Interval.Any
        );
        int option = file.Integer("the selectivity option", 1, 3);
        double[][]? selectivity = ReadSelectivity(file, wanted && option == 1);
        bool byCatch = file.Integer("whether catch (1) or F (0) is given", 0, 1) == 1;
        double[] targets = file.Numbers(
            years * folder.Steps,
            "the catch or F of each year and season",
            wanted ? Interval.NonNegative : Interval.Any
        );
        string[] growth = file.Item("the growth blocks", () => NextGrowthBlocks(file, "the growth block of each season"));
        file.End();
        bool inNumbers = data.Records.All(record => record.Kind != RecordKind.Catch || record.Sampling.Unit == CatchUnit.Numbers);
        ReferenceChoice choice =
            option == 2 ? reference : new ReferenceChoice { Year = reference.Year, Selectivity = selectivity };
        var projection = new LengthProjection(
            "projection",
            [.. targets.Chunk(folder.Steps)],
            choice with
            {
                GrowthBlocks = growth,
            }
        )
        {
            CatchUnit =
                !byCatch ? null
                : inNumbers ? CatchUnit.Numbers
                : CatchUnit.Weight,
            Recruits = recruitment == 1 ? recruits : null,
            Deviations = recruitment == 2 ? recruits : null,
        };
        return wanted ? [projection] : [];
    }

    private double[][]? ReadSelectivity(NslsapTokens file, bool used)
    {
        double[][] rows = NslsapTokens.Repeat(folder.Steps, season =>
            file.Numbers(
                grid.Bins,
                Invariant($"the selectivity of season {season + 1}"),
                used ? Interval.NonNegative : Interval.Any
            )
        );
        return used ? rows : null;
    }

    private string[] NextGrowthBlocks(NslsapTokens file, string what) =>
        NslsapTokens.Repeat(folder.Steps, _ => NslsapBlock.NameOf(GrowthBlock, file.NextInteger(what, 1, growthBlockCount) - 1));
}
