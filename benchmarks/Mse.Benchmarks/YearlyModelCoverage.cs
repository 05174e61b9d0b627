using Mse.Tests;

namespace Mse.Benchmarks;

internal sealed class ProductionModeCoverage()
    : CoverageBenchmark("coverage-production-mode", new ProductionCoverageCase(), "posterior_mode", 200);

internal sealed class ProductionNutsCoverage()
    : CoverageBenchmark("coverage-production-nuts", new ProductionCoverageCase(), "nuts", 40);

internal sealed class CatchSurveyModeCoverage()
    : CoverageBenchmark("coverage-catch-survey-mode", new CatchSurveyCoverageCase(), "maximum_likelihood", 200);

internal sealed class CatchSurveyNutsCoverage()
    : CoverageBenchmark("coverage-catch-survey-nuts", new CatchSurveyCoverageCase(), "nuts", 40);

internal sealed class AgeModeCoverage()
    : CoverageBenchmark("coverage-age-mode", new AgeCoverageCase(), "maximum_likelihood", 200);
