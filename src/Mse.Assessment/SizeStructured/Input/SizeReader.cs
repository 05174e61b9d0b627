using static Mse.Assessment.TotalCatch;

namespace Mse.Assessment;

/// <summary>Prepares the tables under `data:`, and checks each against the total catch.</summary>
internal sealed class SizeReader(TotalCatch total, double whiteBelly)
{
    private readonly List<Assumption> notes = [];
    private TripStandardisation? trips;

    public static SizeData Read(Node root, SizeStructure structure)
    {
        Node block = root["data"];
        Node totalSource = block["total_catch"];
        Node? effort = block.Optional("catch_effort");
        Node? graded = block.Optional("graded_catch");
        Node? counts = block.Optional("average_counts");
        Node? samples = block.Optional("samples");
        double whiteBelly = block.Optional("white_belly_share")?.Number(new Interval(0, 1, OpenUpper: true)) ?? 0;
        Grading? grading =
            (graded ?? counts) is null && root.Optional("grading") is null ? null : Grading.Read(root["grading"], structure);
        TotalCatch total = TotalCatch.Read(totalSource);
        double multiplier = Option(totalSource, "multiplier")?.Number(Interval.Positive) ?? 1;
        root.ThrowIfErrors();

        var reader = new SizeReader(total, whiteBelly);
        if (whiteBelly > 0)
            reader.notes.Add(
                new Assumption("White belly", $"{Figures.Percent(whiteBelly)} of landings, taken from the smallest grade")
            );
        if (multiplier != 1)
            reader.notes.Add(new Assumption("Total catch", $"multiplied by {Figures.Number(multiplier, 4)}"));
        if (Option(totalSource, "yearly_tail_share") is { } gross)
            reader.notes.Add(
                new Assumption("Yearly landings", $"gross weight, of which {Figures.Percent(YearlyTailShare(gross))} is tails")
            );
        var sampleReader = new SampleReader(structure, total);
        var data = new SizeData(
            total.First,
            0,
            Array.ConvertAll(total.Landings, landed => landed * (1 - whiteBelly) * multiplier)
        )
        {
            Grading = grading,
            CatchEffort = effort?.Try(reader.ReadCatchEffort) ?? [],
            Graded = graded?.Try(source => reader.ReadGraded(source, grading!)) ?? [],
            AverageCounts = counts?.Try(source => reader.ReadCounts(source, grading!)) ?? [],
            Samples = samples?.Try(sampleReader.Read) ?? [],
            WholeGrams = sampleReader.WholeGrams,
            Trips = reader.trips,
            Notes = reader.notes,
        };
        root.ThrowIfErrors();
        if (data.CatchEffort.Length + data.Graded.Length + data.AverageCounts.Length + data.Samples.Length == 0)
            throw block.Error(
                "total catch alone says nothing of the stock. Add 'catch_effort', 'graded_catch', 'average_counts' or 'samples'."
            );
        data = data with { BurnIn = FirstMonthlyData(data, total) };
        return data.WithDeviationsFrom(root.Block("recruitment").Optional("from"));
    }

    /// <summary>
    /// Takes an amount from the smallest grade, and what that lacks from the next smallest.
    /// Returns whether the smallest was enough.
    /// </summary>
    public static bool RemoveFromSmallest(List<(Grade Grade, double Catch)> rows, double amount)
    {
        rows.Sort((left, right) => (right.Grade.End, right.Grade.First).CompareTo((left.Grade.End, left.Grade.First)));
        bool enough = rows[0].Catch >= amount;
        for (int row = 0; row < rows.Count; row++)
        {
            double taken = Math.Min(amount, rows[row].Catch);
            rows[row] = (rows[row].Grade, rows[row].Catch - taken);
            amount = amount - taken;
        }

        return enough;
    }

    private static int FirstMonthlyData(SizeData data, TotalCatch total) =>
        data
            .CatchEffort.Select(record => record.Month)
            .Concat(data.Graded.Select(record => record.Month))
            .Concat(data.AverageCounts.Select(record => record.Month))
            .Concat(data.Samples.Select(record => record.Month))
            .Append(total.FirstMonthly)
            .Min();

    private EffortRecord[] ReadCatchEffort(Node source)
    {
        Table table = Table.Read(source);
        if (table.Has("days_at_sea") == table.Has("effort"))
            throw source.Error(
                $"'{table.File}' needs either a column 'days_at_sea' (a row for each trip) or a column 'effort', and not both."
            );
        bool byTrip = table.Has("days_at_sea");
        double[] landed = Kilograms(table, source);
        double[] effort = table.NumbersWithGaps(byTrip ? "days_at_sea" : "effort", Interval.NonNegative);
        int[] months = total.Place(table, row => landed[row] > 0);
        int[] rows =
        [
            .. Usable(table, "catch and effort", row => !double.IsNaN(landed[row] + effort[row]))
                .Where(row => total.Landings[months[row]] != 0),
        ];
        if (byTrip)
            effort = TripEfforts(source, effort, landed, rows);
        else if (Option(source, "standardise") is { } choice)
            throw choice.Error("only trips can be standardised. Give a column 'days_at_sea', or remove this key.");
        foreach (int row in rows.Where(row => effort[row] == 0 && landed[row] > 0))
            throw new InputException(
                table.Locate(row, "effort"),
                "there is catch but no effort. Leave the cell blank if the effort is missing."
            );
        return
        [
            .. rows.Where(row => effort[row] > 0)
                .GroupBy(row => months[row])
                .OrderBy(month => month.Key)
                .Select(month =>
                {
                    total.RequireWithinTotal(
                        month.Key,
                        month.Sum(row => landed[row]),
                        "the catch with effort",
                        table.Locate(month.Last(), "catch")
                    );
                    return new EffortRecord(
                        month.Key,
                        month.Sum(row => landed[row]) * (1 - whiteBelly),
                        month.Sum(row => effort[row])
                    );
                }),
        ];
    }

