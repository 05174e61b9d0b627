using Mse.Assessment;

namespace Mse.Benchmarks;

/// <summary>
/// Refits of catch-survey analysis to histories that grow from 45 to 55 years, with standard errors, beside the same refits in
/// release 1 and in TMB.
/// </summary>
internal sealed class CatchSurveyRefit : IBenchmark
{
    private const int Histories = 10;
    private const int FirstYears = 44;
    private const int Years = 55;
    private const int WarmingPasses = 20;
    private const int TimedPasses = 11;

    private const string Estimator = """
        parameters: {m_per_year: 0.5}
        catch: {cv: 0.05}
        mean_weight: {catch: 1}
        surveys: {summer: {recruits: recruits, post_recruits: post_recruits, recruit_catchability: 0.9, cv: 0.2}}
        reference: {basis: years, from: 1970, to: 1979}
        """;

    private static readonly string[] Series = ["recruits", "post_recruits"];

    public string Name => "catch-survey-refit";

    public IEnumerable<Measurement> Run(string scratch)
    {
        Year[][] histories = [.. Enumerable.Range(0, Histories).Select(Simulate)];
        Func<IEstimator> create = YamlFile
            .Parse(Estimator, "benchmark", new InputContext(new InputFiles()))
            .ReadAll(block => CatchSurveyEstimator.Read(block, new(Series)))
            .Create;
        Func<Pass> refitReleaseOne = OfReleaseOne();
        (Pass Ours, Pass ReleaseOne)[] turns =
        [
            .. Enumerable.Range(0, WarmingPasses + TimedPasses).Select(_ => (Refit(histories, create), refitReleaseOne())),
        ];
        turns = turns[WarmingPasses..];
        double ours = Statistics.Median(turns.Select(turn => turn.Ours.Seconds));
        double[] status = turns[0].Ours.Status;
        yield return ReleaseOneLibrary.Beside(
            "CPU time a refit, 50 years",
            ours,
            Statistics.Median(turns.Select(turn => turn.ReleaseOne.Seconds))
        );
        yield return Agreement("release 1", status, turns[0].ReleaseOne.Status);

        double[]? peer = RPackages.Has("TMB") ? RunPeer(histories, scratch) : null;

        static string Milliseconds(double seconds) => $"{Figures.Number(1000 * seconds)} ms";
        Measurement Timed(string what, double? theirs, string target, bool? met) =>
            theirs is { } seconds
                ? new(
                    what,
                    Milliseconds(ours),
                    $"TMB {Milliseconds(seconds)}",
                    $"{Figures.Number(seconds / ours)} ×",
                    target,
                    met
                )
                : new(what, Milliseconds(ours), "TMB is not installed", "", target, met);
        double converged = status.Count(double.IsFinite) / (double)status.Length;
        yield return Timed("the same refit, against TMB", peer?[0], "under 2 ms", ours < 0.002);
        yield return new("refits that converge", Figures.Percent(converged), "", "", "at least 99%", converged >= 0.99);
        if (peer is null)
            yield break;
        yield return Timed("the same refit, against TMB's optimiser alone", peer[1], "", null);
        yield return Agreement("TMB", status, peer[2..]);
    }

    private static Measurement Agreement(string peer, double[] ours, double[] theirs)
    {
        double gap = ours.Zip(theirs, (one, other) => Math.Abs(one / other - 1)).Aggregate(Math.Max);
        string what = $"largest relative difference in status from {peer}";
        return new(what, Figures.Number(gap, 2), "", "", "under 0.001", gap < 0.001);
    }

    // Release 1 has this same benchmark, whose histories come from the same random numbers.
    private static Func<Pass> OfReleaseOne()
    {
        const string Benchmark = "CatchSurveyRefit";
        var library = new ReleaseOneLibrary();
        object context = library.New("InputContext", library.New("InputFiles"));
        object block = library.Call("YamlFile", "Parse", Estimator, "benchmark", context);
        object create = library.Call("CatchSurveyEstimator", "Read", block, Series);
        object[] simulated = [.. Enumerable.Range(0, Histories).Select(history => library.Call(Benchmark, "Simulate", history))];
        var histories = Array.CreateInstance(simulated[0].GetType(), Histories);
        simulated.CopyTo(histories, 0);
        return () =>
        {
            (double seconds, double[] status) = ((double, double[]))library.Call(Benchmark, "Refit", histories, create);
            return new Pass(seconds, status);
        };
    }

    // Seconds a refit, the optimiser's part of them, and each refit's status.
    private static double[] RunPeer(Year[][] histories, string scratch)
    {
        string data = Path.Combine(scratch, "histories.csv");
        File.WriteAllLines(
            data,
            histories
                .SelectMany(
                    (history, place) =>
                        history.Select(year => Invariant($"{place},{year.Catch:R},{year.Recruits:R},{year.PostRecruits:R}"))
                )
                .Prepend("history,catch,recruits,post_recruits")
        );
        string printed = Tools.Run(
            "Rscript",
            "benchmarks/peers/catch_survey.R",
            "benchmarks/peers/catch_survey.cpp",
            data,
            Invariant($"{FirstYears}"),
            scratch
        );
        return Tools.Results(printed);
    }

    // The first fit of each history starts cold, and is not a refit.
    private static Pass Refit(Year[][] histories, Func<IEstimator> create)
    {
        List<double> status = [];
        double seconds = 0;
        foreach (Year[] history in histories)
        {
            var data = new Observations(new Month(1970, 1), Series);
            IEstimator estimator = create();
            void Release(int year)
            {
                for (int month = 0; month < 12; month++)
                    data.AddMonth(history[year].Catch / 12, double.NaN);
                data.Add("recruits", new Observation(new Month(1970 + year, 1), history[year].Recruits));
                data.Add("post_recruits", new Observation(new Month(1970 + year, 1), history[year].PostRecruits));
            }

            for (int year = 0; year < FirstYears; year++)
                Release(year);
            estimator.Assess(data);
            seconds += Tools.CpuSeconds(() =>
            {
                for (int year = FirstYears; year < Years; year++)
                {
                    Release(year);
                    status.Add(estimator.Assess(data).SsbRatio);
                }
            });
        }

        return new Pass(seconds / status.Count, [.. status]);
    }

    private static Year[] Simulate(int history)
    {
        var random = new RandomStream(1, "catch-survey benchmark", history);
        int position = 0;
        double Noise(double sd) => Math.Exp(sd * random.Normal(position++));
        var years = new Year[Years];
        double postRecruits = 800;
        for (int year = 0; year < Years; year++)
        {
            double recruits = 900 * Noise(0.7);
            double f = 0.3 * Noise(0.5);
            double numbers = recruits + postRecruits;
            years[year] = new Year(
                numbers * Baranov.CaughtShare(f, 0.5) * Noise(0.05),
                0.9 * 0.5 * recruits * Noise(0.2),
                0.5 * postRecruits * Noise(0.2)
            );
            postRecruits = numbers * Math.Exp(-f - 0.5);
        }

        return years;
    }

    private sealed record Pass(double Seconds, double[] Status);

    private sealed record Year(double Catch, double Recruits, double PostRecruits);
}
