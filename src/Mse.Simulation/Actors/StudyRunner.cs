using Mse.Results;

namespace Mse.Simulation;

/// <summary>Puts a study on the actors.</summary>
internal static class StudyRunner
{
    /// <summary>
    /// Runs, resumes or extends a study in a folder.
    /// Its old report is removed, so write the new one before letting go of the folder.
    /// </summary>
    public static Task<Manifest> RunAsync(
        Study study,
        ResultsFolder folder,
        RunSettings settings,
        CancellationToken cancellation
    ) =>
        Runner(study)
            .RunAsync(
                folder,
                settings with
                {
                    Origin = settings.Origin with { UsesLibraryCode = study.UsesLibraryCode },
                },
                cancellation
            );

    /// <summary>Stores nothing. Results reach the callback one at a time, in batch order.</summary>
    public static Task RunAsync(Study study, Action<BatchResult> receive, RunSettings settings, CancellationToken cancellation) =>
        Runner(study).RunAsync(receive, settings, cancellation);

    /// <summary>
    /// Computes batches of whatever study a coordinator sends.
    /// Whether it may start programs is this machine's choice, never the coordinator's.
    /// </summary>
    public static async Task WorkAsync(WorkerSettings settings, bool allowExec, CancellationToken cancellation)
    {
        Study? study = null;
        BatchFunction Load(StudyBundle bundle, CancellationToken loading)
        {
            var options = new StudyOptions
            {
                Replicates = bundle.Replicates,
                Seed = bundle.Seed,
                MonthlyOutcomes = bundle.MonthlyOutcomes,
                AllowExec = allowExec,
                Workers = settings.Workers,
            };
            var files = new InputFiles(bundle.Files) { WorkingFolder = bundle.WorkingFolder };
            Study loaded = Study.Load(bundle.ScenarioPath, options, files, loading);
            study?.Dispose();
            return Runner(study = loaded).Encode;
        }

        try
        {
            await new WorkerProcess(settings, Load).RunAsync(cancellation).ConfigureAwait(false);
        }
        finally
        {
            study?.Dispose();
        }
    }

    private static BatchRunner Runner(Study study) =>
        new(study.Manifest, new BatchSize(study.ReplicatesPerBatch, study.ProceduresPerBatch), study.Run);
}
