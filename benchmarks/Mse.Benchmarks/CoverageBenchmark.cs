using Mse.Tests;

namespace Mse.Benchmarks;

/// <summary>
/// The long study of docs/validation.md: how often a model's 90% intervals cover the truth of its operating model.
/// </summary>
internal abstract class CoverageBenchmark(string name, ICoverageCase source, string method, int dataSets) : IBenchmark
{
    public string Name => name;

    public IEnumerable<Measurement> Run(string scratch)
    {
        CoverageStudy study = CoverageStudy.Run(source, method, dataSets, Environment.ProcessorCount);
        yield return new("fits that converge", Invariant($"{study.Converged} of {dataSets}"), "", "", "", null);
        foreach (QuantityCoverage quantity in study.Quantities)
        {
            string found = Invariant(
                $"{quantity.Covered} of {dataSets}; mean log error {quantity.MeanLogError:0.000}, rms z {quantity.RmsZ:0.00}"
            );
            yield return new(
                $"90% intervals that cover the true `{quantity.Name}`",
                found,
                "",
                "",
                "at least 80%",
                quantity.Covered >= 0.8 * dataSets
            );
        }
    }
}
