namespace Mse.Reporting;

/// <summary>One future month by month: what was true, what the managers saw, and where the rule erred.</summary>
internal sealed class FutureStory
{
    private const int TruthColour = 11;
    private const int SeenColour = 2;
    private const int TypeOneColour = 1;
    private const int TypeTwoColour = 5;

    private readonly RunView run;
    private readonly Trace trace;
    private readonly int model;
    private readonly ProcedureDescription procedure;
    private readonly Units units;
    private readonly double[] time;
    private readonly double[] stock;
    private readonly Zone[] zones;
    private readonly DecisionRecord[] latest;
    private readonly Sight? sight;

    public FutureStory(RunView run, Answer answer)
    {
        this.run = run;
        trace = answer.Followed!;
        model = answer.FollowedModel;
        procedure = run.Study.Procedures[trace.Procedure];
        units = run.Study.OperatingModels[model].Units;
        time = ByMonth(month => (run.Study.FirstMonth.Serial + month) / 12.0);
        stock = ByMonth(month => trace.Months[month].Ssb / trace.Reference[month].Ssb);
        zones = ByMonth(month => run.Study.Zones.Of(trace.Months[month].Ssb, trace.Reference[month]));
        latest = ByMonth(month => answer.Decisions.Last(decision => decision.After <= month));
        sight = SightOf(procedure.Shape?.XAxis ?? (procedure.Estimator is null ? null : RuleAxis.SsbRatio));
    }

    public string Title =>
        Say(
            $"Future {Whole(trace.Replicate + 1):number} of {Quoted(run.ModelLabel(model)):model}, "
                + $"under {Quoted(run.ProcedureLabel(trace.Procedure)):rule}"
        );

    public string Counts =>
        Say(
            $"Of its {Whole(time.Length):all} months, {Whole(ByMonth(IsTypeOne).Count(has => has)):first} have a Type I error "
                + $"and {Whole(ByMonth(IsTypeTwo).Count(has => has)):second} a Type II error."
        );

    public ReportSection Section()
    {
        Chart?[] charts = [Stock(), sight is null ? null : Seen(sight), Catch(), Effort()];
        string[] text =
        [
            Join(
                DecisionSections.Errors,
                Say("A cut counts only if it really lowers what the fleet may take."),
                Say("The rule's word after a month is its latest decision, which takes effect after the lag."),
                sight is null
                    ? ""
                    : Say("The managers saw the figure on which that decision was made, from the data released by then.")
            ),
            .. (procedure.NotScored ?? []).Select(StoredWords.Warning),
        ];
        Panel[] panels = [new() { Charts = [.. charts.OfType<Chart>().Select(ChartPlot.Draw)] }, new() { Tables = [Table()] }];
        return new ReportSection("story", Say("Month by month"), text, panels);
    }

    /// <summary>The number of the next future in which a count is above zero, going round. Zero if no other has it.</summary>
    public int NextWith(Func<ScoreRow, int> count)
    {
        bool[] has = new bool[run.Study.Replicates];
        run.Run.ForEachFuture([new Trial(model, trace.Procedure)], has.Length, "scores", null, frame =>
        {
            var scores = new ScoreFrame(frame, run.Board.Window(null));
            return (_, replicate, row) => has[replicate] = count(new ScoreRow(scores, row)) > 0;
        });
        return Enumerable
                .Range(trace.Replicate + 1, has.Length)
                .Select(replicate => replicate % has.Length)
                .FirstOrDefault(replicate => has[replicate] && replicate != trace.Replicate, -1) + 1;
    }

    private T[] ByMonth<T>(Func<int, T> of) => [.. Enumerable.Range(0, trace.Months.Length).Select(of)];

    private bool IsTypeOne(int month) => zones[month] != Zone.Target && trace.Months[month].RuleZone == Zone.Target;

    private bool IsTypeTwo(int month) => zones[month] == Zone.Target && trace.Months[month].RuleZone != Zone.Target;

