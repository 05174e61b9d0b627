using MathNet.Numerics.Distributions;
using static Mse.Assessment.SizeParameter;

namespace Mse.Assessment;

/// <summary>
/// Makes the five raw tables from true values.
/// Effort sets F, so the model that it runs has no catches, and an F for every open month.
/// </summary>
internal sealed class SizeSimulator
{
    // Trips last from 1 to 12 days, and their fishing levels off after about a week.
    private const int LongestTrip = 12;
    private const double TripMidpoint = 3;
    private const double TripSlope = 0.7;

    private readonly SizeDesign design;
    private readonly SizeStructure structure;
    private readonly Grading? grading;
    private readonly (Grade Grade, MixedLandings Landings)[] mixed;
    private readonly Grade[] sorted;

    private SizeSimulator(Node root, SizeStructure structure)
    {
        this.structure = structure;
        design = new SizeDesign(root);
        grading =
            design.Mixed.Length > 0 || design.CountSdShare > 0 || root.Optional("grading") is not null
                ? Grading.Read(root["grading"], structure)
                : null;
        root.ThrowIfErrors();
        mixed = [.. design.Mixed.Select(landings => (grading!.Find(landings.Grade.Text(), landings.Grade.Location), landings))];
        sorted =
        [
            .. Enumerable
                .Range(0, grading?.Cells ?? 0)
                .Select(cell =>
                    grading!.Grades.FirstOrDefault(grade => grade.First == cell && grade.End == cell + 1)
                    ?? throw root["grading"]
                        .Error(
                            "to simulate, every size needs a grade of its own. "
                                + $"Add one for counts of {grading.Describe(cell, cell + 1)}."
                        )
                ),
        ];
        double[] unknownCatch = [.. Enumerable.Range(0, design.Months).Select(month => IsOpen(month) ? double.NaN : 0)];
        Design = new SizeData(design.First, design.BurnIn, unknownCatch).WithDeviationsFrom(
            root.Block("recruitment").Optional("from")
        );
    }

    /// <summary>The months of the design, with no observations.</summary>
    public SizeData Design { get; }

    private IEnumerable<int> ObservedMonths => Enumerable.Range(design.BurnIn, design.Months - design.BurnIn).Where(IsOpen);

    public static SizeSimulator Read(Node root, SizeStructure structure) => new(root, structure);

    public static void DrawDeviations(SizeValues values, Random random)
    {
        values.EffectsAreGiven = false;
        double sd = values[RecruitmentSd];
        double rho = values[RecruitmentAutocorrelation];
        for (int month = 0; month < values.Deviations.Length; month++)
            values.Deviations[month] =
                month == 0
                    ? Normal.Sample(random, 0, sd)
                    : Normal.Sample(random, rho * values.Deviations[month - 1], sd * Math.Sqrt(1 - rho * rho));
    }

    public IEnumerable<(string Key, Frame Table)> Simulate(SizeAssessment model, double[] vector, Random random)
    {
        SizeObjective objective = model.NewLikelihood();
        SizeValues values = objective.Values;
        model.Layout.Unpack(vector, values);
        DrawDeviations(values, random);
        DrawF(values, random);
        objective.Stock.Run(values);
        model.Layout.Pack(values, vector);
        objective.Run(vector);
        SizeDynamics stock = objective.Stock;
        List<(string, Frame)> tables = [("data.total_catch.file", TotalLandings(stock))];
        if (design.Trips > 0)
            tables.Add(("data.catch_effort.file", Trips(stock, values, random)));
        if (grading is not null)
            tables.Add(("data.graded_catch.file", Graded(stock, values[GradeScale], random)));
        if (design.CountSdShare > 0)
            tables.Add(("data.average_counts.file", Counts(stock, random)));
        if (design.SampleSize > 0)
            tables.Add(("data.samples.file", Samples(stock, values, random)));
        return tables;
    }

    private static double[] Normalised(double[] amounts, double total)
    {
        double sum = amounts.Sum();
        return Array.ConvertAll(amounts, amount => amount * total / sum);
    }

