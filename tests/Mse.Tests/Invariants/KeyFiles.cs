using System.Text;
using System.Text.Json.Nodes;
using Mse.Simulation;

namespace Mse.Tests;

/// <summary>A temporary folder with the samples in `Keys`, and the tables that they name. All values are invented.</summary>
public sealed class KeyFiles : IDisposable
{
    private static readonly string Samples = Repository.PathTo("tests/Mse.Tests/Invariants/Keys");

    private static readonly Dictionary<string, string> Tables = new()
    {
        ["draws.csv"] =
            "small,large,early[2018],early[2019],late[2018],late[2019]\n0.9,1.1,0.5,0.6,1.5,1.4\n1,1.2,0.6,0.7,1.6,1.3\n1.1,1.3,0.7,0.8,1.7,1.2\n",
        ["past.csv"] = "ssb[2017],ssb[2018],f[2017],f[2018]\n400,450,0.3,0.15\n",
        ["other-past.csv"] = "ssb[2017],ssb[2018],f[2017],f[2018]\n500,550,0.2,0.1\n",
        ["marks.csv"] = "k;other\n1,234;1\n1,345;2\n",
        ["headings.csv"] = "k,other\nother,k\n1000,1200\n",
        ["separated.csv"] = "k;other,k\n1000;5,1200\n",
        ["CODAindex.txt"] = "k 1 2\n",
        ["first.txt"] = "1 1000\n2 1100\n",
        ["second.txt"] = "1 1200\n2 1300\n",
        ["first.par"] = "# Number of parameters = 3\n# a:\n1\n# k:\n2\n# b:\n3\n# c:\n4\n",
        ["second.par"] = "# Number of parameters = 3\n# k:\n1\n# a:\n2\n# b:\n3\n# c:\n4\n",

        // Day and month add up to 13, so either order gives twelve months.
        ["dated.csv"] = Rows("date,catch,effort", 12, month => $"{13 - month:00}/{month:00}/2019,{6 + month},20"),
        ["history.csv"] = Rows("month,catch,effort,notes", 12, month => $"2019-{month:00},{19 - month},20,1"),
        ["other-history.csv"] = Rows("month,catch,effort,notes", 12, month => $"2019-{month:00},10,20,1"),
        ["ended.csv"] = "year,survey\n2010,500\n2011,500\n2012,500\n",
        ["biennial.csv"] = "year,survey\n2015,500\n2017,500\n2019,500\n",
        ["yearly.csv"] = Rows("year,catch,survey,recruits", 8, year =>
            $"{2011 + year},{80 + 5 * year},{1000 - 45 * year},{70 + 9 * year}"
        ),
        ["other-yearly.csv"] = Rows("year,recruits", 8, year => $"{2011 + year},{140 - 9 * year}"),
        ["predators.csv"] = "year,cod,hake\n2001,10,5\n2002,14,9\n2003,8,4\n2004,12,7\n2005,9,8\n",
        ["other-predators.csv"] = "year,cod,hake\n2001,7,5\n2002,9,2\n2003,18,4\n2004,12,3\n2005,9,8\n",

        // The gap is filled with a value over 1, which only a proportion cannot have. Otherwise the unit of a diet cancels.
        ["diet.csv"] = "year,cod,hake,prey\n2001,0.1,0.2,3\n2002,0.2,,30\n2003,0.15,0.3,4\n2004,0.3,0.35,6\n2005,0.2,0.1,2\n",
        ["other-diet.csv"] =
            "year,cod,hake,prey\n2001,0.3,0.2,3\n2002,0.1,,9\n2003,0.15,0.3,4\n2004,0.2,0.35,6\n2005,0.2,0.1,2\n",
        ["ages.csv"] = Rows("year,age,weight_at_age", 9, row => $"{2001 + (row - 1) / 3},{1 + (row - 1) % 3},{1 + row % 4}"),
        ["other-ages.csv"] = Rows("year,age,weight_at_age", 9, row =>
            $"{2001 + (row - 1) / 3},{1 + (row - 1) % 3},{1 + row % 5}"
        ),
        ["recruits.csv"] =
            string.Join(',', Enumerable.Range(2001, 8).Select(year => Invariant($"ssb[{year}],recruits[{year}]")))
            + "\n100,70,300,90,200,50,500,130,150,95,400,120,250,70,350,110\n",
        ["harvested.csv"] = "year,catch,survey\n2006,40,450\n2007,60,480\n2008,30,500\n",
        ["low/Report.sso"] = new InventedReport(new InventedAssessment { Areas = 2 }).Text,
        ["high/Report.sso"] = new InventedReport(new InventedAssessment { Areas = 2, Steepness = 0.9 }).Text,
        ["length-catch.csv"] = Rows("year,catch,cv", 5, year => $"{2014 + year},{200 + 10 * year},0.1"),
        ["length-surveys.csv"] = Rows("year,index,cv", 5, year => $"{2014 + year},{200 - 6 * year},0.2"),
    };

    private readonly Scratch scratch = new();

    public KeyFiles()
    {
        scratch.CopyFrom(Samples, "");
        foreach ((string name, string text) in Tables)
            scratch.Write(name, text);
        foreach (
            string name in (string[])
                ["age-structured-assessment.yaml", "data/age-structured.csv", "data/age-structured-indices.csv"]
        )
            scratch.Write(name, File.ReadAllText(Repository.PathTo($"scenarios/{name}")));
        scratch.Write(
            "other-age-assessment.yaml",
            File.ReadAllText(this["age-structured-assessment.yaml"]).Replace("0.75", "0.5", StringComparison.Ordinal)
        );
        scratch.Write(
            "other-length-assessment.yaml",
            File.ReadAllText(this["length-assessment.yaml"]).Replace("linf: 38", "linf: 35", StringComparison.Ordinal)
        );
        scratch.Write(
            "other-production-assessment.yaml",
            File.ReadAllText(this["production-assessment.yaml"]).Replace("0.48", "0.55", StringComparison.Ordinal)
        );
        File.WriteAllBytes(
            this["book.xlsx"],
            TableSamples.Xlsx(
                (
                    "first",
                    [
                        ["k"],
                        [1000],
                    ]
                ),
                (
                    "second",
                    [
                        ["k"],
                        [1200],
                    ]
                )
            )
        );
        File.WriteAllBytes(this["model.psv"], DrawsTests.Psv(900, 1000, 1100));

        // Windows-1252 and Mac Roman have the letter é at different bytes.
        File.WriteAllBytes(this["encoded.csv"], [0xE9, (byte)',', 0x8E, .. Encoding.ASCII.GetBytes("\n1000,1200\n")]);
    }

    public string this[string name] => scratch[name].Replace('\\', '/');

    public static JsonNode Sample(string name) =>
        YamlFile.Load(Path.Combine(Samples, $"{name}.yaml"), new InputFiles()).ToJson()!;

    public void Dispose() => scratch.Dispose();

    /// <summary>Reads a scenario as if it stood in this folder.</summary>
    internal Study Load(JsonNode scenario)
    {
        var files = new InputFiles();
        files.Add(this["test.yaml"], Encoding.UTF8.GetBytes(scenario.ToJsonString()));
        return Study.Load(this["test.yaml"], new StudyOptions { AllowExec = true, Workers = 1 }, files, CancellationToken.None);
    }

    private static string Rows(string headings, int count, Func<int, FormattableString> row) =>
        string.Join('\n', Enumerable.Range(1, count).Select(number => Invariant(row(number))).Prepend(headings));
}
