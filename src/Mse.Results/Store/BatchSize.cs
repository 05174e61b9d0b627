namespace Mse.Results;

/// <summary>The most replicates and procedures in one batch.</summary>
internal sealed record BatchSize(int Replicates, int Procedures)
{
    /// <summary>
    /// A study's batches in batch order: by operating model, then replicates, then procedures.
    /// More replicates change no full batch.
    /// </summary>
    public IReadOnlyList<Batch> Cut(StudyDescription study)
    {
        List<Batch> batches = [];
        for (int model = 0; model < study.OperatingModels.Count; model++)
        {
            for (int replicate = 0; replicate < study.Replicates; replicate += Replicates)
            {
                int replicates = Math.Min(Replicates, study.Replicates - replicate);
                for (int procedure = 0; procedure < study.Procedures.Count; procedure += Procedures)
                    batches.Add(
                        new Batch(
                            model,
                            replicate,
                            replicates,
                            procedure,
                            Math.Min(Procedures, study.Procedures.Count - procedure)
                        )
                    );
            }
        }

        return batches;
    }
}
