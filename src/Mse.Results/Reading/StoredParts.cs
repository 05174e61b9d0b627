using System.Runtime.ExceptionServices;

namespace Mse.Results;

/// <summary>One procedure in one operating model, by their places in the study.</summary>
internal readonly record struct Trial(int Model, int Procedure)
{
    public static IEnumerable<Trial> AllOf(StudyDescription study) =>
        study.OperatingModels.SelectMany((_, model) => study.Procedures.Select((_, procedure) => new Trial(model, procedure)));
}

internal static class StoredParts
{
    // Each reader holds one part in memory.
    private static readonly ParallelOptions Readers = new() { MaxDegreeOfParallelism = Math.Min(4, Environment.ProcessorCount) };

    /// <summary>Streams a part of these batches, in any order and on several threads.</summary>
    public static void ForEach(
        this StoredRun run,
        IEnumerable<Batch> batches,
        string part,
        Func<string, bool>? wanted,
        Action<Batch, Frame> take
    )
    {
        try
        {
            Parallel.ForEach(batches, Readers, batch =>
            {
                if (run.Read(batch, part, wanted) is { } frame)
                    take(batch, frame);
            });
        }
        catch (AggregateException errors)
        {
            ExceptionDispatchInfo.Throw(errors.InnerExceptions[0]);
        }
    }

    /// <summary>
    /// Visits the first futures of some trials, reading only the batches that hold them.
    /// A future's place counts futures within its frame.
    /// </summary>
    public static void ForEachFuture(
        this StoredRun run,
        IReadOnlyCollection<Trial> trials,
        int replicates,
        string part,
        Func<string, bool>? wanted,
        Func<Frame, FutureVisitor> open
    )
    {
        IEnumerable<Batch> needed = run.Batches.Where(batch =>
            batch.FirstReplicate < replicates && trials.Any(trial => batch.Holds(trial))
        );
        run.ForEach(needed, part, wanted, (batch, frame) =>
        {
            FutureVisitor visit = open(frame);
            foreach (Trial trial in trials.Where(trial => batch.Holds(trial)))
            {
                int first = (trial.Procedure - batch.FirstProcedure) * batch.Replicates;
                for (int i = 0; i < Math.Min(batch.Replicates, replicates - batch.FirstReplicate); i++)
                    visit(trial, batch.FirstReplicate + i, first + i);
            }
        });
    }

    private static bool Holds(this Batch batch, Trial trial) =>
        trial.Model == batch.OperatingModel
        && trial.Procedure >= batch.FirstProcedure
        && trial.Procedure < batch.FirstProcedure + batch.Procedures;
}

internal delegate void FutureVisitor(Trial trial, int replicate, int place);
