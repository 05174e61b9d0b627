using Mse.Reporting;
using Mse.Results;
using Mse.Simulation;

namespace Mse.Tests;

/// <summary>An explorer at work in the test's own process, with no page.</summary>
internal sealed class Explored : IAsyncDisposable
{
    public const string Stock = """
        format: 1
        replicates: 70
        start: 2020-04
        years: 6
        operating_models:
          base:
            type: production
            parameters: {k: {dist: lognormal, median: 1000, cv: 0.2}, r: 0.6, q: 0.002, process_sd: 0.2, start_b_bmsy: 0.9}
            observation: {catch_rate_sd: 0.3}
          slow: {extends: base, parameters: {r: 0.4}, weight: 2}
          creep: {extends: base, role: robustness, fleet: {creep_per_year: 0.05}}
          small: {extends: base, role: robustness, parameters: {k: 600}}
        procedures:
          rate:
            rule: {type: catch_rate, max_effort: 14, trigger: {times_msy: 0.8}, limit: 0.4}
            tune: {rule.max_effort: {from: 8, to: 20}}
          target:
            rule: {type: index_target, control: catch_per_year, target: 1, at_target: 120}

        """;

    private readonly CancellationTokenSource stop = new();
    private readonly Study study;
    private readonly Task answering;

    public Explored(string path, StudyOptions? options = null)
    {
        study = Study.Load(path, options ?? new StudyOptions(), new InputFiles(), stop.Token);
        Explorer = new Explorer(study, "en", MeetingWords.TrialLabel);
        answering = Explorer.RunAsync(stop.Token);
    }

    public Explorer Explorer { get; }

    public Choices Choices => Explorer.State.Question.Choices;

    public string Yaml =>
        ExploredScenario.Yaml(
            study.Scenario,
            Explorer.State.Question,
            MeetingWords.Title(Choices),
            MeetingWords.Description(Choices)
        );

    public Setting this[string path] => Choices.Settings.Single(setting => setting.Path == path);

    /// <summary>Returns what is said beside the controls.</summary>
    public string[] Do(ChangeKind kind, string text = "", string key = "")
    {
        Explorer.Apply(new Change(kind, key, text) { Number = Numerals.Read(text) });
        return [.. Choices.Problems.Select(problem => $"{problem.Change.Key}: {MeetingWords.Of(problem)}")];
    }

    public string[] Set(string path, string text) => Do(ChangeKind.Setting, text, path);

    /// <summary>The first answer to the latest choices that is final, or else that meets a condition.</summary>
    public async Task<Answer> AnswerAsync(Func<Answer, bool>? isEnough = null)
    {
        for (Exploration state = Explorer.State; ; state = Explorer.State)
        {
            if (state.IsAnswered && (isEnough?.Invoke(state.Answer!) ?? state.Answer!.IsFinal))
                return state.Answer!;
            await await Task.WhenAny(state.Next, answering).WaitAsync(Patience.Limit);
        }
    }

    public async ValueTask DisposeAsync()
    {
        await stop.CancelAsync();
        await answering;
        Explorer.Dispose();
        study.Dispose();
        stop.Dispose();
    }
}