    // Equation 11 takes every allocation of mixed landings to be as likely as any other.
    // If the cells cannot supply one, each gives its share.
    private static double[] Allocate(double amount, double[] available, Random random) =>
        Enumerable
            .Range(0, 100)
            .Select(_ => Normalised(Array.ConvertAll(available, _ => Exponential.Sample(random, 1)), amount))
            .FirstOrDefault(taken => taken.Zip(available).All(cell => cell.First <= cell.Second))
        ?? Normalised(available, amount);

    private bool IsOpen(int month) => !design.ClosedMonths.Contains((design.First + month).Number);

    private double Catchability(SizeValues values, int month) =>
        values.QR0[structure.CatchabilityPeriod(design.First + month)] / values[R0];

    private double WithWhiteBelly(double kilograms) => kilograms / (1 - design.WhiteBelly);

    private Frame Dated(IReadOnlyCollection<int> months) =>
        new Frame(months.Count)
            .Add("year", months.Select(month => (design.First + month).Year).ToArray())
            .Add("month", months.Select(month => (design.First + month).Number).ToArray());

    private void DrawF(SizeValues values, Random random)
    {
        foreach ((int place, int month) in Enumerable.Range(0, design.Months).Where(IsOpen).Index())
        {
            double noise =
                month < design.BurnIn ? 1 : Math.Exp(design.EffortSd * (Normal.Sample(random, 0, 1) - design.EffortSd / 2));
            values.MissingF[place] =
                Catchability(values, month) * design.Effort[Math.Min(month / 12, design.Effort.Length - 1)] * noise;
        }
    }

    private Frame TotalLandings(SizeDynamics stock)
    {
        IGrouping<int, int>[] periods =
        [
            .. Enumerable.Range(0, design.Months).GroupBy(month => month < design.BurnIn ? month / 12 * 12 : month),
        ];
        double Landed(IGrouping<int, int> period) =>
            WithWhiteBelly(period.Sum(month => stock.Catch[month])) / (period.Key < design.BurnIn ? design.YearlyTailShare : 1);
        return new Frame(periods.Length)
            .Add("year", Array.ConvertAll(periods, period => (design.First + period.Key).Year))
            .Add(
                "month",
                Array.ConvertAll(periods, period => period.Key < design.BurnIn ? double.NaN : (design.First + period.Key).Number)
            )
            .Add("catch", Array.ConvertAll(periods, period => Math.Round(Landed(period))));
    }

    // A trip's landings are gamma with variance scale x mean, so that a month's sum has equation 8's variance.
    private Frame Trips(SizeDynamics stock, SizeValues values, Random random)
    {
        int[] months = [.. ObservedMonths.SelectMany(month => Enumerable.Repeat(month, design.Trips))];
        int[] days = Array.ConvertAll(months, _ => random.Next(1, LongestTrip + 1));
        double[] effort = Normalised(
            Array.ConvertAll(days, day => Selectivity.Logistic(day, TripMidpoint, TripSlope)),
            days.Sum(day => TripStandardisation.Nominal(day))
        );
        double scale = values[EffortScale];
        return Dated(months)
            .Add("days_at_sea", days)
            .Add(
                "catch",
                months
                    .Select(
                        (month, trip) =>
                            Math.Round(
                                WithWhiteBelly(
                                    Gamma.Sample(
                                        random,
                                        Catchability(values, month) * effort[trip] * stock.Catch[month] / stock.F[month] / scale,
                                        1 / scale
                                    )
                                )
                            )
                    )
                    .ToArray()
            );
    }

    private double[] Cells(SizeDynamics stock, int month)
    {
        double[] cells = new double[2 * grading!.Cells];
        for (int bin = 0; bin < structure.Bins.Count; bin++)
        {
            for (int cell = 0; cell < cells.Length; cell++)
                cells[cell] += (stock.Caught[0][month][bin] + stock.Caught[1][month][bin]) * grading.Shares[bin][cell];
        }

        return cells;
    }

