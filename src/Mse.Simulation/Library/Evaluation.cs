using Mse.Reporting;
using Mse.Results;

namespace Mse.Simulation;

/// <summary>Runs scenarios from your own program.</summary>
public static class Evaluation
{
    /// <summary>Does what `mse run` does: conditions, simulates, stores the results in a folder and writes the report.</summary>
    /// <exception cref="InputException">The scenario is faulty, or the folder holds other results.</exception>
    /// <exception cref="RunException">The run could not go on.</exception>
    public static async Task<RunResults> RunAsync(
        string scenarioFile,
        string folder,
        EvaluationOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        options ??= new EvaluationOptions();
        ArgumentOutOfRangeException.ThrowIfLessThan(options.Workers, 1);
        try
        {
            using Study study = Study.Load(scenarioFile, options.ForStudy(), new InputFiles(), cancellation);
            using var results = new ResultsFolder(folder);
            var settings = new RunSettings
            {
                Workers = options.Workers,
                Overwrite = options.Overwrite,
                Origin = study.Scenario.Origin,
            };
            await StudyRunner.RunAsync(study, results, settings, cancellation).ConfigureAwait(false);
            Report.Write(results);
            return RunResults.Open(folder);
        }
        catch (InputException error) when (error.Message.Contains("--", StringComparison.Ordinal))
        {
            throw new InputException([.. error.Errors.Select(EvaluationOptions.InOwnTerms)]);
        }
    }
}
