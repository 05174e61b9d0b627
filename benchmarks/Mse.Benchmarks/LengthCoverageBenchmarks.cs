using Mse.Tests;

namespace Mse.Benchmarks;

internal sealed class LengthModeCoverageBenchmark()
    : CoverageBenchmark("coverage-length-mode", new LengthCoverageCase(), "posterior_mode", 40);

internal sealed class LengthNutsCoverageBenchmark()
    : CoverageBenchmark("coverage-length-nuts", new LengthCoverageCase(), "nuts", 20);