    // The figure on the rule's own axis, so that it can be read against the rule's trigger.
    private Sight? SightOf(RuleAxis? axis)
    {
        if (axis is null)
            return null;
        double Seen(DecisionRecord decision) =>
            axis switch
            {
                RuleAxis.SsbRatio => (decision.Working as HockeyStickWorking)?.Status ?? decision.Estimate?.SsbRatio,
                RuleAxis.IndexSlope => decision.Working?.IndexSlope,
                _ => decision.Working?.Index,
            } ?? double.NaN;

        // The reference index carries the scale of the catch rate's unit.
        ReferenceLevels levels = trace.Reference[0];
        double scale = levels.Index * levels.Effort / levels.Catch;
        double[]? truth = axis switch
        {
            RuleAxis.SsbRatio => stock,
            RuleAxis.Ssb => ByMonth(month => trace.Months[month].Ssb),
            RuleAxis.CatchRate => ByMonth(month => scale * trace.Months[month].Catch / trace.Months[month].Effort),
            _ => null,
        };
        return new Sight(RuleDiagram.Label(axis, run.Study), Array.ConvertAll(latest, Seen), truth);
    }

    private Chart Stock()
    {
        Layer Level(string name, StockLevel level, int colour)
        {
            double[] ratios = Array.ConvertAll(trace.Reference, at => level.Ssb(at.Ssb, at.UnfishedSsb) / at.Ssb);
            return ratios.Max() - ratios.Min() < 1e-9
                ? new Layer(Mark.Horizontal, name, [], [ratios[0]], Colour: colour)
                : new Layer(Mark.ThinLine, name, time, ratios, Colour: colour);
        }

        return Shaded(
            Say("What was true"),
            run.StockAxis,
            new Layer(Mark.Line, Say("Stock"), time, stock, Colour: TruthColour),
            Level(Say("limit"), run.Study.Zones.Limit, Palette.Red),
            Level(Say("low stock"), run.Study.Zones.Trigger, Palette.Grey)
        );
    }

    private Chart Seen(Sight sight)
    {
        List<Layer> layers = [new(Mark.Line, Say("What the managers saw"), time, sight.Seen, Colour: SeenColour)];
        if (sight.Truth is { } truth)
            layers.Add(new Layer(Mark.ThinLine, Say("The truth"), time, truth, Colour: TruthColour));
        if (procedure.Shape is { } shape)
        {
            layers.Add(new Layer(Mark.Horizontal, Say("the rule's limit"), [], [shape.Limit], Colour: Palette.Red));
            layers.Add(new Layer(Mark.Horizontal, Say("the rule's trigger"), [], [shape.Trigger], Colour: Palette.Grey));
        }

        return Shaded(Say("What the managers saw"), sight.Label, [.. layers]);
    }

    private Chart Catch()
    {
        Layer taken = Monthly(Mark.Line, Say("Catch"), record => record.Catch, TruthColour);
        Layer[] others =
        [
            Monthly(Mark.Line, Say("Reported catch"), record => record.ObservedCatch, SeenColour),
            Monthly(Mark.ThinLine, Say("Catch limit"), record => record.AdvisedCatch, Palette.Red),
        ];
        IEnumerable<Layer> different = others.Where(layer => layer.Y.Any(double.IsFinite) && !layer.Y.SequenceEqual(taken.Y));
        return Shaded(Say("Catch"), Display.AMonth(units.Catch), [.. different, taken]);
    }

    private Chart? Effort() =>
        trace.Months.Any(record => double.IsFinite(record.Allowance))
            ? Shaded(
                Say("Effort"),
                Display.AMonth(units.Effort),
                Monthly(Mark.Line, Say("Allowance"), record => record.Allowance, SeenColour),
                Monthly(Mark.ThinLine, Say("Effort"), record => record.Effort, TruthColour)
            )
            : null;

