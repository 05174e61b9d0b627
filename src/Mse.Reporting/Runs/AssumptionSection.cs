namespace Mse.Reporting;

/// <summary>The operating models, their reference points, and every value that the results rest on.</summary>
internal static class AssumptionSection
{
    // Beyond these, only the models that are shown in detail have their settings and reference points listed.
    private const int MaxListed = 50;

    public static ReportSection Of(RunView run)
    {
        string text = Say(
            "The results hold only as far as these assumptions do. Reference models make up the weighted results. "
                + "Robustness tests show what happens in less likely or more extreme cases."
        );
        IEnumerable<ProcedureDescription> families = run
            .Procedures.Select(place => run.Study.Procedures[place])
            .Select(shown =>
                shown.Family is null ? shown : run.Study.Procedures.First(procedure => procedure.Family == shown.Family)
            )
            .Distinct();
        Panel[] panels =
        [
            new() { Tables = [Models(run)] },
            new(Say("Reference points")) { Folded = run.Models.Count > 3, Tables = [ReferencePoints(run)] },
            .. ListedModels(run).Select(model => Settings(run, model)),
            .. families
                .Where(procedure => procedure.Assumptions is { Count: > 0 })
                .Select(procedure => new Panel(Say($"Procedure: {procedure.Family ?? procedure.Label ?? procedure.Name}"))
                {
                    Folded = true,
                    Procedure = procedure.Family is null ? procedure.Name : null,
                    Tables =
                    [
                        Table(
                            procedure.Family is null ? Say("Settings") : Say("Settings at the first point of the grid"),
                            RuleWords.Assumptions(procedure)
                        ),
                    ],
                }),
            new(Say("Where these results came from")) { Folded = true, Tables = [SectionPages.Provenance(run.Run.Manifest)] },
        ];
        return new ReportSection("assumptions", Say("Assumptions"), [text], panels);
    }

    private static IEnumerable<int> ListedModels(RunView run) => run.Models.Take(MaxListed).Union(run.Detailed);

    private static ReportTable Models(RunView run)
    {
        bool described = run.Study.OperatingModels.Any(model => model.Description.Length > 0);
        Column[] columns =
        [
            Column.Words(Say("Operating model")),
            Column.Words(Say("Role")),
            new(Say("Weight")),
            Column.Words(Say("Type")),
            Column.Words(Say("Reference levels")),
            Column.Words(Say("Description")),
        ];
        IEnumerable<Row> rows = run.Study.OperatingModels.Select(
            (model, place) =>
                run.Row(
                    place,
                    null,
                    new Cell[]
                    {
                        new(run.ModelLabel(place), model.Label is null ? "" : model.Name),
                        StoredWords.Of(model.Role),
                        Cell.Of(run.Board.Weights[place], Percent(run.Board.Weights[place])),
                        model.Type,
                        StoredWords.Of(model.Basis),
                        model.Description,
                    }.SkipLast(described ? 0 : 1)
                )
        );
        return new ReportTable(Say("Operating models"), described ? columns : columns[..^1], [.. rows]);
    }

    private static ReportTable ReferencePoints(RunView run)
    {
        Row Point(int model, ReferencePoint point)
        {
            Display display = run.DisplayOf(model);
            (double factor, string unit) = point.Name.Split('_')[0] switch
            {
                "f" or "z" => (display.Months, display.IsYearly ? Say("per year") : Say("per month")),
                "msy" or "catch" => (display.CatchFactor, display.Catch),
                "effort" => (1, Display.AMonth(display.Units.Effort)),
                _ => (1, StoredWords.Of(point.Unit)),
            };
            Cell Figure(double value) => Cell.Of(factor * value, Number(factor * value, 4));
            return run.Row(
                model,
                null,
                [run.ModelLabel(model), point.Name, unit, Figure(point.Median), Figure(point.Q05), Figure(point.Q95)]
            );
        }

        IEnumerable<Row> rows = ListedModels(run)
            .SelectMany(model => run.ReplicateValues[model].ReferencePoints.Select(point => Point(model, point)));
        return new ReportTable(
            Say("Median and 90% range over futures"),
            [
                Column.Words(Say("Operating model")),
                Column.Words(Say("Name")),
                Column.Words(Say("Unit")),
                new(Say("Median")),
                new(AsPercent("5")),
                new(AsPercent("95")),
            ],
            [.. rows],
            run.IsAtMsy
                ? ""
                : Say(
                    "Where a model's reference levels are not those of MSY, "
                        + "a name such as ssb_msy stands for the level on its own basis."
                )
        );
    }

    // A model that is a variation on the first lists only what differs.
    private static Panel Settings(RunView run, int place)
    {
        OperatingModelDescription model = run.Study.OperatingModels[place];
        OperatingModelDescription first = run.Study.OperatingModels[0];
        Assumption[] changes =
        [
            .. model.Assumptions.Except(first.Assumptions),
            .. first
                .Assumptions.ExceptBy(model.Assumptions.Select(own => own.Name), other => other.Name)
                .Select(absent => new Assumption(absent.Name, Say("does not apply"))),
        ];
        bool variation =
            place > 0 && model.Type == first.Type && changes.Length > 0 && 2 * changes.Length < model.Assumptions.Count;
        return new Panel(Say($"Operating model: {run.ModelLabel(place):model}"))
        {
            OperatingModel = model.Name,
            Folded = true,
            Tables =
            [
                variation
                    ? Table(Say($"Where it differs from {Quoted(run.ModelLabel(0)):model}"), changes)
                    : Table(Say("Parameters and settings"), model.Assumptions),
            ],
        };
    }

    private static ReportTable Table(string title, IEnumerable<Assumption> assumptions) =>
        new(
            title,
            [Column.Words(Say("Quantity")), Column.Words(Say("Value")), Column.Words(Say("Source"))],
            [.. assumptions.Select(one => new Row([one.Name, one.Value, StoredWords.Of(one.Source)]))]
        );
}
