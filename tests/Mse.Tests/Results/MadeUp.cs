using Mse.Results;

namespace Mse.Tests;

/// <summary>
/// Studies and traces built in the test, with every reference level at 1, so that scores can be worked out on paper.
/// </summary>
internal static class MadeUp
{
    public static StudyDescription Study(
        int years,
        int replicates,
        int procedures = 1,
        params (Role Role, double Weight)[] models
    ) =>
        new()
        {
            Start = "2020-01",
            Years = years,
            Replicates = replicates,
            MonthlyOutcomes = false,
            Scoring = Scoring.Yearly,
            OperatingModels =
            [
                .. models
                    .DefaultIfEmpty((Role: Role.Reference, Weight: 1))
                    .Select(
                        (model, place) =>
                            new OperatingModelDescription(
                                Invariant($"m{place}"),
                                "production",
                                new Units("t", "t", "days", "t a day")
                            )
                            {
                                Role = model.Role,
                                Weight = model.Weight,
                            }
                    ),
            ],
            Procedures =
            [
                .. Enumerable
                    .Range(0, procedures)
                    .Select(place => new ProcedureDescription(Invariant($"p{place}"), "catch_rate")),
            ],
        };

    public static MonthRecord Month(double ssb = 1, double caught = 1, double f = 1, Zone rule = Zone.Target) =>
        new()
        {
            Ssb = ssb,
            Biomass = ssb,
            ExploitableBiomass = ssb,
            Catch = caught,
            F = f,
            Effort = f,
            Index = double.NaN,
            RuleZone = rule,
            ZoneInForce = rule,
        };

    /// <summary>
    /// Records a batch, whose months are given by procedure, replicate and month. Each converged fit estimates the next month.
    /// </summary>
    public static BatchResult Record(
        StudyDescription study,
        Batch batch,
        Func<int, int, int, MonthRecord> month,
        double estimate = double.NaN
    )
    {
        var recorder = new BatchRecorder(study, batch);
        foreach (int replicate in Enumerable.Range(batch.FirstReplicate, batch.Replicates))
        {
            foreach (int procedure in Enumerable.Range(batch.FirstProcedure, batch.Procedures))
            {
                MonthRecord[] months = [.. Enumerable.Range(0, study.Months).Select(t => month(procedure, replicate, t))];
                TraceLanes<Lanes1> traces = MadeUpTraces.Of<Lanes1>(new ReferenceLevels(1, 1, 1, 1, 1, 1, 1, 3), months);
                traces[0].Replicate = replicate;
                traces[0].Procedure = procedure;
                traces[0]
                    .Estimates.AddRange(
                        Enumerable
                            .Range(0, study.Months - 1)
                            .Where(t => months[t].EstimatorStatus == EstimatorStatus.Converged)
                            .Select(t => new EstimateRecord(
                                t,
                                new DatedStatus(study.FirstMonth + t + 1, estimate),
                                estimate,
                                months[t + 1].Ssb
                            ))
                    );
                recorder.Record(traces);
            }
        }

        return recorder.Finish();
    }

    /// <summary>Scores a whole study, whose months are given by model, procedure, replicate and month.</summary>
    public static Scoreboard Score(
        StudyDescription study,
        Func<int, int, int, int, MonthRecord> month,
        double estimate = double.NaN
    )
    {
        var board = new Scoreboard(study);
        foreach (int model in Enumerable.Range(0, study.OperatingModels.Count))
            board.Add(
                Record(
                    study,
                    new Batch(model, 0, study.Replicates, 0, study.Procedures.Count),
                    (procedure, replicate, t) => month(model, procedure, replicate, t),
                    estimate
                )
            );
        return board;
    }
}
