using System.Text;
using Mse.Assessment;

namespace Mse.Tests;

/// <summary>
/// Invented files in NSLSAP's layout: five bins, four years, two fleets and two surveys, with the options that a case asks for.
/// </summary>
internal sealed record NslsapSample(int Steps, int Recruitment = 1, int Initial = 1, int Growth = 1, int Form = 2, int Code = 4)
{
    private const string End = "# Check number\n-22122\n";
    private const string Free = "0.5 0 1000 1 0.5 0 1\n";

    private string Mode => Steps == 1 ? "Year" : "Season";

    public Dictionary<string, string> Files() =>
        new()
        {
            ["Control.DAT"] = Invariant(
                $"# Steps\n{Steps}\n# Years\n4\n4\n3 3 3 3\n2001\n2001\n2004\n# Constants\n1\n2002\n999\n"
            ),
            ["Biology_Data.DAT"] =
                "# Bins (±2.5 mm)\n5\n10 15 20 25 30 35\n"
                + Years("-7 3")
                + Years("0 0.1 0.5 0.9 1")
                + "1.5 1 1 1 1\n1 1.2 0.8 1\n2\n2 0 1 1\n"
                + Invariant(
                    $"5\n{Recruitment}\n{Initial % 2}\n3\n0.5 0 1\n-1 0 0\n0.2 1 0\n0 0 0\n{Initial}\n0.1 0.3 0.3 0.2 0.1\n999\n"
                ),
            ["Survey_Data.dat"] = Surveys(),
            [$"{Mode}/CatchData{Mode}.dat"] = Catch(),
            [$"{Mode}/GrowthMatrix_{Mode}.DAT"] =
                Invariant($"{Growth}\n2\n")
                + Years(year => Row(Steps, year < 2 ? "1" : "2"))
                + "0.1 0.4 0.3 0.2\n"
                + Lines(Growth == 0 ? 2 : 0, "0.5 0.5 0 0 0\n0.1 0.4 0.5 0 0\n0 0 0.6 0.4 0\n0 0 0 0.7 0.3\n0 0 0 0 1")
                + End,
            [$"{Mode}/BPR_Data_{Mode}.DAT"] =
                Invariant($"3\n{Initial % 5 - 1}\n")
                + Lines(Steps, "0 0.5 1 1 1")
                + $"50\n3\n{Row(Steps, "1")}\n{Row(Steps, "2")}\n{End}",
            [$"{Mode}/Projection_{Mode}.DAT"] =
                Invariant($"1\n2006\n{Initial % 3 + 1}\n2 3\n{Recruitment % 3 + 1}\n")
                + Lines(Steps, "0 1 1 1 1")
                + Invariant($"{Code % 2}\n")
                + Lines(2, Row(Steps, "0.2"))
                + $"{Row(Steps, "1")}\n{End}",
            [$"{Mode}/Parameters_Ini_{Mode}.DAT"] = Parameters(),
            [$"{Mode}/Prior_{Mode}.DAT"] = Priors(),
        };

    public static LengthAssessment Read(IEnumerable<KeyValuePair<string, byte[]>> files, string keys = "")
    {
        Dictionary<string, byte[]> bundle = files.ToDictionary(file => "input/" + file.Key, file => file.Value);
        bundle["test.yaml"] = Encoding.UTF8.GetBytes(
            $"format: 1\ntype: length_structured\nmethod: evaluate\nnslsap: input\n{keys}"
        );
        return (LengthAssessment)AssessmentFile.Load("test.yaml", new InputFiles(bundle)).Model;
    }

    public static LengthAssessment Read(Dictionary<string, string> files, string keys = "") =>
        Read(files.Select(file => KeyValuePair.Create(file.Key, Encoding.UTF8.GetBytes(file.Value))), keys);

    private static string Row(int count, string value) => string.Join(' ', Enumerable.Repeat(value, count));

    private static string Lines(int count, string line) => string.Concat(Enumerable.Repeat(line.TrimEnd('\n') + "\n", count));

    private static string Years(string values) => Years(_ => values);

    private static string Years(Func<int, string> values) =>
        string.Concat(Enumerable.Range(0, 4).Select(year => Invariant($"{2001 + year} {values(year)}\n")));

    private string Selectivity =>
        Form switch
        {
            1 => "0.1 0.5 1 0.9 0.8",
            2 => "21 0.4",
            3 => "18 0.5 31 0.3",
            _ => "20 4 5 4 0.1 0.2",
        };

    private string InitialState =>
        Initial switch
        {
            0 => "80 240 240 160 80",
            1 or 2 => "800",
            3 or 4 => "800 3 0.3",
            5 or 6 => "800 21 5",
            _ => "800 14 2 21 5 30 3 0.2 0.3",
        };

