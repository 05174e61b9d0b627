namespace Mse.Tests;

/// <summary>
/// Makes data sets with an operating model, for its assessment to be tried on. The tests and the benchmarks share this folder.
/// </summary>
internal interface ICoverageCase
{
    CoverageData Make(int seed);
}

/// <summary>One simulated data set.</summary>
/// <param name="Assessment">The text of the file that fits it, without its `method`.</param>
/// <param name="Tables">The files that it names.</param>
/// <param name="Truth">True values, under the names of the fit's estimates. Each is above zero.</param>
internal sealed record CoverageData(string Assessment, (string Path, string Text)[] Tables, (string Name, double Value)[] Truth);
