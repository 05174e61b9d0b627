using Mse.Assessment;

namespace Mse.Tests;

public class ParallelDiagnosticTests
{
    private static readonly ToyModel Bowl = new(ToyModel.Unbounded(2), x => (x - 1).Square());

    private static readonly FitSettings Quick = new() { Method = FitMethod.MaximumLikelihood, AsymptoticDraws = 40 };

    [Fact]
    public void Sensitivities_peels_hindcasts_and_profiles_are_the_same_for_any_number_of_workers()
    {
        const string Keys = """
            parameters: {r: 0.5}
            indices: {survey: {}, cpue: {sd: 0.2}}
            diagnostics: {peels: 3, hindcast: true, profiles: [k, 'q[cpue]']}
            sensitivities:
              slow: {parameters: {r: 0.4}}
              fast: {parameters: {r: 0.6}}
              survey_only: {without: indices.cpue, diagnostics: {profiles: []}}
            """;
        static Dictionary<string, Frame> Tables(int workers) =>
            FitReport.Make(ProductionFiles.Read(Keys), workers, null, default).Tables.ToDictionary();
        Dictionary<string, Frame> alone = Tables(1);
        Dictionary<string, Frame> together = Tables(4);
        Assert.Equal(["base", "slow", "fast", "survey_only"], together["sensitivities"].Texts("run").Distinct());
        foreach (string table in new[] { "sensitivities", "retrospective", "hindcast", "profiles" })
        {
            Assert.NotEqual(0, alone[table].RowCount);
            foreach ((string column, Array values) in alone[table].Columns)
                Assert.Equal(values, together[table].Columns[column]);
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Fits_run_side_by_side_and_with_their_own_loops_stay_within_the_workers(int workers)
    {
        using var allStarted = new Barrier(workers);
        int busy = 0;
        int tooMany = 0;
        var counted = new ToyModel(ToyModel.Unbounded(2), x =>
        {
            if (Interlocked.Increment(ref busy) > workers)
                Interlocked.Increment(ref tooMany);
            Thread.Yield();
            Interlocked.Decrement(ref busy);
            return (x - 1).Square();
        });
        var parallel = new ParallelOptions { MaxDegreeOfParallelism = workers };
        FitResult[] fits = Fitter.FitEach(Enumerable.Range(1, workers + 1), parallel, (seed, shared) =>
        {
            Assert.True(seed > workers || allStarted.SignalAndWait(TimeSpan.FromMinutes(2)), "The fits did not overlap.");
            return Fitter.Fit(counted, Quick with { Seed = seed, AsymptoticDraws = 8 }, shared, null);
        });
        Assert.Equal(Enumerable.Range(1, workers + 1), fits.Select(fit => fit.Seed));
        Assert.Equal(0, tooMany);
    }

    [Fact]
    public void Of_fits_that_fail_the_first_in_order_is_reported()
    {
        using var laterFailed = new ManualResetEventSlim();
        FitResult Fit(string name, ParallelOptions shared)
        {
            if (name == "sound")
                return Fitter.Fit(Bowl, Quick, shared, null);
            if (name == "third")
                laterFailed.Set();
            Assert.True(laterFailed.Wait(TimeSpan.FromMinutes(2)));
            throw new InputException(name);
        }

        var parallel = new ParallelOptions { MaxDegreeOfParallelism = 2 };
        string[] names = ["sound", "second", "third"];
        InputException error = Assert.Throws<InputException>(() => Fitter.FitEach(names, parallel, Fit));
        Assert.Contains("second", error.Message, StringComparison.Ordinal);
    }
}