    private double[] TripEfforts(Node source, double[] days, double[] landed, int[] rows)
    {
        bool nominal = Option(source, "standardise")?.Choice("logistic", "nominal") == "nominal";
        notes.Add(
            new Assumption(
                "Effort",
                Invariant(
                    $"{rows.Length:N0} trips, as {(nominal ? "days at sea plus one" : "days standardised by a logistic curve")}"
                )
            )
        );
        if (nominal)
            return Array.ConvertAll(days, TripStandardisation.Nominal);
        trips = TripStandardisation.Fit([.. rows.Select(row => days[row])], [.. rows.Select(row => landed[row])])
            ?? throw source.Error(
                "no rising logistic curve fits landings against days at sea. "
                    + "It needs trips of three lengths or more. Use 'standardise: nominal'."
            );
        return Array.ConvertAll(days, trips.Effort);
    }

    private GradedMonth[] ReadGraded(Node source, Grading grading)
    {
        Table table = Table.Read(source);
        double[] landed = Kilograms(table, source);
        Grade[] grades = Grades(table, grading);
        int[] months = total.Place(table, row => landed[row] > 0);
        bool restIsUngraded = Option(source, "remainder")?.Choice("ungraded", "like_graded") != "like_graded";
        Grade[] leftOut =
        [
            .. Option(source, "leave_out")?.OneOrMore().Select(item => grading.Find(item.Text(), item.Location)) ?? [],
        ];
        List<GradedMonth> graded = [];
        int shortMonths = 0;
        int withRest = 0;
        foreach (
            IGrouping<int, int> month in Usable(table, "graded catch", row => !double.IsNaN(landed[row]))
                .GroupBy(row => months[row])
                .OrderBy(month => month.Key)
        )
        {
            List<(Grade Grade, double Catch)> rows =
            [
                .. month.GroupBy(row => grades[row]).Select(grade => (grade.Key, grade.Sum(row => landed[row]))),
            ];
            double sum = rows.Sum(row => row.Catch);
            double rest = total.OfMonth(month.Key) - sum;
            total.RequireWithinTotal(month.Key, sum, "the graded catch", table.Locate(month.Last(), "catch"));
            if (sum == 0)
                continue;
            if (restIsUngraded && rest > Rounding * sum)
            {
                rows.Add((new Grade("ungraded", 0, grading.Cells), rest));
                withRest++;
            }

            if (!RemoveFromSmallest(rows, whiteBelly * rows.Sum(row => row.Catch)))
                shortMonths++;
            GradedBlock[] blocks =
            [
                .. GradedMonth
                    .From(month.Key, grading.Cells, rows)
                    .Blocks.Where(block => !leftOut.Any(grade => grade.First < block.End && grade.End > block.First)),
            ];
            if (blocks.Sum(block => block.Catch) > 0 && (blocks.Length > 1 || blocks[0].Parts.Length > 0))
                graded.Add(new GradedMonth(month.Key, blocks));
        }

        if (withRest > 0)
            notes.Add(
                new Assumption(
                    "Months in which grades fall short of the total, and the rest is ungraded",
                    Invariant($"{withRest}")
                )
            );
        if (shortMonths > 0)
            notes.Add(
                new Assumption(
                    "Months in which white belly exceeds the smallest grade, and the rest is taken from the next",
                    Invariant($"{shortMonths}")
                )
            );
        return [.. graded];
    }

    private CountRecord[] ReadCounts(Node source, Grading grading)
    {
        Table table = Table.Read(source);
        double perPound = Option(source, "per")?.Choice("lb", "kg") == "kg" ? Grading.GramsPerPound / 1000 : 1;
        double[] counts = table.NumbersWithGaps("count", Interval.Positive);
        double[]? sd = table.Has("sd") ? table.NumbersWithGaps("sd", Interval.Positive) : null;
        Grade[] grades = Grades(table, grading);
        int[] months = total.Place(table, row => counts[row] > 0);
        return
        [
            .. Usable(table, "average counts", row => counts[row] > 0)
                .Select(row => new CountRecord(
                    months[row],
                    grades[row],
                    counts[row] * perPound,
                    (sd?[row] ?? double.NaN) * perPound
                ))
                .OrderBy(record => record.Month),
        ];
    }

    private static Grade[] Grades(Table table, Grading grading) =>
        [.. table.Texts("grade").Select((name, row) => grading.Find(name, table.Locate(row, "grade")))];

    private int[] Usable(Table table, string source, Func<int, bool> isComplete)
    {
        int[] rows = [.. Enumerable.Range(0, table.RowCount).Where(isComplete)];
        if (rows.Length < table.RowCount)
            notes.Add(
                new Assumption($"Rows of {source} left out for a missing value", Invariant($"{table.RowCount - rows.Length}"))
            );
        return rows;
    }
}
