namespace Mse.Operating;

/// <summary>
/// A fleet or a survey. <paramref name="Timing"/> is -1 for a fishery that spans its season, and NaN if not printed.
/// </summary>
/// <param name="Number">From 1.</param>
/// <param name="Name">Fit to name a series.</param>
/// <param name="Area">From 0.</param>
/// <param name="Timing">Of its index.</param>
/// <param name="IndexUnits">0 for numbers and 1 for biomass. Others are not abundance.</param>
/// <param name="IndexError">-1 for normal, 0 for lognormal, or the degrees of freedom of a t.</param>
internal sealed record SynthesisFleet(int Number, string Name, int Area, double Timing, int IndexUnits, int IndexError);

/// <summary>The DEFINITIONS and PARAMETERS of a report. It refuses what Mse does not model.</summary>
internal sealed class SynthesisDefinitions
{
    private const string Section = "DEFINITIONS";
    private const string NotModelled = "which Mse does not model.";

    private readonly ReportText text;
    private readonly int labelColumn;
    private readonly int valueColumn;
    private readonly IReadOnlyList<ReportRow> parameters;

    public SynthesisDefinitions(ReportText text)
    {
        this.text = text;
        Version = ReadVersion();
        if (!text.IsWhole)
            throw text.Error(
                text.LineCount - 1,
                "",
                "the file ends inside this line, so it is cut off. Copy it again, or run the model again."
            );
        int start = text.Section(Section);
        SeasonMonths = ReadSeasons(Required(start, "Season_Durations:", "Season_Durations"));
        SubSeasons = text.Line(Section, "N_sub_seasons:")?.Integer(1, 2, 48) ?? 2;
        SpawningYears = text.Line(Section, "Spawn_timing_in_season:", "spawntiming") is { } timing
            ? timing.Amount(timing.Words.Length - 1)
            : 0;
        RetroYear = text.Line(Section, "Retro_year:")?.Integer(1);
        HasEmpiricalWeights =
            text.Line(Section, "Empirical_wt_at_age")?.Integer(1) == 1 || text.Search("as read from wtatage") is not null;
        Fleets = ReadFleets(start);
        ReportTable table = text.Table("PARAMETERS", "Num", "Label", "Value");
        labelColumn = table.Column("Label");
        valueColumn = table.Column("Value");
        parameters = [.. table.Rows.Where(row => row.Words.Length > valueColumn)];
        RefuseParameters();
    }

    public string Version { get; }

    public int[] SeasonMonths { get; }

    public int SubSeasons { get; }

    /// <summary>After the start of the spawning season.</summary>
    public double SpawningYears { get; }

    public int? RetroYear { get; }

    public bool HasEmpiricalWeights { get; }

    public SynthesisFleet[] Fleets { get; }

    /// <summary>The first parameter whose label starts in one of these ways, or null.</summary>
    public double? Parameter(params string[] starts) =>
        parameters
            .FirstOrDefault(row =>
                starts.Any(start => row.Word(labelColumn).StartsWith(start, StringComparison.OrdinalIgnoreCase))
            )
            ?.Number(valueColumn);

    private static int[] ReadSeasons(ReportRow row)
    {
        double[] months = [.. Enumerable.Range(1, row.Words.Length - 1).Select(column => 12 * row.Number(column))];
        int[] whole = Array.ConvertAll(months, count => (int)Math.Round(Math.Clamp(count, 0, 13)));
        if (
            whole.Sum() != 12
            || whole.Contains(0)
            || months.Zip(whole).Any(season => Math.Abs(season.First - season.Second) > 1e-3)
        )
            throw row.Error(
                $"the seasons last {string.Join(", ", months.Select(count => Figures.Number(count)))} months. Mse needs seasons of whole months that add up to twelve."
            );
        return whole;
    }

    private static SynthesisFleet Fleet(ReportRow row, int first, int number, string name)
    {
        string? refused = row.Integer(first, 1, 4) switch
        {
            2 => "bycatch",
            4 => "predator",
            _ => null,
        };
        return refused is null
            ? new SynthesisFleet(
                number,
                name,
                row.Integer(first + 2, 1) - 1,
                row.Number(first + 1),
                row.Integer(first + 5),
                row.Integer(first + 6)
            )
            : throw row.Error($"'{name}' is a {refused} fleet, {NotModelled}");
    }

