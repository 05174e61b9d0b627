using Mse.Results;

namespace Mse.Simulation;

/// <summary>Where an exploration stands. The answer may be to earlier choices.</summary>
/// <param name="Version">Rises with each change and each answer.</param>
/// <param name="Question">The latest choices.</param>
/// <param name="Answer">Null before the first.</param>
/// <param name="Next">Ends when there is a later state.</param>
internal sealed record Exploration(int Version, Question Question, Answer? Answer, Task Next)
{
    public bool IsAnswered => Answer?.Choices.Revision == Question.Choices.Revision;
}

/// <summary>Answers a meeting's latest question, and gives up on any earlier one. Any thread may call it.</summary>
internal sealed class Explorer : IDisposable
{
    // Each simulated month of each model stays in memory, at about 150 bytes.
    private const long MaxMonths = 6_000_000;

    // Long enough that a quick answer comes whole.
    private static readonly TimeSpan Pace = TimeSpan.FromMilliseconds(500);

    private readonly Lock gate = new();
    private readonly Scenario scenario;
    private readonly Meeting meeting;
    private readonly FutureStore unstressed;
    private readonly Dictionary<string, DateTime> written;
    private FutureStore? stressed;
    private TaskCompletionSource next = NewSignal();
    private CancellationTokenSource superseded = new();
    private volatile Exploration state;

    public Explorer(Study study, string language, string trialLabel)
    {
        scenario = study.Scenario;
        long monthsEach = scenario.OperatingModels.Sum(model => (long)model.Dynamics.Timeline.Months);
        if (monthsEach * scenario.Replicates > MaxMonths)
            throw new InputException(
                Invariant($"these futures are too many to hold in memory. Add --replicates {MaxMonths / monthsEach}, or fewer, ")
                    + "or name some operating models under 'leave_out'."
            );
        written = scenario.Files.Paths.Where(path => path != scenario.File).ToDictionary(path => path, File.GetLastWriteTimeUtc);
        meeting = new Meeting(scenario, study.Description, language, trialLabel);
        unstressed = new FutureStore(scenario, null);
        state = new Exploration(0, meeting.Question, null, next.Task);
    }

    public Exploration State => state;

    public Scenario Scenario => scenario;

    /// <summary>The names of the files that a download would read, and that are no longer as they were.</summary>
    public string[] ChangedFiles() =>
        [
            .. written
                .Where(file => File.GetLastWriteTimeUtc(file.Key) != file.Value)
                .Select(file => Path.GetFileName(file.Key))
                .Order(StringComparer.Ordinal),
        ];

    /// <summary>Returns the revision of the choices that have it.</summary>
    public int Apply(Change change)
    {
        lock (gate)
        {
            meeting.Apply(change);
            superseded.Cancel();
            Publish(state.Answer);
            return meeting.Question.Choices.Revision;
        }
    }

    /// <summary>Works until it is stopped.</summary>
    public async Task RunAsync(CancellationToken stopping)
    {
        while (true)
        {
            // Not on the thread of whoever started it, or made the change.
            await Task.Yield();
            Question question;
            lock (gate)
            {
                superseded.Dispose();
                superseded = CancellationTokenSource.CreateLinkedTokenSource(stopping);
                question = meeting.Question;
            }

            try
            {
                await AnswerOrFailAsync(question, superseded.Token).ConfigureAwait(false);
                await Task.Delay(Timeout.Infinite, superseded.Token).ConfigureAwait(false);
            }
            catch (OperationCanceledException) when (superseded.IsCancellationRequested)
            {
                if (stopping.IsCancellationRequested)
                    return;
            }
        }
    }

    public void Dispose() => superseded.Dispose();

    private static TaskCompletionSource NewSignal() => new(TaskCreationOptions.RunContinuationsAsynchronously);

    private async Task AnswerOrFailAsync(Question question, CancellationToken cancellation)
    {
        try
        {
            await AnswerAsync(question, cancellation).ConfigureAwait(false);
        }
        catch (Exception failure) when (failure is RunException or InputException)
        {
            Publish(new Answer(question.Choices) { Failure = failure.Message });
        }
    }

    private async Task AnswerAsync(Question question, CancellationToken cancellation)
    {
        string[] identities = [.. question.Rules.Select(rule => rule.Identity)];
        unstressed.ForgetAllBut(identities);
        FutureStore store = StoreOf(question.Choices.Stress);
        store.ForgetAllBut(identities);
        Study study = StudyOf(question, store);
        Answer answer = Followed(question.Choices, study, cancellation);
        Task work = store.SimulateAsync(study, identities, scenario.Options.Workers, cancellation);
        for (int shown = 0; await Task.WhenAny(work, Task.Delay(Pace, CancellationToken.None)).ConfigureAwait(false) != work;)
        {
            if (store.Finished(study, identities) is not { } run || run.Study.Replicates == shown)
                continue;
            shown = run.Study.Replicates;
            Publish(answer with { Run = run });
        }

        await work.ConfigureAwait(false);
        Publish(answer with { Run = store.Finished(study, identities) });
    }

    private FutureStore StoreOf(Stress? stress)
    {
        if (stressed?.Stress != stress)
            stressed = stress is null ? null : new FutureStore(scenario, stress);
        return stressed ?? unstressed;
    }

    private Study StudyOf(Question question, FutureStore store)
    {
        OperatingModel[] models = [.. store.Models.Where(model => !question.Choices.ModelsOff.Contains(model.Name))];
        Scenario asked = scenario.With(models, [.. question.Rules.Select(rule => (rule.Name, rule.Block))]);
        Procedure[] procedures = [.. question.Rules.Select(rule => rule.Procedure)];
        return new Study(asked, procedures, scenario.Seed, scenario.Replicates, monthlyOutcomes: true);
    }

    // In the model that is drawn, or else the one with the most weight.
    private static Answer Followed(Choices choices, Study study, CancellationToken cancellation)
    {
        if (!choices.IsFollowing)
            return new Answer(choices);
        int model = study
            .Scenario.OperatingModels.Index()
            .MaxBy(one => (one.Item.Name == choices.View, one.Item.IsWeighed, one.Item.Weight))
            .Index;
        Replicate replicate = study.Condition(new Batch(model, choices.Future - 1, 1, choices.TrialPlace, 1))[0];
        List<DecisionRecord> decisions = [];
        var loop = new ClosedLoop<Lanes1>(study.Scenario.OperatingModels[model], study.Procedures, cancellation)
        {
            Watch = decisions.Add,
        };
        Trace? followed = null;
        loop.Run([new Lane(replicate, choices.TrialPlace)], traces => followed = traces.Unpack(0));
        return new Answer(choices)
        {
            Followed = followed,
            Decisions = decisions,
            FollowedModel = model,
        };
    }

    private void Publish(Answer? answer)
    {
        lock (gate)
        {
            TaskCompletionSource ended = next;
            next = NewSignal();
            state = new Exploration(state.Version + 1, meeting.Question, answer, next.Task);
            ended.SetResult();
        }
    }
}
