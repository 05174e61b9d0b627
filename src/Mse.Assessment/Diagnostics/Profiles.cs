namespace Mse.Assessment;

/// <summary>
/// The objective, and each source's part in it, with one parameter held at a run of values and the others refitted.
/// </summary>
internal static class Profiles
{
    private const int StepsEachWay = 5;

    public static ReportPart Describe(Refits refits, AssessmentModel model, IReadOnlyList<(string Name, double[]? Values)> wanted)
    {
        if (!refits.Optimum.Converged)
            return ReportPart.Skipped("There are no profiles, as no posterior mode was found.");
        (int Place, double[] Values)[] sides = [.. wanted.SelectMany(one => Sides(refits.Optimum, model, one.Name, one.Values))];
        var traced = new Point[sides.Length][];
        Parallel.For(0, sides.Length, refits.Parallel, i => traced[i] = Trace(refits, model, sides[i].Place, sides[i].Values));
        Point[][] profiles = [.. traced.Chunk(2).Select(both => both[0].Concat(both[1]).OrderBy(point => point.Value).ToArray())];
        string[] parts = ["total", .. model.Components, "declared priors"];
        var rows = profiles
            .SelectMany(
                (points, i) =>
                    points.SelectMany(point =>
                        parts.Zip(point.Losses, (part, loss) => (wanted[i].Name, point.Value, Part: part, Loss: loss))
                    )
            )
            .ToArray();
        Frame frame = new Frame(rows.Length)
            .Add("parameter", [.. rows.Select(row => row.Name)])
            .Add("value", [.. rows.Select(row => row.Value)])
            .Add("component", [.. rows.Select(row => row.Part)])
            .Add("objective", [.. rows.Select(row => row.Loss)]);
        List<string> findings = [];
        foreach ((Point[] points, string name) in profiles.Zip(wanted.Select(one => one.Name)))
        {
            if (
                points.Where(point => point.Losses[0] < refits.Optimum.Objective - 0.05).MinBy(point => point.Losses[0]) is
                { } better
            )
                findings.Add(
                    $"The profile found a better optimum at {name} = {Figures.Number(better.Value)}, lower by "
                        + $"{Figures.Number(refits.Optimum.Objective - better.Losses[0], 2)}. Start from there."
                );
            if (
                refits.ErrorsAreAsymptotic
                && ErrorRatio(refits.Optimum, model.Parameters.IndexOf(name), points) is (< 0.7 or > 1.3) and double ratio
            )
                findings.Add(
                    $"The profile of {name} gives {Figures.Number(ratio, 2)} times its printed standard error. "
                        + "Use 'method: nuts' for intervals and risks."
                );
            if (points.Count(point => double.IsNaN(point.Losses[0])) is > 0 and var failed)
                findings.Add(Invariant($"{failed} of {points.Length} refits in the profile of {name} did not converge."));
        }

        string text =
            "Each line is one source's negative log density above its own least value. "
            + "Sources whose lines bottom out far apart disagree. "
            + "The total is under the dashed line within a 95% interval.";
        var section = new Section("Likelihood profiles", text)
        {
            Charts = [.. profiles.Select((points, i) => Picture(wanted[i].Name, points, parts))],
        };
        return new ReportPart(section) { Tables = [("profiles", frame)], Findings = findings };
    }

    // The profile's standard error over the Hessian's: at a distance d a normal rises by d² / 2 se².
    // The points nearest one error each way are used.
    private static double ErrorRatio(Optimum optimum, int place, Point[] points)
    {
        int coordinate = Array.IndexOf(optimum.Space.Places, place);
        if (optimum.IsHeld(coordinate))
            return double.NaN;
        double sd = Math.Sqrt(optimum.Directions.Sum(direction => direction[coordinate] * direction[coordinate]));
        double Errors(Point point) =>
            (optimum.Space.TransformOf(coordinate).CoordinateOf(point.Value) - optimum.Point[coordinate]) / sd;
        double Ratio(int side) =>
            points.MinBy(point => Math.Abs(Errors(point) - side)) is { } near && Math.Abs(Errors(near) - side) < 0.5
                ? Math.Abs(Errors(near)) / Math.Sqrt(2 * (near.Losses[0] - optimum.Objective))
                : double.NaN;
        return (Ratio(-1) + Ratio(1)) / 2;
    }

    // The values under the optimum and the rest, each in order outwards.
    private static (int Place, double[] Values)[] Sides(Optimum optimum, AssessmentModel model, string name, double[]? values)
    {
        int place = model.Parameters.IndexOf(name);
        double centre = optimum.Values[place];
        values ??= Grid(optimum, place);
        double[] under = [.. values.Where(value => value < centre).Reverse()];
        double[] rest = [.. values.Where(value => value >= centre)];
        return [(place, under), (place, rest)];
    }

    // Each refit starts from the last.
    private static Point[] Trace(Refits refits, AssessmentModel model, int place, double[] values)
    {
        IModelLikelihood likelihood = model.NewLikelihood();
        List<Point> points = [];
        Optimum last = refits.Optimum;
        foreach (double value in values)
        {
            Optimum found = Optimiser.Fit(
                model.Parameters.Holding(place, value),
                likelihood,
                model.Components.Count,
                refits.Method,
                refits.Settings,
                last
            );
            (double[] components, double priors) = Fitter.Losses(model, found.Values, refits.Method);
            double own =
                refits.Method == FitMethod.PosteriorMode && model.Parameters[place].Prior is { } prior
                    ? new PriorLoss(prior).At(value).Loss
                    : 0;
            double[] losses = [found.Objective + own, .. components, priors];
            bool usable = found.Converged && likelihood.IsPossible(found.Values);
            points.Add(new Point(value, usable ? losses : Array.ConvertAll(losses, _ => double.NaN)));
            if (usable)
                last = found;
        }

        return [.. points];
    }

    // 2.5 standard errors each way on the unbounded scale, or across the range if the optimum is on a bound.
    private static double[] Grid(Optimum optimum, int place)
    {
        int coordinate = Array.IndexOf(optimum.Space.Places, place);
        Transform transform = optimum.Space.TransformOf(coordinate);
        double centre = optimum.Point[coordinate];
        double sd = optimum.IsHeld(coordinate)
            ? 1
            : Math.Sqrt(optimum.Directions.Sum(direction => direction[coordinate] * direction[coordinate]));
        if (transform.HasTwoBounds && optimum.IsOnBound(coordinate))
            centre = Math.CopySign(2.5, centre);
        double step = 2.5 * (transform.IsLinear ? sd : Math.Min(sd, 1)) / StepsEachWay;
        return
        [
            .. Enumerable.Range(-StepsEachWay, 2 * StepsEachWay + 1).Select(i => transform.At(centre + i * step).Value).Order(),
        ];
    }

    private static Chart Picture(string name, Point[] points, string[] parts)
    {
        double[] values = [.. points.Select(point => point.Value)];
        List<Layer> layers = [];
        for (int part = 0; part < parts.Length; part++)
        {
            double least = points.Select(point => point.Losses[part]).Aggregate(double.MinNumber);
            double[] rises = [.. points.Select(point => point.Losses[part] - least)];
            if (part == 0 || rises.Any(rise => rise > 0.01))
                layers.Add(new Layer(part == 0 ? Mark.Line : Mark.ThinLine, parts[part], values, rises, Colour: layers.Count));
        }

        return new Chart(
            $"Profile of {name}",
            name,
            "Rise in the objective",
            [.. layers, new Layer(Mark.Horizontal, "", [], [1.92])]
        );
    }

    private sealed record Point(double Value, double[] Losses);
}
