namespace Mse.Reporting;

/// <summary>The operating models, their reference points, and every value that the results rest on.</summary>
internal static class AssumptionSection
{
    public static ReportSection Of(RunView run)
    {
        const string Text =
            "The results hold only as far as these assumptions do. "
            + "Reference models make up the weighted results. Robustness tests show what happens "
            + "in less likely or more extreme cases.";
        IEnumerable<ProcedureDescription> families = run
            .Procedures.Select(place => run.Study.Procedures[place])
            .Select(shown =>
                shown.Family is null ? shown : run.Study.Procedures.First(procedure => procedure.Family == shown.Family)
            )
            .Distinct();
        Panel[] panels =
        [
            new() { Tables = [Models(run)] },
            new("Reference points") { Folded = run.Models.Count > 3, Tables = [ReferencePoints(run)] },
            .. run.Models.Select(model => Settings(run, model)),
            .. families
                .Where(procedure => procedure.Assumptions is { Count: > 0 })
                .Select(procedure => new Panel($"Procedure: {procedure.Family ?? procedure.Name}")
                {
                    Folded = true,
                    Procedure = procedure.Family is null ? procedure.Name : null,
                    Tables =
                    [
                        Table(
                            procedure.Family is null ? "Settings" : "Settings at the first point of the grid",
                            procedure.Assumptions!
                        ),
                    ],
                }),
            new("Where these results came from") { Folded = true, Tables = [SectionPages.Provenance(run.Run.Manifest)] },
        ];
        return new ReportSection("assumptions", "Assumptions", [Text], panels);
    }

    private static ReportTable Models(RunView run)
    {
        bool described = run.Study.OperatingModels.Any(model => model.Description.Length > 0);
        Column[] columns =
        [
            Column.Words("Operating model"),
            Column.Words("Role"),
            new("Weight"),
            Column.Words("Type"),
            Column.Words("Reference levels"),
            Column.Words("Description"),
        ];
        IEnumerable<Row> rows = run.Study.OperatingModels.Select(
            (model, place) =>
                run.Row(
                    place,
                    null,
                    new Cell[]
                    {
                        model.Name,
                        Words.Of(model.Role),
                        Cell.Of(run.Board.Weights[place], Figures.Percent(run.Board.Weights[place])),
                        model.Type,
                        model.Basis,
                        model.Description,
                    }.SkipLast(described ? 0 : 1)
                )
        );
        return new ReportTable("Operating models", described ? columns : columns[..^1], [.. rows]);
    }

    private static ReportTable ReferencePoints(RunView run)
    {
        static Cell Figure(double value) => Cell.Of(value, Figures.Number(value, 4));
        IEnumerable<Row> rows = run.Models.SelectMany(model =>
            run.ReplicateValues[model]
                .ReferencePoints.Select(point =>
                    run.Row(
                        model,
                        null,
                        [run.ModelName(model), point.Name, point.Unit, Figure(point.Median), Figure(point.Q05), Figure(point.Q95)]
                    )
                )
        );
        return new ReportTable(
            "Median and 90% range over futures",
            [Column.Words("Operating model"), Column.Words("Name"), Column.Words("Unit"), new("Median"), new("5%"), new("95%")],
            [.. rows],
            run.Level(run.Models) == "MSY level"
                ? ""
                : "Where a model's reference levels are not those of MSY, "
                    + "a name such as ssb_msy stands for the level on its own basis."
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
                .Select(absent => new Assumption(absent.Name, "does not apply")),
        ];
        bool variation =
            place > 0 && model.Type == first.Type && changes.Length > 0 && 2 * changes.Length < model.Assumptions.Count;
        return new Panel($"Operating model: {model.Name}")
        {
            OperatingModel = model.Name,
            Folded = place > 0 && (!variation || run.Models.Count > 4),
            Tables =
            [
                variation
                    ? Table($"Where it differs from {MetricText.Quoted(first.Name)}", changes)
                    : Table("Parameters and settings", model.Assumptions),
            ],
        };
    }

    private static ReportTable Table(string title, IEnumerable<Assumption> assumptions) =>
        new(
            title,
            [Column.Words("Quantity"), Column.Words("Value"), Column.Words("Source")],
            [.. assumptions.Select(one => new Row([one.Name, one.Value, one.Source]))]
        );
}
