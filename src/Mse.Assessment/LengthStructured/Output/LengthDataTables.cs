namespace Mse.Assessment;

/// <summary>A specification's data as tidy tables, under their keys in `data`.</summary>
internal static class LengthDataTables
{
    /// <summary>What was observed of the fishery and the stock.</summary>
    public static IEnumerable<(string Key, Frame Table)> Observed(LengthSpecification spec)
    {
        double[] lengths = spec.Grid.Midpoints;
        LengthRecord[] surveys = [.. spec.SurveyRecords];
        yield return ("catch", Catch(spec));
        yield return (
            "catch_lengths",
            Of(
                AtLength(spec.Catches),
                ("year", row => row.Record.Year),
                ("season", row => row.Record.Season + 1),
                ("fleet", row => row.Record.Source),
                ("length", row => row.Length),
                ("count", row => row.Count)
            )
        );
        yield return (
            "surveys",
            Of(
                surveys,
                ("year", record => record.Year),
                ("survey", record => record.Source),
                ("month", record => record.MonthsPassed + 1 ?? double.NaN),
                ("index", record => record.Value),
                ("cv", record => record.Cv),
                ("sample_size", record => SampleSize(record))
            )
        );
        yield return (
            "survey_lengths",
            Of(
                AtLength(surveys),
                ("year", row => row.Record.Year),
                ("survey", row => row.Record.Source),
                ("length", row => row.Length),
                ("count", row => row.Count)
            )
        );
        yield return (
            "females",
            Of(
                spec.Years.SelectMany(
                    (year, place) =>
                        year.Females.Zip(lengths, (share, length) =>
                            (Year: spec.FirstYear + place, length, share, year.FemaleSampleSize)
                        )
                ),
                ("year", row => row.Year),
                ("length", row => row.length),
                ("proportion", row => row.share),
                ("sample_size", row => row.FemaleSampleSize)
            )
        );

        IEnumerable<(LengthRecord Record, double Length, double Count)> AtLength(LengthRecord[] records) =>
            records.SelectMany(record => record.Lengths.Zip(lengths, (count, length) => (record, length, count)));
    }

    /// <summary>What the model takes as known.</summary>
    public static IEnumerable<(string Key, Frame Table)> Given(LengthSpecification spec)
    {
        double[] lengths = spec.Grid.Midpoints;
        Frame years = Of(
            spec.Years.Index(),
            ("year", year => spec.FirstYear + year.Index),
            ("weight_a", year => year.Item.WeightA),
            ("weight_b", year => year.Item.WeightB),
            ("m_weight", year => year.Item.MWeight)
        );
        foreach ((int place, string name) in spec.Recruitment.Covariates.Index())
            years.Add(name, Array.ConvertAll(spec.Years, year => year.Covariates[place]));
        yield return ("years", years);
        yield return (
            "maturity",
            Of(
                spec.Years.SelectMany(
                    (year, place) => year.Maturity.Zip(lengths, (share, length) => (Year: spec.FirstYear + place, length, share))
                ),
                ("year", row => row.Year),
                ("length", row => row.length),
                ("proportion", row => row.share)
            )
        );
        yield return ("growth", Growth(spec.Grid, spec.GrowthMatrices.Select(block => (block.Key, block.Value))));
    }

    public static Frame Growth(LengthGrid grid, IEnumerable<(string Block, double[] Matrix)> matrices) =>
        Of(
            matrices
                .SelectMany(matrix => matrix.Matrix.Select((chance, entry) => (matrix.Block, entry, chance)))
                .Where(row => row.chance > 0),
            ("block", row => row.Block),
            ("from", row => grid.Midpoints[row.entry / grid.Bins]),
            ("to", row => grid.Midpoints[row.entry % grid.Bins]),
            ("probability", row => row.chance)
        );

    /// <summary>
    /// A frame with a row for each item. A column holds whole numbers, numbers or text, as its first cell does.
    /// </summary>
    public static Frame Of<T>(IEnumerable<T> items, params (string Name, Func<T, object> Cell)[] columns)
    {
        T[] rows = [.. items];
        var frame = new Frame(rows.Length);
        foreach ((string name, Func<T, object> cell) in columns)
        {
            object[] cells = Array.ConvertAll(rows, row => cell(row));
            _ = cells.FirstOrDefault() switch
            {
                int => frame.Add(name, [.. cells.Cast<int>()]),
                string => frame.Add(name, [.. cells.Cast<string>()]),
                _ => frame.Add(name, [.. cells.Cast<double>()]),
            };
        }

        return frame;
    }

    private static double SampleSize(LengthRecord record) => record.Lengths.Length > 0 ? record.SampleSize : double.NaN;

    // A year without fishing gets a row of zero, so that it cannot be taken for a gap.
    private static Frame Catch(LengthSpecification spec)
    {
        Dictionary<(string, int), LengthRecord> rates = spec
            .Indices.Where(record => record.Kind == RecordKind.CatchRate)
            .ToDictionary(record => (record.Source, spec.Step(record)));
        LengthRecord? Rate(LengthRecord record) => rates.GetValueOrDefault((record.Source, spec.Step(record)));
        IEnumerable<LengthRecord> closures = Enumerable
            .Range(spec.FirstYear, spec.Years.Length)
            .Except(spec.Catches.Select(record => record.Year))
            .Select(year => spec.Catches[0] with { Year = year, Value = 0, Cv = double.NaN, Lengths = [] });
        (string, Func<LengthRecord, object>)[] rateColumns =
        [
            ("catch_rate", record => Rate(record)?.Value ?? double.NaN),
            ("catch_rate_cv", record => Rate(record)?.Cv ?? double.NaN),
        ];
        return Of(
            spec.Catches.Concat(closures),
            [
                ("year", record => record.Year),
                ("season", record => record.Season + 1),
                ("fleet", record => record.Source),
                ("catch", record => record.Value),
                ("cv", record => record.Cv),
                ("sample_size", record => SampleSize(record)),
                .. rates.Count > 0 ? rateColumns : [],
            ]
        );
    }
}