    private string ReadVersion()
    {
        string first = text.Row(0, "").Words.FirstOrDefault("");
        string version = first.StartsWith("#V", StringComparison.OrdinalIgnoreCase) ? first[2..].Split(';', '-')[0] : "";
        if (!version.StartsWith("3.24", StringComparison.Ordinal) && !version.StartsWith("3.3", StringComparison.Ordinal))
            throw text.Error(
                0,
                "",
                version.Length > 0
                    ? $"this is version {version} of Stock Synthesis. Mse reads 3.24 and 3.30."
                    : "this is not a report of Stock Synthesis 3.24 or later, whose first line gives its version, as in #V3.30."
            );
        return version;
    }

    private ReportRow Required(int start, params string[] words) =>
        text.Line(Section, words) ?? throw text.Error(start, Section, $"there is no line '{words[0]}'. {ReportRow.Damaged}");

    // There are three layouts: a table with names, a table after a line of names, and a line for each property.
    private SynthesisFleet[] ReadFleets(int start)
    {
        int end = text.Find("LIKELIHOOD") is { } next && next > start ? next : start + 1;
        SynthesisFleet[] fleets;
        if (text.Search("#_rows are fleets", start, end - start) is { } note)
        {
            ReportRow names = Required(start, "fleet_names:", "Fleet_names:", "Fleet_name:");
            fleets =
            [
                .. text.RowsFrom(note + 1, Section).Select((row, place) => Fleet(row, 0, place + 1, names.Word(place + 1))),
            ];
        }
        else if (text.Search("fleet_type timing area", start, end - start) is { } headings)
        {
            fleets =
            [
                .. text.RowsFrom(headings + 1, Section)
                    .Select((row, place) => Fleet(row, 1, row.Integer(0, place + 1, place + 1), row.Word(8))),
            ];
        }
        else
        {
            fleets = ReadOldFleets(start);
        }

        bool IsTaken(SynthesisFleet fleet) =>
            ((string[])["year", "month", "date", "catch", "effort", "catch_rate"])
                .Concat(fleets.Where(other => other != fleet).Select(other => other.Name))
                .Contains(fleet.Name, StringComparer.OrdinalIgnoreCase);
        return Array.ConvertAll(fleets, fleet =>
            IsTaken(fleet) ? fleet with { Name = Invariant($"{fleet.Name}_{fleet.Number}") } : fleet
        );
    }

    private SynthesisFleet[] ReadOldFleets(int start)
    {
        ReportRow names = Required(start, "fleet_names:");
        ReportRow areas = Required(start, "fleet_area:");
        ReportRow units = Required(start, "Survey_units");
        ReportRow errors = Required(start, "Survey_error");
        if (
            text.Line(Section, "Catch_error") is { } catches
            && Enumerable.Range(1, catches.Words.Length - 1).FirstOrDefault(fleet => catches.Number(fleet) < 0)
                is > 0
                    and int bycatch
        )
            throw catches.Error($"'{names.Word(bycatch)}' is a bycatch fleet, {NotModelled}");
        return
        [
            .. Enumerable
                .Range(1, names.Words.Length - 1)
                .Select(fleet => new SynthesisFleet(
                    fleet,
                    names.Word(fleet),
                    areas.Integer(fleet, 1) - 1,
                    double.NaN,
                    units.Integer(fleet),
                    errors.Integer(fleet)
                )),
        ];
    }

    private void RefuseParameters()
    {
        foreach (ReportRow row in parameters)
        {
            string label = row.Word(labelColumn);
            bool Starts(string start) => label.StartsWith(start, StringComparison.OrdinalIgnoreCase);
            bool varies = ((string[])["_BLK", "_DEV", "_ENV", "_Trend"]).Any(mark =>
                label.Contains(mark, StringComparison.OrdinalIgnoreCase)
            );
            string? refused =
                Starts("Herm") ? "sex change"
                : varies && Starts("SR_LN(R0)") ? "an R0 that varies in time"
                : varies && (Starts("SR_BH") || Starts("SR_Ricker")) ? "a steepness that varies in time"
                : varies && (Starts("SR_sigmaR") || Starts("SR_autocorr")) ? "a spread of recruits that varies in time"
                : varies && Starts("MoveParm") ? "movement that varies in time"
                : null;
            if (refused is not null)
                throw row.Error($"the parameter {label} gives the model {refused}, {NotModelled}");
        }
    }
}
