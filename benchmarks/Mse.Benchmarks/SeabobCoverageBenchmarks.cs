using Mse.Tests;

namespace Mse.Benchmarks;

internal sealed class SeabobModeCoverage()
    : CoverageBenchmark("coverage-seabob-mode", new SizeCoverageCase(), "posterior_mode", 40);

internal sealed class SeabobNutsCoverage() : CoverageBenchmark("coverage-seabob-nuts", new SizeCoverageCase(), "nuts", 20);
