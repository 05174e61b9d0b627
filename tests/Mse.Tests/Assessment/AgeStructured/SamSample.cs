using Mse.Assessment;

namespace Mse.Tests;

/// <summary>The shipped example as SAM's files, with their several layouts, efforts and line ends.</summary>
internal static class SamSample
{
    private const string Configuration = """
        # Invented.
        $minAge
         1
        $maxAge
         7
        $maxAgePlusGroup
         1 0 0 0
        $keyLogFsta
         0 1 2 3 4 5 5
         -1 -1 -1 -1 -1 -1 -1
         -1 -1 -1 -1 -1 -1 -1
         -1 -1 -1 -1 -1 -1 -1
        $corFlag
         2
        $keyLogFpar
         -1 -1 -1 -1 -1 -1 -1
         0 1 2 2 2 -1 -1
         3 4 5 6 -1 -1 -1
         7 -1 -1 -1 -1 -1 -1
        $keyVarF
         0 0 0 0 0 0 0
         -1 -1 -1 -1 -1 -1 -1
         -1 -1 -1 -1 -1 -1 -1
         -1 -1 -1 -1 -1 -1 -1
        $keyVarLogN
         0 1 1 1 1 1 1
        $keyVarObs
         0 1 1 1 1 1 1
         2 2 2 2 2 -1 -1
         3 3 3 3 -1 -1 -1
         4 -1 -1 -1 -1 -1 -1
        $obsCorStruct
         "ID" "ID" "ID" "ID"
        $stockRecruitmentModelCode
         0
        $noScaledYears
         0
        $keyScaledYears

        $fbarRange
         3 5
        $keyBiomassTreat
         -1 -1 -1 5
        $obsLikelihoodFlag
         "LN" "LN" "LN" "LN"
        $fracMixF
         0
        $constRecBreaks

        """;

    /// <summary>Writes the folder `sam`, and returns the assessment file that names it.</summary>
    public static string Write(Scratch scratch)
    {
        AgeData data = AgeCase.Model().Data;
        static string Line(IEnumerable<double> values) =>
            string.Join('\t', values.Select(value => double.IsNaN(value) ? "NA" : Invariant($"{value:R}")));
        void Table(string name, int lastYear, int layout, IEnumerable<double[]> rows) =>
            scratch.Write(
                $"sam/{name}.dat",
                Invariant(
                    $"Invented\r\n1 2\r\n1997 {lastYear}\r\n1 7\r\n{layout}\r\n\r\n{string.Join("\r\n", rows.Select(Line))}\r\n"
                )
            );
        Table("cn", 2025, 1, data.Series[0].Samples[..^1].Select(sample => sample!.Values));
        Table("cw", 2025, 1, data.Years[..^1].Select(year => year.CatchWeight));
        Table("sw", 2026, 1, data.Years.Select(year => (double[])[.. year.StockWeight, 99]));
        Table("mo", 2026, 2, [data.Years[0].Maturity]);
        Table("nm", 2026, 2, [data.Years[0].M]);
        Table(
            "pf",
            2026,
            3,
            [
                [0],
            ]
        );
        Table("pm", 2026, 5, data.Years.Select(_ => new double[1]));
        Table(
            "lf",
            2025,
            3,
            [
                [1],
            ]
        );
        string Survey(AgeSeries series)
        {
            int[] years = [.. series.Samples.Index().Where(year => year.Item is not null).Select(year => year.Index)];
            IEnumerable<string> rows = years.Select(year =>
                Line([1 + year % 2, .. series.Samples[year]!.Values.Select(value => value * (1 + year % 2))])
            );
            string ages = series.IsAtAge ? Invariant($"1 {series.Width}") : "-1 -1";
            return Invariant(
                $"{series.Name}\n{1997 + years[0]} {1997 + years[^1]}\n1 1 {series.Time - 0.1:R} {series.Time + 0.1:R}\n{ages}\n{string.Join('\n', rows)}\n"
            );
        }

        scratch.Write("sam/survey.dat", $"Invented\n101\n{string.Concat(data.Series[1..].Select(Survey))}");
        scratch.Write("sam/model.cfg", Configuration.ReplaceLineEndings("\n"));
        return scratch.Write("sam.yaml", "format: 1\ntype: age_structured\nmethod: maximum_likelihood\nsam: sam\n");
    }
}
