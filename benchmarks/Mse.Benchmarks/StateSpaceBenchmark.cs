using Mse.Assessment;

namespace Mse.Benchmarks;

/// <summary>
/// North Sea cod, fitted cold and refitted after a year more: beside SAM's recorded times, scaled by size_step.c on each
/// machine, and beside the same model in TMB. The data are not part of the project.
/// </summary>
internal sealed class StateSpaceBenchmark : IBenchmark
{
    private const string Case = "../shared/cases/north-sea-cod-fit.yaml";
    private const string Recorded = "../shared/data/sam/timings.csv";
    private const int YearsCarried = 10;
    private const int Passes = 15;

    public string Name => "state-space";

    public IEnumerable<Measurement> Run(string scratch)
    {
        if (!File.Exists(Case))
            return [new("North Sea cod", "needs ../shared", "", "", "", null)];
        AssessmentFile file = AssessmentFile.Load(Case, new InputFiles());
        var model = (AgeAssessment)file.Model;
        Optimum optimum = null!;
        void Cold()
        {
            optimum = model.FindOptimum(file.Settings.Method, file.Settings.Optimiser);
            var table = new QuantityTable(model, optimum.Values);
            optimum.StandardErrors(table.Quantities.Length, table.Compute);
        }

        static double Settled(Func<double> time) =>
            Statistics.Median(Enumerable.Range(0, 2 * Passes).Select(_ => time()).ToArray()[Passes..]);
        double cold = Settled(() => Tools.CpuSeconds(Cold));
        double warm = Settled(() => LastRefit(model.Data));
        Table sam = Table.Read(new Node(file.Root.Context, file.Root.Location with { File = "benchmark" }, Recorded));
        double Theirs(string column) => sam.Numbers(column, Interval.Positive)[0];
        double scale = Tools.YardstickNanoseconds(scratch) / ((Theirs("yardstick_before_ns") + Theirs("yardstick_after_ns")) / 2);
        static Measurement Row(string what, double ours, string peer, double theirs, double? target = null) =>
            new(
                what,
                $"{Figures.Number(1000 * ours)} ms",
                $"{peer} {Figures.Number(1000 * theirs)} ms",
                $"{Figures.Number(theirs / ours)} ×",
                target is null ? "" : Invariant($"at least {target} ×"),
                target is null ? null : theirs / ours >= target
            );
        string scaled = Invariant($"SAM, recorded × {scale:0.00}:");
        List<Measurement> rows =
        [
            Row("a refit with its forecast", warm, scaled, scale * Theirs("warm_no_sdreport_s"), 50),
            Row("a cold fit with errors", cold, scaled, scale * Theirs("cold_default_s"), 10),
        ];
        if (!RPackages.Has("TMB"))
            return [.. rows, new("the same in TMB", "", "TMB is not installed", "", "", null)];
        double[] peer = RunPeer(model, scratch);
        double gap = Math.Max(
            Math.Abs(peer[2] - optimum.Objective),
            Math.Abs(peer[3] / model.StockAt(optimum.Values).In(model.Data.Years.Length - 1).Ssb(model.Data.Years[^1]) - 1)
        );
        return
        [
            .. rows,
            Row("the refit, against TMB's without a forecast", warm, "TMB", peer[1]),
            Row("the cold fit, against TMB's", cold, "TMB", peer[0]),
            new(
                "difference from TMB, in the objective or the last SSB",
                Figures.Number(gap, 2),
                "",
                "",
                "under 0.001",
                gap < 0.001
            ),
        ];
    }

