namespace Mse.Operating;

/// <summary>
/// What a series would have seen in an assessment's past. Z follows from each cohort's fall between two Januaries, and is taken
/// as even through the year. The two oldest ages share theirs.
/// </summary>
internal static class AgePast
{
    /// <param name="draw">The stock.</param>
    /// <param name="measure">Of `numbers` or `catch_numbers`.</param>
    /// <param name="yearsBack">From 1 for the year before the start.</param>
    /// <param name="month">From 0.</param>
    /// <param name="atAge">Takes the numbers.</param>
    public static double See(AgeDraw draw, AgeMeasure measure, int yearsBack, int month, Span<double> atAge)
    {
        AgeBiology biology = draw.Cycles.Usual;
        AgeLayout layout = biology.Layout;
        double[][] past = draw.Source.PastNumbers(draw.Draw);
        double[] numbers = past[^yearsBack];
        double[] z = Mortality(biology, numbers, yearsBack == 1 ? draw.Start.Numbers : past[^(yearsBack - 1)]);
        if (!measure.IsFlow)
        {
            double[] monthly = [.. numbers.Select((_, place) => z[place % layout.Width] / 12)];
            double[] alive = [.. numbers.Select((count, place) => count * Math.Exp(-month * monthly[place]))];
            return measure.Survey(draw).Count(layout, month, alive, monthly, measure.Ages, atAge);
        }

        double total = 0;
        atAge.Clear();
        for (int place = 0; place < numbers.Length; place++)
        {
            int cell = place % layout.Width;
            double caught = numbers[place] * Baranov.CaughtShare(z[cell] - biology.MeanM(cell), biology.MeanM(cell));
            atAge[cell % layout.Ages] += caught;
            total += caught;
        }

        return total;
    }

    // By cell, per year, and at least M.
    private static double[] Mortality(AgeBiology biology, double[] numbers, double[] next)
    {
        AgeLayout layout = biology.Layout;
        double InAllAreas(double[] stock, int cell) =>
            Enumerable.Range(0, layout.Areas).Sum(area => stock[area * layout.Width + cell]);
        double Z(int morph, int age)
        {
            int cell = layout.Cell(morph, Math.Min(age, layout.Ages - 2));
            double before = InAllAreas(numbers, cell) + (age >= layout.Ages - 2 ? InAllAreas(numbers, cell + 1) : 0);
            double after = InAllAreas(next, cell + 1);
            return Math.Max(biology.MeanM(layout.Cell(morph, age)), before > 0 && after > 0 ? Math.Log(before / after) : 0);
        }

        return layout.Row(morph => [.. Enumerable.Range(0, layout.Ages).Select(age => Z(morph, age))]);
    }
}
