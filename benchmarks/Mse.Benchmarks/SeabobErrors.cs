using Mse.Assessment;
using Mse.Tests;

namespace Mse.Benchmarks;

/// <summary>The standard errors of the full-size seabob mode, beside those of its likelihood profiles.</summary>
internal sealed class SeabobErrors : IBenchmark
{
    public string Name => "seabob-errors";

    public IEnumerable<Measurement> Run(string scratch)
    {
        Node root = YamlFile.Load(SeabobPosterior.Example, new InputFiles());
        FitResult mode = SizeProfile.Fit(root);
        foreach (string name in mode.Model.Outline.Profiles)
        {
            double stated = mode[name].Sd;
            double profiled = SizeProfile.StandardError(root, mode, name);
            yield return new(
                $"standard error of `{name}` at the mode",
                Figures.Number(stated),
                $"profile {Figures.Number(profiled)}",
                "",
                "within 30%",
                Math.Abs(stated / profiled - 1) < 0.3
            );
        }
    }
}