    // The estimator meets the real years one by one, each June. Returns the CPU seconds of the last, with its advice.
    private static double LastRefit(AgeData real)
    {
        var context = new EstimatorContext([])
        {
            Ages = (real.FirstAge, real.FirstAge + real.Ages - 1),
            Series = name => new SeriesOutline(name, name == AgeExport.CatchAtAge ? "catch_numbers" : "numbers", [12], 0)
            {
                HasClasses = true,
            },
        };
        var estimator = (AgeEstimator)
            YamlFile
                .Parse($"assessment: {Case}", "benchmark", new InputContext(new InputFiles()))
                .ReadAll(block => AgeEstimator.Read(block, context))
                .Create();
        var data = new Observations(new Month(real.FirstYear, 1), real.Series.Select(AgeExport.NameOf));
        double seconds = 0;
        for (int year = real.LastYear - YearsCarried; year <= real.LastYear; year++)
        {
            while (data.End != new Month(year, 7))
                data.AddMonth(
                    real.ReportedCatch(Math.Min(data.End.Year - real.FirstYear, real.FishedYears - 1)) / 12,
                    double.NaN
                );
            var plan = new FishingPlan(new Month(year + 1, 1), 12, Control.CatchPerYear, 0, FishingSeason.Even, (_, _) =>
                double.NaN
            );
            double advice = 0;
            seconds = Tools.CpuSeconds(() =>
                advice = estimator.Assess(data, new Forecast(data, plan, carries: true) { NeedsErrors = false }).CatchAt(0.31)
            );
            if (!(advice > 0))
                throw new InvalidOperationException(Invariant($"The refit of {year} failed."));
        }

        return seconds;
    }

    private static double[] RunPeer(AgeAssessment model, string scratch)
    {
        AgeData data = model.Data;
        AgeParameters slots = model.Slots;
        double[] start = model.Parameters.StartValues();
        void Write(string name, string headings, IEnumerable<FormattableString> rows) =>
            File.WriteAllLines(Path.Combine(scratch, $"{name}.csv"), rows.Select(Invariant).Prepend(headings));
        int LastOf(AgeSeries series) => Array.FindLastIndex(series.Samples, sample => sample is not null);
        Write(
            "observations",
            "year,age,q_place,sd_place,multiplier_place,time,log_value,is_new",
            from pair in data.Series.Zip(slots.Series)
            from year in Enumerable.Range(0, data.Years.Length)
            from cell in (pair.First.Samples[year]?.Logs ?? []).Index()
            where double.IsFinite(cell.Item)
            let multiplier = pair.First == data.Series[0] ? slots.Multipliers[year]?[cell.Index] ?? -1 : -1
            select (FormattableString)
                $"{year},{pair.First.FirstAge + cell.Index},{pair.Second.Catchability[cell.Index]},{pair.Second.Sds[cell.Index]},{multiplier},{pair.First.Time},{cell.Item:R},{(year == LastOf(pair.First) ? 1 : 0)}"
        );
        int FSd(int age) =>
            model.Parameters.IndexOf(Invariant($"f_sd[{data.FirstAge + Array.IndexOf(data.FSdLabels, data.FSdLabels[age])}]"));
        Write(
            "years",
            "age,m,maturity,weight,log_numbers,log_f,f_sd_place,numbers_sd_place",
            from year in data.Years.Index()
            from age in Enumerable.Range(0, data.Ages)
            select (FormattableString)
                $"{age},{year.Item.M[age]:R},{year.Item.Maturity[age]:R},{year.Item.StockWeight[age]:R},{start[slots.LogNumbers(year.Index, age)]:R},{start[slots.LogF(year.Index, age)]:R},{FSd(age)},{slots.NumbersSds[age]}"
        );
        Write(
            "parameters",
            "name,start",
            model
                .Parameters.Specs.Take(slots.FirstState)
                .Select(spec =>
                    (FormattableString)
                        $"{spec.Name},{(spec.Name == "f_correlation" ? Math.Atanh(spec.Start) : Math.Log(spec.Start)):R}"
                )
        );
        return Tools.Results(Tools.Run("Rscript", "benchmarks/peers/state_space.R", "benchmarks/peers/state_space.cpp", scratch));
    }
}
