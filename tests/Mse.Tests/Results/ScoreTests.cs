using System.Numerics;
using CsCheck;
using Mse.Results;

namespace Mse.Tests;

public sealed class ScoreTests
{
    // A letter a month. The stock: H is 1.1, t is 0.9, l is 0.6 and L is 0.4. The rule: a dot is no cut, c a cut and C a closure.
    private const string Stock = "lttlllLLlHHlHHlllHHHHHll";
    private const string Rule = "....ccCCC.c.....cc......";

    [Theory]
    [InlineData("risk_mean", 2 / 24.0)]
    [InlineData("risk_ever", 1)]
    [InlineData("risk_worst_year", 2 / 12.0)]
    [InlineData("under_trigger", 13 / 24.0)]
    [InlineData("type_1", 7 / 24.0)]
    [InlineData("type_1_severe", 0)]
    [InlineData("type_2", 2 / 24.0)]
    [InlineData("miss_rate", 7 / 13.0)]
    [InlineData("false_alarm_rate", 2 / 11.0)]
    [InlineData("closed_share", 3 / 24.0)]
    [InlineData("longest_closure", 3)]
    [InlineData("time_to_rebuild", 9)]
    [InlineData("kobe_green", 2 / 24.0)]
    [InlineData("overfishing", 1 / 2.0)]
    [InlineData("aav", (36 - 18) / 36.0)]
    [InlineData("mean_z_ratio", double.NaN)]
    [InlineData("mean_catch", (9 * 2 + 12 * 3) / 24.0)]
    [InlineData("long_term_catch", 3)]
    [InlineData("catch_change", 1)]
    [InlineData("cut_delay", (1 + 2) / 2.0)]
    [InlineData("missed_declines", 2 / 4.0)]
    [InlineData("failure_rate", double.NaN)]
    public void A_worked_future_gets_the_scores_counted_on_paper(string metric, double expected)
    {
        Scoreboard board = MadeUp.Score(MadeUp.Study(years: 2, replicates: 1), (_, _, _, t) => MadeUp.Month(
                Stock[t] switch
                {
                    'H' => 1.1,
                    't' => 0.9,
                    'l' => 0.6,
                    _ => 0.4,
                },
                caught: Rule[t] == 'C' ? 0 : 2 + t / 12,
                f: Rule[t] == 'C' ? 0
                    : t is 9 or 10 ? 0.5
                    : 1.5,
                Rule[t] switch
                {
                    'C' => Zone.Limit,
                    'c' => Zone.Trigger,
                    _ => Zone.Target,
                }
            ));
        Assert.Equal(expected, board[0, 0, metric].Value, 1e-14);
    }

    [Fact]
    public void Rounding_does_not_make_fishing_at_the_reference_level_into_overfishing()
    {
        Scoreboard board = MadeUp.Score(MadeUp.Study(1, 2), (_, _, replicate, _) =>
            replicate == 0 ? MadeUp.Month(1 - 1e-13, f: 1 + 1e-13) : MadeUp.Month(f: 1 + 1e-6)
        );
        Assert.Equal((0.5, 0.5), (board[0, 0, "kobe_green"].Value, board[0, 0, "overfishing"].Value));
        Assert.Equal(1, board.Cell(0, 0).Band(quantity: 0, band: 3));
    }

    [Fact]
    public void A_collapsed_stock_is_scored_and_a_NaN_stops_the_run()
    {
        Scoreboard board = MadeUp.Score(MadeUp.Study(3, 2), (_, _, _, _) => MadeUp.Month(0, 0, 0, Zone.Limit));
        Assert.Equal(
            [1, 0, 0, 36, 36],
            ((string[])["risk_mean", "mean_catch", "catch_change", "longest_closure", "time_to_rebuild"]).Select(name =>
                board[0, 0, name].Value
            )
        );
        RunException error = Assert.Throws<RunException>(() =>
            MadeUp.Score(MadeUp.Study(3, 2), (_, _, replicate, t) => MadeUp.Month(replicate * t == 20 ? double.NaN : 1))
        );
        Assert.Contains("replicate 2 of operating model 'm0'", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Failed_fits_and_capped_months_are_counted_and_estimates_meet_their_truth()
    {
        Scoreboard board = MadeUp.Score(
            MadeUp.Study(1, 1),
            (_, _, _, t) =>
                MadeUp.Month(1 + t / 10.0) with
                {
                    EstimatorStatus =
                        t == 5 ? EstimatorStatus.Failed
                        : t % 3 == 2 ? EstimatorStatus.Converged
                        : EstimatorStatus.NotRun,
                    BindingLimit = t < 3 ? BindingLimit.MaxF : BindingLimit.Cap,
                },
            estimate: 1.5
        );
        Assert.Equal((0.25, 0.25), (board[0, 0, "failure_rate"].Value, board[0, 0, "capped_share"].Value));
        Assert.Equal((0.2 - 0.4) / 2, board[0, 0, "estimate_bias"].Value, 1e-14);
        Assert.Equal((0.2 + 0.4) / 2, board[0, 0, "estimate_error"].Value, 1e-14);
    }

    [Fact]
    public void Metrics_have_the_same_bits_for_any_batching_and_order()
    {
        StudyDescription study = MadeUp.Study(years: 3, replicates: 23, procedures: 3);
        static MonthRecord Month(int procedure, int replicate, int t)
        {
            double wave = 0.9 + 0.6 * Math.Sin(procedure + 7.3 * replicate + 0.4 * t);
            return MadeUp.Month(wave, Math.Exp(9 * Math.Sin(replicate)) * wave, 2 - wave, (Zone)((t / 4 + replicate) % 3));
        }

        static MetricValue[] All(Scoreboard board) =>
            [.. Enumerable.Range(0, 3).SelectMany(procedure => MetricCatalogue.Names.Select(name => board[0, procedure, name]))];
        MetricValue[] whole = All(MadeUp.Score(study, (_, procedure, replicate, t) => Month(procedure, replicate, t)));
        Gen.Select(Gen.Int[1, 23], Gen.Int[1, 3], Gen.Int)
            .SampleSeeded(20, cut =>
            {
                Batch[] batches = [.. new BatchSize(cut.Item1, cut.Item2).Cut(study)];
                new Random(cut.Item3).Shuffle(batches);
                var board = new Scoreboard(study);
                Parallel.ForEach(batches, batch => board.Add(MadeUp.Record(study, batch, Month)));
                Assert.Equal(whole, All(board));
            });
    }

    [Fact]
    public void The_orderless_sum_agrees_with_exact_arithmetic_in_any_order() =>
        Gen.Select(Gen.Long[-(1L << 52), 1L << 52], Gen.Int[0, 150])
            .Array[1, 40]
            .SampleSeeded(300, terms =>
            {
                double[] values = Array.ConvertAll(terms, term => Math.ScaleB(term.Item1, term.Item2 - 100));
                double exact = Math.ScaleB(
                    (double)terms.Aggregate(BigInteger.Zero, (sum, term) => sum + ((BigInteger)term.Item1 << term.Item2)),
                    -100
                );
                OrderlessSum given = default;
                OrderlessSum sorted = default;
                foreach (double value in values)
                    given.Add(value);
                foreach (double value in values.Order())
                    sorted.Add(value);
                Assert.Equal(given.Total, sorted.Total);
                Assert.Equal(exact, given.Total, 5e-16 * Math.Abs(exact) + 1e-17 * values.Max(Math.Abs));
            });
}
