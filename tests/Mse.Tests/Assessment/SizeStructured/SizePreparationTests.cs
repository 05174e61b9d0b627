using MathNet.Numerics.Distributions;
using Mse.Assessment;

namespace Mse.Tests;

public sealed class SizePreparationTests
{
    private const string Grades = """
        grading:
          grades:
            big: {min_count: 70, max_count: 90}
            mid: {min_count: 90, max_count: 110}
            small: {min_count: 110, max_count: 200}
            broken: {min_count: 200}
            mixed: {min_count: 110}

        """;

    private static readonly (string, string) Total = ("total.csv", "month,catch|2002-01,1000|2002-02,0|2002-03,2000");
    private static readonly (string, string) Effort = ("effort.csv", "month,catch,effort|2002-01,500,10");

    [Fact]
    public void The_90_to_110_grade_spans_4_12_to_5_04_grams()
    {
        Assert.Equal(5.04, Grading.Grams(90), 0.005);
        Assert.Equal(4.12, Grading.Grams(110), 0.005);
    }

    [Fact]
    public void Annual_catch_is_spread_over_the_open_months_and_is_the_burn_in()
    {
        SizeData data = SeabobCase
            .Read(
                "data: {total_catch: {file: total.csv, unit: t, closed_months: [8, 9]}, catch_effort: effort.csv}",
                ("total.csv", "year,month,catch|2001,,50|2002,1,4|2002,2,0|2002,4,6"),
                Effort
            )
            .Data;
        Assert.Equal((new Month(2001, 1), 12), (data.First, data.BurnIn));
        Assert.Equal([5000, 5000, 5000, 5000, 5000, 5000, 5000, 0, 0, 5000, 5000, 5000, 4000, 0, double.NaN, 6000], data.Catch);
    }