    // Fleet 1 fishes every season by numbers, and has a catch rate.
    // Fleet 2 fishes the last season by weight, but not in 2001 or 2003.
    private string Catch()
    {
        string Cells(string first, string second) => $"{Row(Steps, first)}\n{Row(Steps, second)}\n";
        string code = Invariant($"{Code}");
        string records =
            string.Concat(
                Enumerable
                    .Range(1, Steps)
                    .Select(step => Years(year => Invariant($"{step} 1 {30 + year} 0.2 {2 + year} 1 0.3 40.6 2 9 16 10 3")))
            )
            + Years(year => Invariant($"{Steps} 2 {(year % 2 == 0 ? -1 : 200)} 0.1 -1 1 -1 {(year == 1 ? 25 : -1)} -1 3 8 9 5"));
        return "2\n"
            + Cells("0", "1")
            + Cells("1", "2")
            + Cells("5", "5")
            + Cells("1", "2")
            + Cells(code, "4")
            + Cells("4", "4")
            + Cells("1", "0.5")
            + Cells("2", "1")
            + Cells("1", "0")
            + Invariant($"# Records\n{4 * Steps + 4}\n")
            + records
            + Cells("1", "0")
            + "2\n1 2\n"
            + Lines(Steps, Years(year => year < 2 ? "1 0" : "2 0"))
            + Invariant($"2\n{Form} 2\n")
            + Lines(Steps - 1, Years("1 2"))
            + Years(year => year < 3 ? "1 2" : "2 2")
            + End;
    }

    private static string Surveys() =>
        "2\n0 1\n1 1\n5 4\n1 1\n1 2\n4 1\n1 1\n1 0.5\n7\n"
        + Years(year => Invariant($"1 {6 + year % 2} {50 + 3 * year} 0.3 30 4 9 12 6 1"))
        + "2001 2 -1 300 0.4 20 1 4 6 3 0\n2002 2 -1 -1 -1 -1 -1 -1 -1 -1 -1\n2004 2 12 350 -1 -1 0 0 0 0 0\n"
        + "2\n1\n"
        + Lines(4, "0 0.1 0.4 0.9 1")
        + "2\n1 2\n"
        + Years("1 2")
        + "-1 2\n1\n2\n"
        + Years("1 1")
        + End;

    private string Parameters() =>
        $"{Selectivity}\n23 0.6\n{Row(Steps, "-2")}\n{Row(Steps, "-1.5")}\n"
        + Lines(4, Row(Steps, "0.1"))
        + Lines(4, Row(Steps, "0.25"))
        + $"0.8 1\n19 0.3\n1 1\n{InitialState}\n"
        + Recruitment switch
        {
            1 => "6 0",
            2 or 5 => "6.5 7",
            4 => "3 -1",
            _ => "-1 -9",
        }
        + "\n0.3 0.2 0.1\n0.4 -0.1 0.2 -0.1\n0.2\n0.5\n"
        + $"{Row(Steps, "0.15")}\n{Row(Steps, "-0.1")}\n33 32\n0.4 0.3\n4 "
        + $"3\n0.1 0.2\n-0.3 0.2\n0 0.2 0.1 0 0\n22 23 22 24\n4\n{End}";

    private string Priors() =>
        Lines(Steps, "0.2 0.05 1 2 0.3 1 4")
        + Lines(Steps, "-0.2 -0.5 0 2 0.5 1 6")
        + "400 -1 -1 1 0.5 2 4\n-1 -1 -1 2 0.5 0 1\n"
        + Lines(3, "0 -5 5 2 0.1 0 1")
        + "0.3 0 1 2 -1 1 7\n0 -15 15 1 0.1 1.5 3\n0.5 0.1 2 2 0.5 1 2\n1 0.5 1.5 2 0.5 0 1\n1 0.5 1.5 -1 0.5 0 1\n"
        + Lines(Selectivity.Split(' ').Length + 2, Free)
        + Lines(2, "1 0.5 1.5 -1 0.5 0 1")
        + Lines(2, Free)
        + Lines(InitialState.Split(' ').Length, Free)
        + Lines(2 * Steps, "0.2 0 2 1 0.5 0 1")
        + Lines(Steps, "0 0 0 1 0.4 1 3")
        + Lines(Steps, "0 0 0 1 0.4 0 3")
        + Lines(2, "33 30 40 2 1 1 5\n0.4 0 1 2 1 0 1\n3 0 6 2 1 0 1\n0.1 0 1 3 1 0 1\n0 -1 1 -1 1 0 1")
        + $"0.1 0 1 2 0.5 0 1\n20 10 30 1 0.5 0 1\n5 0 10 1 0.5 0 1\n{End}";
}
