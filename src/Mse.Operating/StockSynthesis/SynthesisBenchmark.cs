namespace Mse.Operating;

/// <summary>A folder's MSY as it prints it, and as Mse finds it under the folder's own benchmark settings.</summary>
/// <param name="PrintedMsy">Dead catch a year.</param>
/// <param name="PrintedSsb">At MSY.</param>
/// <param name="PrintedUnfishedSsb">NaN if it is not printed.</param>
internal sealed record SynthesisBenchmark(double PrintedMsy, double PrintedSsb, double PrintedUnfishedSsb)
{
    /// <summary>Null if it could not be worked out.</summary>
    public (double Msy, double Ssb, double UnfishedSsb, double FPerYear)? Recomputed { get; init; }

    /// <summary>Why not, or why the two need not agree.</summary>
    public string? Caution { get; init; }

    /// <summary>Null for a run without benchmarks.</summary>
    public static SynthesisBenchmark? Of(SynthesisRun run, InputFiles files)
    {
        double Printed(params string[] labels) => run.Text.Line("DERIVED_QUANTITIES", labels)?.Optional(1) ?? double.NaN;
        var printed = new SynthesisBenchmark(
            Printed("Dead_Catch_MSY", "TotYield_MSY"),
            Printed("SSB_MSY", "SPB_MSY"),
            Printed("SSB_unfished", "SSB_Unfished")
        );
        if (!(printed.PrintedMsy > 0))
            return null;
        if (
            SynthesisFiles.Beside(run.Text.Path, "Forecast-report.sso", files) is not { } forecast
            || forecast.Search("Bmark_relF") is not { } line
        )
            return printed with
            {
                Caution = "Forecast-report.sso is missing, or does not give the fleets' shares in the benchmark.",
            };

        AgeLayout layout = run.Layout;
        List<ReportRow> rows = forecast.RowsFrom(line + 1, "Bmark_relF");
        if (rows.Count < layout.Seasons)
            throw forecast.Error(line, "Bmark_relF", $"there is not a row for each season. {ReportRow.Damaged}");
        double[][] months = Array.ConvertAll(run.Series.Fleets, fleet =>
            Enumerable.Range(0, 12).Select(month => rows[layout.SeasonOf(month)].Amount(fleet.Number - 1)).ToArray()
        );
        FleetUse use = FleetUse.Of(months);
        double[] pattern = FleetMix.Pattern(use.Shares, use.Seasons);
        var cycle = new AgeEquilibrium(run.Benchmark(), FleetMix.Of(use.Shares, use.Seasons, pattern), pattern);
        double unfished = cycle.PerRecruit(0).Ssb * run.Recruits.R0;
        Func<double, double> recruits = run
            .Recruits.Curve(Printed("SSB_for_SRR_bench") is > 0 and double stated ? stated : unfished)
            .AtEquilibrium;
        Equilibrium At(double f)
        {
            Equilibrium perRecruit = cycle.PerRecruit(f);
            return perRecruit.Times(recruits(perRecruit.Ssb));
        }

        if (ReferenceSearch.Maximum(f => At(f).Catch, ReferenceSearch.HighestFPerMonth) is not { } best)
            return printed with { Caution = "Under the benchmark's settings, yield has no maximum." };
        return printed with
        {
            Recomputed = (12 * At(best).Catch, At(best).Ssb, At(0).Ssb, 12 * best),
            Caution = IsProxy(SynthesisFiles.Beside(run.Text.Path, "forecast.ss", files))
                ? "forecast.ss sets the folder's MSY to a proxy, so the two need not agree."
                : null,
        };
    }

    // Its second setting is 2 where MSY is searched for.
    private static bool IsProxy(ReportText? settings) =>
        Enumerable
            .Range(0, settings?.LineCount ?? 0)
            .Select(line => settings!.Row(line, ""))
            .Where(row => row.Words is [not ['#', ..], ..])
            .ElementAtOrDefault(1)
            is { } row
        && row.Optional(0) != 2;
}
