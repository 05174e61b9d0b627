namespace Mse.Assessment;

/// <summary>An assessment file of type `catch_survey`, with its table.</summary>
internal sealed class CatchSurveyReader
{
    private readonly Table table;
    private readonly int years;
    private readonly OrderedDictionary<string, double[]> known = [];

    public CatchSurveyReader(Node root, DataCut cut)
    {
        table = Table.Read(root["data"]).YearByYear();
        int firstYear = table.Years()[0];
        years = table.RowCount - cut.Peel;
        if (years < CatchSurveyData.LeastYears)
            throw root["data"]
                .Error(Invariant($"catch-survey analysis needs at least {CatchSurveyData.LeastYears} years of data. Add more."));

        Predation = root.Optional("predation") is { } block ? PredationReader.Read(block) : null;
        (ParameterSpec m, double[] multipliers) = ReadMortality(root.Block("parameters")["m_per_year"], firstYear);
        Settings = new CatchSurveySettings(root, m);
        Node catches = root["catch"];
        Node weights = root.Block("mean_weight");
        CatchColumns = new CatchColumns(table, catches.Optional("column"), catches.Location);
        double[] landed = ReadCatch(catches);
        HasWeights = root.Optional("mean_weight") is not null;
        Weights = HasWeights ? Yearly(weights["stock"], _ => true) : [.. Enumerable.Repeat(1.0, years)];
        CatchWeights = weights.Optional("catch") is { } inCatch
            ? Yearly(inCatch, year => year < landed.Length && landed[year] > 0)
            : Weights;
        double[] catchSd = Array.ConvertAll(
            Yearly(catches["cv"], year => year < landed.Length && landed[year] > 0)[..landed.Length],
            Distribution.LogSdOf
        );
        Months = [.. Settings.Surveys.Select(survey => survey.Block.Optional("month")?.Integer(1, 12) ?? 1)];
        SurveyIndex[] indices =
        [
            .. Settings.Indices.Select(index => index.Source.Try(_ => ReadIndex(index, landed.Length))).OfType<SurveyIndex>(),
        ];
        root.ThrowIfErrors();

        Data = new CatchSurveyData(firstYear, landed, catchSd, multipliers, indices)
        {
            LastDuration = landed.Length < years ? 0 : 1,
        };
        Settings.Reference.Check(Data, ParameterSet.StartOf(m));
        if (
            cut.Peel == 0
                ? !Settings.Reference.IsReached(Data)
                : Settings.Reference.Years(Data).From > Settings.Reference.Years(Data).To
        )
            throw Settings.Reference.NotCovered(Data);
    }

    public CatchSurveySettings Settings { get; }

    public CatchSurveyData Data { get; }

    public PredationIndex? Predation { get; }

    public CatchColumns CatchColumns { get; }

    /// <summary>The values that `zeros: leave_out` has dropped.</summary>
    public List<(string Series, int Year)> Zeros { get; } = [];

    public bool HasWeights { get; }

    /// <summary>The mean weight of an animal in the sea, by year. It is 1 where the file gives none.</summary>
    public double[] Weights { get; }

    /// <summary>The same in the catch. It may be NaN in a year with no catch.</summary>
    public double[] CatchWeights { get; }

    /// <summary>Each survey's month.</summary>
    public int[] Months { get; }

    /// <summary>The table's columns of CVs, weights and M, which simulated data keep.</summary>
    public IReadOnlyDictionary<string, double[]> KnownColumns => known;

    // M is a parameter, scaled by any predation index, or a column, whose mean then stands as the base M.
    private (ParameterSpec M, double[] Multipliers) ReadMortality(Node setting, int firstYear)
    {
        if (setting.IsNumber || setting.IsMap || setting.Is("estimate"))
            return (
                CatchSurveySettings.ReadM(setting),
                Predation?.Multipliers(firstYear, years) ?? [.. Enumerable.Repeat(1.0, years)]
            );
        double[] yearly = Yearly(setting, _ => true);
        if (Predation is not null)
            setting.Report("a column of M and 'predation' both set each year's M. Give one base M here, or remove 'predation'.");
        double mean = yearly.Average();
        return (ParameterSpec.Fixed("m_per_year", mean), Array.ConvertAll(yearly, value => value / mean));
    }

    private double[] ReadCatch(Node block)
    {
        double[] landed = CatchColumns.Total[..years];
        if (double.IsNaN(landed[^1]))
            landed = landed[..^1];
        int gap = Array.FindIndex(landed, double.IsNaN);
        if (gap >= 0)
            throw new InputException(
                CatchColumns.Locate(gap),
                "the catch is missing. Give it, or 0 for a closed year. Only the last year may be blank."
            );
        return landed.Max() > 0
            ? landed
            : throw block.Error("every catch is 0, so nothing sets the size of the stock. Check the column.");
    }

    private SurveyIndex ReadIndex(IndexSettings index, int fishedYears)
    {
        string column = index.Source.Text();
        SurveySettings survey = Settings.Surveys[index.Survey];
        bool leavesOutZeros = SurveyZeros.AreLeftOut(survey.Block);
        double[] values = table.NumbersWithGaps(column, Interval.NonNegative, index.Source.Location)[..years];
        foreach (int year in Enumerable.Range(0, years).Where(year => values[year] == 0))
            Zeros.Add(
                leavesOutZeros
                    ? (index.Name, table.Years()[year])
                    : throw SurveyZeros.Refusal(table.Locate(year, column), survey.Name)
            );
        double[] cv = Yearly(index.Cv, year => values[year] > 0);
        double timing = (Months[index.Survey] - 1) / 12.0;
        if (timing > 0 && fishedYears < years && values[^1] > 0)
            throw new InputException(
                table.Locate(years - 1, column),
                "a survey after the first month needs its year's catch. Give the catch, or leave this value out."
            );
        SurveyPoint[] points =
        [
            .. Enumerable
                .Range(0, years)
                .Where(year => values[year] > 0)
                .Select(year => new SurveyPoint(year, timing, values[year], Distribution.LogSdOf(cv[year]))),
        ];
        return points.Length > 0
            ? new SurveyIndex(index, points)
            : throw index.Source.Error($"the column '{column}' has no values. Fill it in, or remove this survey.");
    }

    // One number for all years, or the name of a column.
    private double[] Yearly(Node setting, Func<int, bool> needed)
    {
        if (
            setting.IsNumber
            || (!setting.IsMap && !setting.IsList && setting.Text() is [>= '0' and <= '9', ..] && !table.Has(setting.Text()))
        )
            return [.. Enumerable.Repeat(setting.Number(Interval.Positive), years)];
        double[] values = known[setting.Text()] = table.NumbersWithGaps(setting.Text(), Interval.NonNegative, setting.Location)[
            ..years
        ];
        for (int year = 0; year < years; year++)
        {
            if (needed(year) && !(values[year] > 0))
                throw new InputException(
                    table.Locate(year, setting.Text()),
                    "the value is missing or 0, and this year needs it. Give a number above 0."
                );
        }

        return values;
    }
}
