using CsCheck;
using Mse.Results;

namespace Mse.Tests;

public sealed class ComparisonTests
{
    // By operating model, then procedure. The first two models have weights 3 and 1, and the third is a robustness test.
    private static readonly double[][] Catches =
    [
        [10, 8, 7],
        [4, 6, 9],
        [1, 2, 3],
    ];
    private static readonly int[][] MonthsUnderLimit =
    [
        [0, 0, 0],
        [3, 1, 0],
        [12, 6, 1],
    ];

    [Theory]
    [InlineData("Reference", new[] { 1, 2 })]
    [InlineData("Weighted", new[] { 0, 1, 2 })]
    [InlineData("All", new[] { 2 })]
    public void A_limit_holds_where_the_objective_says(string across, int[] passing) =>
        Assert.Equal(passing, Judged(new ObjectiveLimit("risk_mean", null, 0.1, Enum.Parse<Across>(across))).Passing);

    [Fact]
    public void A_miss_is_measured_in_the_worst_model()
    {
        Verdict verdict = Judged(
            new ObjectiveLimit("risk_mean", null, 0.1, Across.Reference),
            new ObjectiveLimit("mean_catch", 5, null, Across.Reference)
        ).Verdicts[0];
        Assert.Equal([1, 1], verdict.Limits.Select(limit => limit.Model));
        Assert.Equal(0.15 / 0.1 + 1 / 5.0, verdict.Shortfall, 1e-12);
        Assert.Equal(8.5, verdict.Maximised.Value);
    }

    [Fact]
    public void An_undefined_score_fails_unless_there_was_no_chance_to_err()
    {
        Assert.Empty(Judged(new ObjectiveLimit("cut_delay", null, 6, Across.Reference)).Passing);
        Assert.Equal([2], Judged(new ObjectiveLimit("miss_rate", null, 0.5, Across.Reference)).Passing);
        StudyDescription unscored = MadeUp.Study(1, 1) with
        {
            Objectives = new([new("miss_rate", null, 0.5, Across.Reference)], null),
        };
        Assert.False(new Scoreboard(unscored).Judge(0).Passes);
    }

    [Fact]
    public void Worst_case_regret_and_the_value_of_knowing_match_a_worked_table()
    {
        Standings free = Judged();
        Standings limited = Judged(new ObjectiveLimit("risk_mean", null, 0.1, Across.Reference));
        Assert.Equal((2, 0.5), (free.Worst(1, free.Risk).Model, free.Worst(1, free.Risk).Found.Value));
        Assert.Equal([0, 5, 2], Enumerable.Range(0, 3).Select(model => free.Regret(model, procedure: 0)));
        Assert.Equal(0.75 * 10 + 0.25 * 9 - 8.5, free.ValueOfKnowing(), 1e-12);

        // The first procedure fails overall, but would pass if the first model were known to be true.
        Assert.Equal(0.75 * 10 + 0.25 * 9 - 7.5, limited.ValueOfKnowing(), 1e-12);
        Assert.Equal(1, limited.Regret(model: 0, procedure: 2));
    }

    [Fact]
    public void The_Pareto_front_is_what_no_other_procedure_beats() =>
        Gen.Select(Gen.Int[0, 6], Gen.Int[1, 6])
            .Array[1, 25]
            .SampleSeeded(30, points =>
            {
                var standings = new Standings(
                    MadeUp.Score(MadeUp.Study(1, 1, points.Length), (_, procedure, _, t) =>
                        MadeUp.Month(t < points[procedure].Item1 ? 0.1 : 1, points[procedure].Item2)
                    )
                );
                IEnumerable<(int, int)> unbeaten = points.Where(own =>
                    !points.Any(other => other != own && other.Item1 <= own.Item1 && other.Item2 >= own.Item2)
                );
                Assert.Equal(unbeaten.Distinct().Order(), standings.Front.Select(procedure => points[procedure]));
            });

    // R: t.test(extra ~ group, data = sleep) gives t = 4.0621 paired and 1.8608 unpaired, for a difference of 1.58.
    [Theory]
    [InlineData(true, 4.0621)]
    [InlineData(false, 1.8608)]
    public void A_difference_matches_Students_sleep_data(bool paired, double t)
    {
        double[] first = [0.7, -1.6, -0.2, -1.2, -0.1, 3.4, 3.7, 0.8, 0, 2];
        double[] second = [1.9, 0.8, 1.1, 0.1, -0.1, 4.4, 5.5, 1.6, 4.6, 3.4];
        Difference difference = Difference.Between(new(second.Average(), second, 10), new(first.Average(), first, 10), paired);
        Assert.Equal(t, difference.Value / difference.McSe, 1e-4);
        Assert.Equal((paired, paired ? 5 : 24), (difference.Clear, difference.ReplicatesToSettle));
    }

    [Fact]
    public void A_run_and_its_own_first_half_differ_only_by_the_second_half()
    {
        const double HalfVariance = 4 / 3.0;
        double[] all = [1, 3, 3, 1, 1, 3, 3, 1];
        Difference difference = Difference.Between(new(2, all, 8), new(2, all[..4], 4), paired: true);
        Assert.Equal(Math.Sqrt(HalfVariance * (1 / 4.0 - 1 / 8.0)), difference.McSe, 1e-14);
    }

    private static Standings Judged(params ObjectiveLimit[] limits)
    {
        StudyDescription study = MadeUp.Study(1, 2, 3, (Role.Reference, 3), (Role.Reference, 1), (Role.Robustness, 1)) with
        {
            Objectives = new(limits, "mean_catch"),
        };
        return new Standings(
            MadeUp.Score(study, (model, procedure, _, t) =>
                MadeUp.Month(t < MonthsUnderLimit[model][procedure] ? 0.1 : 1, Catches[model][procedure])
            )
        );
    }
}