    private Layer Monthly(Mark mark, string name, Func<MonthRecord, double> of, int colour) =>
        new(mark, name, time, [.. trace.Months.Select(of)], Colour: colour);

    // Each month with an error is a stripe, as wide as the month.
    private Chart Shaded(string title, string label, params Layer[] layers)
    {
        const double HalfMonth = 1.0 / 24;
        double top = 1.1 * layers.SelectMany(layer => layer.Y).Where(double.IsFinite).Append(double.Epsilon).Max();
        double bottom = 1.1 * layers.SelectMany(layer => layer.Y).Where(double.IsFinite).Append(0).Min();
        double[] edges = [.. time.SelectMany(middle => (double[])[middle - HalfMonth, middle + HalfMonth])];
        Layer Stripes(string name, Func<int, bool> has, int colour)
        {
            double[] At(double height) => [.. edges.Select((_, edge) => has(edge / 2) ? height : double.NaN)];
            return new Layer(Mark.Band, name, edges, At(bottom), At(top), colour);
        }

        Layer[] stripes =
        [
            Stripes(Say("Type I error"), IsTypeOne, TypeOneColour),
            Stripes(Say("Type II error"), IsTypeTwo, TypeTwoColour),
        ];
        return new Chart(title, Say("Year"), label, [.. stripes, .. layers])
        {
            XRange = [edges[0], edges[^1]],
            YRange = [bottom, Math.Max(top, 1e-9)],
        };
    }

    private ReportTable Table()
    {
        Column[] columns =
        [
            Column.Words(Say("Month")),
            new(Say("What was true"), run.StockAxis),
            .. sight is null ? [] : (Column[])[new(Say("What the managers saw"), sight.Label)],
            Column.Words(Say("The rule says")),
            Column.Words(Say("Verdict")),
            new(Say("Catch"), Display.AMonth(units.Catch)),
        ];
        return new ReportTable(Say("Month by month"), columns, ByMonth(Row));
    }

    private Row Row(int month)
    {
        MonthRecord record = trace.Months[month];
        (string error, string tone) = DecisionSections.Error(record.RuleZone, zones[month]);
        bool cuts = record.RuleZone != Zone.Target;
        Cell verdict =
            tone == "" ? new Cell(Say("No error"), cuts ? Say("low stock, and a cut") : Say("healthy stock, no cut"))
            : cuts ? new Cell(error, Say("needless cut"), tone)
            : new Cell(error, Say("low stock, no cut"), tone);
        return new Row([
            (run.Study.FirstMonth + month).ToString(),
            Cell.Of(stock[month], Number(stock[month])) with
            {
                Note = DecisionSections.State(zones[month]),
            },
            .. sight is null ? [] : (Cell[])[Cell.Of(sight.Seen[month], Number(sight.Seen[month]))],
            Saying(month),
            verdict,
            Cell.Of(record.Catch, Number(record.Catch)),
        ]);
    }

    // The rule's own word, and why it is not the one that is scored, if it is not.
    private Cell Saying(int month)
    {
        DecisionRecord decision = latest[month];
        Zone scored = trace.Months[month].RuleZone;
        bool isDiscounted = decision.Advice.Zone != Zone.Target && scored == Zone.Target;
        string?[] notes =
        [
            decision.After == month ? null : Say($"decided after {run.Study.FirstMonth + decision.After:month}"),
            procedure.Estimator is not null && decision.Estimate is null ? Say("the assessment failed") : null,
            !isDiscounted ? null
            : decision.Advice.ScoredZone == Zone.Target ? Say("not counted: the advice is no real cut")
            : Say("not counted: the fleet could not take even this"),
        ];
        return new Cell(
            DecisionSections.Saying(isDiscounted ? decision.Advice.Zone : scored),
            string.Join("; ", notes.OfType<string>())
        );
    }

    /// <summary>What the rule went by, in each month's latest decision, with the truth if there is one to compare.</summary>
    private sealed record Sight(string Label, double[] Seen, double[]? Truth);
}
