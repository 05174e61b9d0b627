namespace Mse.Operating;

/// <summary>What a series measures in an age-structured stock. Its size classes are the ages.</summary>
internal sealed record AgeMeasure(string Name, bool IsFlow, int SizeBins) : Measure(Name, IsFlow, SizeBins)
{
    /// <summary>Those that count, from the first.</summary>
    public Range Ages { get; private init; } = ..;

    /// <summary>How it sees one replicate's stock. Not for a flow.</summary>
    public Func<AgeDraw, AgeSurvey> Survey { get; private init; } = _ => throw new NotSupportedException(Name);

    public static AgeMeasure Read(string name, Node series, IAgeSource source, ParameterTable table)
    {
        AgeLayout layout = source.Layout;
        bool isFlow = name is "catch_numbers" or "landings" or "discards";
        string? fleetName = series.Optional("fleet")?.Choice(isFlow ? source.Fleets : source.Fleets.Union(source.Surveys));
        int? fleet = source.Fleets.Index().Where(one => one.Item == fleetName).Select(one => (int?)one.Index).FirstOrDefault();
        var measure = new AgeMeasure(name, isFlow, name is "landings" or "discards" ? 0 : layout.Ages)
        {
            Fleet = fleet,
            FirstAge = layout.FirstAge,
        };
        if (name is "numbers" or "catch_numbers")
            measure = measure with
            {
                Errors = AgeErrors.Read(series, layout, table),
                PastYears = ReadPastYears(series, source, measure),
            };
        if (isFlow)
            return measure;
        int split = name is "recruits" or "post_recruits"
            ? (
                series.Optional("split_age")?.Integer(layout.FirstAge + 1, layout.FirstAge + layout.Ages - 1) - layout.FirstAge
                ?? 1
            )
            : 0;
        measure = measure with { Ages = name == "recruits" ? ..split : split.. };
        if (fleetName is null)
            return measure with { Survey = ReadSurvey(series, source, table) };
        foreach (string key in (string[])["selectivity", "area"])
            series.Optional(key)?.Report($"the fleet '{fleetName}' has its own {key}. Remove this key, or 'fleet'.");
        if (source.Surveys.Contains(fleetName))
            return measure with { Survey = draw => source.Survey(fleetName, draw.Draw) };
        return measure with { Survey = draw => OfLandings(draw.Cycles.Usual, fleet!.Value) };
    }

    /// <summary>A series' values by age: one number for all, a list, or the name of a vector. Null without the key.</summary>
    public static Parameter[]? ReadVector(Node series, string key, int count, int first, Interval allowed, ParameterTable table)
    {
        if (series.Optional(key) is not { } stated)
            return null;
        string name = $"{key} of {series.Location.Field.Split('.')[^1]}";
        if (stated.IsNumber)
            return [.. Enumerable.Repeat(table.Declare(name, allowed, stated, null), count)];
        return table.DeclareVector(stated.IsList ? name : stated.Text(), count, allowed, stated.IsList ? stated : null, first)
            ?? throw stated.Error(
                Invariant(
                    $"there is no vector '{stated.Text()}' in the parameters or the draws. Name one, or list {count} values here."
                )
            );
    }

    private static int ReadPastYears(Node series, IAgeSource source, AgeMeasure measure)
    {
        if (series.Optional("past_years") is not { } years)
            return 0;
        if (source.PastYears == 0)
            throw years.Error(
                "only a stock from Stock Synthesis has past numbers at age. Give this one an earlier 'start', and an 'interim'."
            );
        if (measure.IsFlow && (measure.Fleet is not null || series.Peek("month")?.Is("12") == false))
            throw years.Error("the past gives only a whole year's catch of all fleets. Remove 'fleet' and 'month', or this key.");
        return years.Integer(1, source.PastYears);
    }

    private static AgeSurvey OfLandings(AgeBiology biology, int fleet)
    {
        Gear[] gears = Array.ConvertAll(biology.Seasons, season => season.Gears[fleet]);
        double[][] weights = Array.ConvertAll(gears, gear => gear.LandedWeight.Over(gear.Landed));
        return new AgeSurvey(biology.Layout.FleetAreas[fleet], Array.ConvertAll(gears, gear => gear.Landed))
        {
            Weights = (weights, Array.ConvertAll(biology.Seasons, season => season.Weight)),
        };
    }

    private static Func<AgeDraw, AgeSurvey> ReadSurvey(Node series, IAgeSource source, ParameterTable table)
    {
        AgeLayout layout = source.Layout;
        int? area = series.Optional("area") is { } named ? source.Areas.ToList().IndexOf(named.Choice(source.Areas)) : null;
        Parameter[]? selected = ReadVector(series, "selectivity", layout.Ages, layout.FirstAge, Interval.NonNegative, table);
        double[] later = [.. Enumerable.Repeat(series.Optional("months_later")?.Number(Interval.Share) ?? 0, 12)];
        return draw =>
        {
            double[] atAge = selected is null ? [.. Enumerable.Repeat(1.0, layout.Ages)] : draw.Draw[selected];
            return new AgeSurvey(area, [.. Enumerable.Repeat(layout.Row(_ => atAge), layout.Seasons)]) { MonthsLater = later };
        };
    }
}
