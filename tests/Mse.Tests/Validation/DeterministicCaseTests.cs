namespace Mse.Tests;

public class DeterministicCaseTests
{
    [SharedTheory]
    [InlineData("recruitment-failure")]
    [InlineData("long-decline")]
    [InlineData("production-rebuild")]
    public void Every_month_and_column_matches_the_independent_answer(string name)
    {
        using Simulated run = Simulated.Load(Repository.Shared($"cases/{name}.yaml"));
        Frame outcomes = run.Outcomes();
        Table expected = Table.Read(Repository.Shared($"cases/{name}.expected.csv"), new InputFiles());
        Assert.Equal(expected.RowCount, outcomes.RowCount);
        foreach (string heading in expected.Headings)
        {
            double[] values = expected.Numbers(heading, Interval.Any);
            double[] found =
                outcomes.Columns[heading] as double[] ?? [.. outcomes.Integers(heading).Select(value => (double)value)];
            for (int row = 0; row < values.Length; row++)
                Near.Relative(values[row], found[row], 1e-8, Invariant($"{heading} in month {row + 1}"));
        }
    }

    [SharedTheory]
    [InlineData("recruitment-failure")]
    [InlineData("long-decline")]
    public void Reference_points_match_the_independent_answer(string name)
    {
        using Simulated run = Simulated.Load(Repository.Shared($"cases/{name}.yaml"));
        Table expected = Table.Read(Repository.Shared($"cases/{name}.reference-points.csv"), new InputFiles());
        Assert.Equal(6, expected.RowCount);
        foreach ((string point, double value) in expected.Texts("name").Zip(expected.Numbers("value", Interval.Any)))
            Near.Relative(value, run.Values(point)[0], 1e-5, point);
    }
}
