namespace Mse.Assessment;

/// <summary>
/// Reads a procedure's `estimator:` block, once for each operating model. The result makes one estimator for each replicate, from any thread.
/// </summary>
/// <param name="block">The block, whose `type` has been read.</param>
/// <param name="seriesNames">The series that the operating model observes, besides monthly catch and effort.</param>
internal delegate Func<IEstimator> EstimatorReader(Node block, IReadOnlyList<string> seriesNames);