    [Fact]
    public void Gross_yearly_landings_become_tails_and_months_are_left_alone()
    {
        SizeData data = SeabobCase
            .Read(
                "data: {total_catch: {file: total.csv, yearly_tail_share: 0.43}, catch_effort: effort.csv}",
                ("total.csv", "year,month,catch|2001,,12000|2002,1,700"),
                Effort
            )
            .Data;
        Assert.All(data.Catch[..12], landed => Assert.Equal(430, landed, 1e-9));
        Assert.Equal(700, data.Catch[12]);
        Assert.Contains(
            "has only months",
            Assert
                .Throws<InputException>(() =>
                    SeabobCase.Read(
                        "data: {total_catch: {file: total.csv, yearly_tail_share: 0.43}, catch_effort: effort.csv}",
                        Total,
                        Effort
                    )
                )
                .Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Simulated_gross_landings_are_read_back_as_the_same_tails()
    {
        static double[] Tails(string changes) =>
            ((SizeAssessment)SeabobCase.Load(SeabobCase.Simulate(1, changes)).Model).Data.Catch;
        Assert.All(Tails("").Zip(Tails("data: {total_catch: {yearly_tail_share: 0.43}}")), pair =>
            Assert.Equal(pair.First, pair.Second, 0.1)
        );
    }

    [Fact]
    public void Grading_by_mid_weight_takes_half_at_the_middle_of_the_grade()
    {
        string keys =
            Grades + "  centre: mid_weight\n  weight_factor: 0.95\ndata: {total_catch: total.csv, catch_effort: effort.csv}";
        Grading grading = SeabobCase.Read(keys, Total, Effort).Data.Grading!;

        // The 70-90 grade spans 5.04 to 6.48 g, and 90-110 spans 4.12 to 5.04 g.
        double Second(double grams) =>
            (1 - Normal.CDF(0.95 * 5.7599, 0.16 * 1.44, grams)) * Normal.CDF(0.95 * 4.5817, 0.16 * 0.9163, grams);
        Assert.Equal(MathNet.Numerics.Integrate.OnClosedInterval(Second, 4.2, 4.4) / 0.2, grading.Shares[21][5], 1e-3);
        Assert.Equal(MathNet.Numerics.Integrate.OnClosedInterval(Second, 5.4, 5.6) / 0.2, grading.Shares[27][5], 1e-3);
    }

    [Fact]
    public void Pounds_become_kilograms_and_white_belly_comes_out_of_every_catch_and_the_smallest_grade()
    {
        SizeData data = SeabobCase
            .Read(
                Grades
                    + "data: {white_belly_share: 0.02, total_catch: total.csv, "
                    + "catch_effort: {file: effort.csv, unit: lb}, graded_catch: graded.csv}",
                Total,
                Effort,
                (
                    "graded.csv",
                    "month,grade,catch|2002-01,big,300|2002-01,broken,100|2002-01,small,600|2002-03,broken,10|2002-03,small,1990"
                )
            )
            .Data;
        Assert.Equal([980, 0, 1960], data.Catch);
        Assert.Equal(500 * 0.45359237 * 0.98, data.CatchEffort[0].Catch, 1e-9);
        Assert.Equal([300, 0, 600, 80], data.Graded[0].Blocks.Select(block => block.Catch));
        Assert.Equal([0, 0, 1960, 0], data.Graded[1].Blocks.Select(block => block.Catch));
        Assert.Contains(data.Notes, note =>
            note.Name.Contains("white belly exceeds", StringComparison.Ordinal) && note.Value == "1"
        );
    }

    [Fact]
    public void Nominal_effort_is_days_at_sea_plus_one()
    {
        SizeData data = SeabobCase
            .Read(
                "data: {total_catch: total.csv, catch_effort: {file: trips.csv, standardise: nominal}}",
                Total,
                ("trips.csv", "month,days_at_sea,catch|2002-01,0,10|2002-01,6,300|2002-03,4,200|2002-03,,50")
            )
            .Data;
        Assert.Equal([new EffortRecord(0, 310, 8), new EffortRecord(2, 200, 5)], data.CatchEffort);
    }

    [Fact]
    public void Standardised_effort_follows_the_logistic_of_landings_and_keeps_the_nominal_total()
    {
        // 300 / (1 + 2^(3 - days)) at 1 to 5 days is 60, 100, 150, 200 and 240, which sum to 750 kg over 20 nominal days.
        SizeData data = SeabobCase
            .Read(
                "data: {total_catch: total.csv, catch_effort: trips.csv}",
                Total,
                ("trips.csv", "month,days_at_sea,catch|2002-01,1,60|2002-01,2,100|2002-03,3,150|2002-03,4,200|2002-03,5,240")
            )
            .Data;
        Near.Relative(300, data.Trips!.Asymptote, 1e-5);
        Near.Relative(Math.Log(2), data.Trips.Slope, 1e-5);
        Near.Relative(160 * 20 / 750.0, data.CatchEffort[0].Effort, 1e-5);
        Near.Relative(590 * 20 / 750.0, data.CatchEffort[1].Effort, 1e-5);
    }

    [Fact]
    public void Samples_are_peeled_and_binned_or_kept_in_whole_grams()
    {
        // Peeled, 1 g is 0.78, 2.57 g is 2.005 and 9 g is past the last bin.
        SizeData data = SeabobCase
            .Read(
                "data: {total_catch: total.csv, samples: {file: s.csv, "
                    + "peeling_factor: 0.78, whole_grams: {from: 2002-03, to: 2002-03}}}",
                Total,
                (
                    "s.csv",
                    "month,group,weight|2002-01,males,1|2002-01,males,1.02|2002-01,immatures,2.57|2002-01,mature_females,9|2002-03,males,2|2002-03,males,12"
                )
            )
            .Data;
        double[][] fine = data.Samples[0].Counts;
        double[][] coarse = data.Samples[1].Counts;
        Assert.Equal((4, 1, 2, 1), (data.Samples[0].Total, fine[0][29], fine[1][3], fine[2][10]));
        Assert.Equal([0, 0, 1, 0, 0, 0, 0, 1], coarse[1]);

        // The scale turns from 1 to 2 g at 1.17 g peeled, which is 85% of the way through the bin from 1 to 1.2 g.
        Assert.Equal(0.85, data.WholeGrams!.Shares[5][1], 1e-12);
        Assert.Equal(0.15, data.WholeGrams.Shares[5][2], 1e-12);
        Assert.All(Enumerable.Range(0, 30), bin => Assert.Equal(1, data.WholeGrams.Shares[bin].ToArray().Sum(), 1e-12));
    }

    [Fact]
    public void Finer_bins_merge_and_counts_per_kilogram_become_counts_per_pound()
    {
        SizeData data = SeabobCase
            .Read(
                Grades + "data: {total_catch: total.csv, samples: s.csv, average_counts: {file: c.csv, per: kg}}",
                Total,
                (
                    "s.csv",
                    "month,lower,upper,mature_females,males,immatures|2002-01,0.6,0.7,0,1,2|2002-01,0.7,0.8,0,3,4|2002-01,6.4,,5,0,0"
                ),
                ("c.csv", "month,grade,count,sd|2002-01,mid,220.462,11.0231")
            )
            .Data;
        Assert.Equal((5, 4, 6), (data.Samples[0].Counts[0][29], data.Samples[0].Counts[1][3], data.Samples[0].Counts[2][3]));
        Assert.Equal(100, data.AverageCounts[0].Count, 1e-3);
        Assert.Equal(5, data.AverageCounts[0].Sd, 1e-3);
    }

    [Fact]
    public void Grading_is_sequential_and_loses_nothing()
    {
        Grading grading = SeabobCase
            .Read(Grades + "data: {total_catch: total.csv, catch_effort: effort.csv}", Total, Effort)
            .Data.Grading!;
        for (int bin = 0; bin < 30; bin++)
        {
            Assert.Equal((bin + 0.5) * 0.2 / 1000, Grading.Total(grading.Shares[bin], 0, 4), 1e-15);
            Assert.Equal(1, Grading.Total(grading.Shares[bin], 4, 8), 1e-12);
        }

        // The bin from 4.6 to 4.8 g meets the sorter at 5.04 g first, and then that at 4.12 g.
        double Second(double grams) =>
            (1 - Normal.CDF(5.0399, 0.16 * (6.4799 - 5.0399), grams)) * Normal.CDF(4.1236, 0.16 * (5.0399 - 4.1236), grams);
        Assert.Equal(MathNet.Numerics.Integrate.OnClosedInterval(Second, 4.6, 4.8) / 0.2, grading.Shares[23][5], 1e-4);
    }

    [Theory]
    [InlineData("", 1, 4)]
    [InlineData(", remainder: like_graded", 3, 2)]
    [InlineData(", remainder: like_graded, leave_out: broken", 2, 0)]
    public void The_rest_of_the_total_is_ungraded_unless_told_otherwise(string options, int blocks, int parts)
    {
        GradedMonth month = SeabobCase
            .Read(
                Grades + $"data: {{total_catch: total.csv, graded_catch: {{file: graded.csv{options}}}}}",
                Total,
                (
                    "graded.csv",
                    "month,grade,catch|2002-01,big,100|2002-01,mid,200|2002-01,small,300|2002-01,broken,50|2002-01,mixed,150"
                )
            )
            .Data.Graded[0];
        Assert.Equal((blocks, parts), (month.Blocks.Length, month.Blocks[^1].Parts.Length));
        if (parts == 4)
            Assert.Equal(
                [(100, 300), (200, 400), (300, 650), (50, 400)],
                month.Blocks[0].Parts.Select(part => (part.Least, part.Most))
            );
        if (parts == 2)
            Assert.Equal([(300, 450), (50, 200)], month.Blocks[2].Parts.Select(part => (part.Least, part.Most)));
    }

    [Theory]
    [InlineData(
        "graded_catch: t.csv",
        "month,grade,catch|2002-01,big,1|2002-01,smal,2",
        "t.csv:3: grade: the grade 'smal' has no definition"
    )]
    [InlineData(
        "graded_catch: t.csv",
        "month,grade,catch|2002-01,big,600|2002-01,mid,500",
        "t.csv:3: catch: the graded catch in 2002-01 comes to 1,100 kg, above the total catch of 1,000 kg (total.csv, line 2)"
    )]
    [InlineData("graded_catch: t.csv", "month,grade,catch|2002-02,big,600", "t.csv:2: month: the total catch of 2002-02 is zero")]
    [InlineData(
        "average_counts: t.csv",
        "month,grade,count|2002-04,big,80",
        "t.csv:2: month: 2002-04 is outside the total catch"
    )]
    [InlineData(
        "samples: t.csv",
        "month,lower,upper,group,count|2002-01,0.5,0.75,males,3",
        "t.csv:2: upper: the bin from 0.5 g must end by 0.6 g"
    )]
    [InlineData("samples: t.csv", "month,weight,group|2002-01,1,males", "add 'peeling_factor'")]
    [InlineData(
        "samples: {file: t.csv, peeling_factor: 1}",
        "month,weight,group|2002-01,1,male",
        "t.csv:2: group: 'male' is not a group"
    )]
    [InlineData(
        "samples: {file: t.csv, peeling_factor: 1, whole_grams: {from: 2002-01, to: 2002-12}}",
        "month,weight,group|2002-01,1.3,males",
        "t.csv:2: weight: 1.3 is not a whole number"
    )]
    [InlineData(
        "samples: {file: t.csv, peeling_factor: 1e-9, whole_grams: {from: 2002-01, to: 2002-12}}",
        "month,weight,group|2002-01,1,males",
        "the bins reach past 10,000 g"
    )]
    [InlineData(
        "catch_effort: t.csv",
        "month,catch,effort|2002-01,1500,3",
        "t.csv:2: catch: the catch with effort in 2002-01 comes to 1,500 kg"
    )]
    [InlineData("catch_effort: t.csv", "month,catch,effort|2002-01,500,0", "t.csv:2: effort: there is catch but no effort")]
    [InlineData("catch_effort: t.csv", "month,catch,days_at_sea|2002-01,500,3", "Use 'standardise: nominal'")]
    [InlineData("white_belly_share: 0", "", "total catch alone says nothing")]
    public void Tables_that_disagree_get_a_located_error(string source, string rows, string message) =>
        Assert.Contains(
            message,
            Assert
                .Throws<InputException>(() =>
                    SeabobCase.Read(Grades + $"data: {{total_catch: total.csv, {source}}}", Total, ("t.csv", rows))
                )
                .Message,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("grading: {grades: {a: {max_count: 110}, b: {min_count: 111}}}", "no grade covers counts from 110 to 111")]
    [InlineData(
        "grading: {grades: {a: {max_count: 60}, b: {min_count: 60}}}",
        "grading.grades.a: a count of 60 a pound is 7.56 g"
    )]
    [InlineData("catchability: {breaks: 2002-03}", "each period of catchability needs some catch and effort")]
    [InlineData("recruitment: {from: 2003-01}", "give a month from 2002-01 to 2002-03")]
    public void Settings_that_do_not_suit_the_data_are_errors(string keys, string message) =>
        Assert.Contains(
            message,
            Assert
                .Throws<InputException>(() =>
                    SeabobCase.Read(keys + "\ndata: {total_catch: total.csv, catch_effort: effort.csv}", Total, Effort)
                )
                .Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void A_month_cannot_be_given_twice() =>
        Assert.Contains(
            "total.csv:3: catch: line 2 already covers 2002-01",
            Assert
                .Throws<InputException>(() =>
                    SeabobCase.Read(
                        "data: {total_catch: total.csv, catch_effort: effort.csv}",
                        ("total.csv", "year,month,catch|2002,,9000|2002,1,700"),
                        Effort
                    )
                )
                .Message,
            StringComparison.Ordinal
        );
}