    private Frame Graded(SizeDynamics stock, double scale, Random random)
    {
        List<(int Month, string Grade, double Catch)> rows = [];
        foreach (int month in ObservedMonths)
        {
            double[] noisy =
            [
                .. Cells(stock, month)
                    .Take(sorted.Length)
                    .Select(expected => Math.Max(0, Normal.Sample(random, expected, Math.Sqrt(scale * expected)))),
            ];
            double[] cells = Normalised(noisy, stock.Catch[month]);
            foreach (
                (Grade grade, MixedLandings landings) in mixed.Where(mix =>
                    design.First + month - mix.Landings.From >= 0 && mix.Landings.To - (design.First + month) >= 0
                )
            )
            {
                double amount = landings.Share * Grading.Total(cells, grade.First, grade.End);
                if (amount == 0)
                    continue;
                foreach ((int place, double taken) in Allocate(amount, cells[grade.First..grade.End], random).Index())
                    cells[grade.First + place] -= taken;
                rows.Add((month, grade.Name, amount));
            }

            cells[^1] += WithWhiteBelly(stock.Catch[month]) - stock.Catch[month];
            rows.AddRange(sorted.Zip(cells, (grade, landed) => (month, grade.Name, landed)));
        }

        return Dated(rows.ConvertAll(row => row.Month))
            .Add("grade", rows.Select(row => row.Grade).ToArray())
            .Add("catch", rows.Select(row => Math.Round(Math.Max(0, row.Catch))).ToArray());
    }

    private Frame Counts(SizeDynamics stock, Random random)
    {
        (int Month, Grade Grade, double Count)[] rows =
        [
            .. ObservedMonths.SelectMany(month =>
                sorted.Select(grade => (month, grade, grading!.CountPerPound(Cells(stock, month), grade)))
            ),
        ];

        // A grade has one sd throughout, so that the sd tells nothing of a month's count.
        Dictionary<Grade, double> sd = rows.GroupBy(row => row.Grade)
            .ToDictionary(grade => grade.Key, grade => Math.Round(design.CountSdShare * grade.Average(row => row.Count), 2));
        return Dated(Array.ConvertAll(rows, row => row.Month))
            .Add("grade", Array.ConvertAll(rows, row => row.Grade.Name))
            .Add("count", Array.ConvertAll(rows, row => Math.Round(Normal.Sample(random, row.Count, sd[row.Grade]), 2)))
            .Add("sd", Array.ConvertAll(rows, row => sd[row.Grade]));
    }

    private Frame Samples(SizeDynamics stock, SizeValues values, Random random)
    {
        int bins = structure.Bins.Count;
        SortedDictionary<(int Month, double Weight), int[]> rows = [];
        foreach (int month in ObservedMonths)
        {
            double[] expected = new double[SampleGroups.Count * bins];
            SampleLikelihood
                .GroupsOf(values)
                .Sort(structure.Bins.MidWeight, stock.Caught[0][month], stock.Caught[1][month], expected);
            double[] shares = Array.ConvertAll(Normalised(expected, values[SampleConcentration]), alpha =>
                Gamma.Sample(random, alpha + SampleLikelihood.Floor, 1)
            );
            foreach (int place in Categorical.Samples(random, shares).Take(design.SampleSize))
            {
                // Fine scales are shown at the middle of each bin, which keeps the table short.
                double weight = design.ToTheGram(design.First + month)
                    ? Math.Round((place % bins + random.NextDouble()) * structure.BinWidth / design.PeelingFactor)
                    : Math.Round(
                        structure.Bins.MidWeight[place % bins] / design.PeelingFactor,
                        structure.BinWidth < 0.05 ? 6 : 2
                    );
                rows.TryAdd((month, weight), new int[SampleGroups.Count]);
                rows[(month, weight)][place / bins]++;
            }
        }

        Frame table = Dated([.. rows.Keys.Select(key => key.Month)]).Add("weight", rows.Keys.Select(key => key.Weight).ToArray());
        foreach ((int group, string name) in SizeSample.Groups.Index())
            table.Add(name, rows.Values.Select(counts => counts[group]).ToArray());
        return table;
    }
}
