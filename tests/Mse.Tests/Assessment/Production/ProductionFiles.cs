using System.Text;
using Mse.Assessment;

namespace Mse.Tests;

/// <summary>Production assessments for tests, read from text.</summary>
internal static class ProductionFiles
{
    public const string Data = """
        year,catch,survey,se,cpue,cod,eaten
        2000,40,,,2.1,10,
        2001,55,480,0.1,1.9,30,21
        2002,80,430,0.2,2.0,40,35
        2003,110,455,0.1,1.6,20,
        2004,130,350,0.3,1.5,5,3
        2005,120,,,1.1,0,
        2006,90,260,0.1,1.2,8,
        2007,60,300,0.2,1.9,12,8
        2008,50,330,0.1,2.4,25,
        2009,60,390,0.2,2.5,15,
        """;

    public static AssessmentFile Read(string keys, string data = Data, string method = "maximum_likelihood")
    {
        var files = new InputFiles();
        files.Add("data.csv", Encoding.UTF8.GetBytes(data));
        files.Add("test.yaml", Encoding.UTF8.GetBytes($"format: 1\ntype: production\nmethod: {method}\ndata: data.csv\n{keys}"));
        return AssessmentFile.Load("test.yaml", files);
    }

    public static AssessmentFile Load(string path) => AssessmentFile.Load(path, new InputFiles());

    /// <summary>An assessment of the reference data, whose paths are relative to their folder.</summary>
    public static FitResult FitShared(string keys) =>
        Fit(
            AssessmentFile.Read(
                YamlFile.Parse(
                    $"type: production\n{keys}",
                    Repository.Shared("data/test.yaml"),
                    new InputContext(new InputFiles())
                )
            )
        );

    public static FitResult Fit(AssessmentFile file)
    {
        FitResult fit = Fitter.Fit(file.Model, file.Settings);
        Assert.True(fit.Converged, string.Join(" ", fit.Problems));
        return fit;
    }
}
