namespace Mse.Assessment;

/// <summary>
/// One projected year. <paramref name="Capped"/> says that some season's catch needed more than the highest F, and fell short.
/// </summary>
internal readonly record struct ProjectedYear(double Ssb, double Recruits, double F, double Catch, bool Capped);

/// <summary>Carries one fitted history forward at a given catch or F.</summary>
internal static class LengthProjector
{
    /// <summary>
    /// The years of any interim, then the projection's. Catch is in the projection's unit, or else weight.
    /// <paramref name="random"/> resamples recruitment where none is given.
    /// </summary>
    public static ProjectedYear[] Run(
        LengthProjection projection,
        LengthOutlook outlook,
        LengthSpecification spec,
        RandomStream random
    )
    {
        LengthBiology biology = outlook.Year(projection.Choice);
        double[] numbers = outlook.StartNumbers;
        double[] worth = projection.CatchUnit == CatchUnit.Numbers ? [.. Enumerable.Repeat(1.0, numbers.Length)] : biology.Weight;
        List<ProjectedYear> years = [];
        double Parents() => years.Count > 0 ? years[^1].Ssb : outlook.Ssb[^1];
        double Resampled() => outlook.Level * outlook.Recruits[(int)(random.Uniform(years.Count) * outlook.Recruits.Length)];
        foreach (double landed in spec.InterimCatches)
        {
            bool statusQuo = double.IsNaN(landed);
            double target = statusQuo ? outlook.F(spec.Years.Length - 1) : landed;
            years.Add(
                Step(
                    outlook.Biology,
                    spec,
                    numbers,
                    Resampled(),
                    new Aim([target], statusQuo ? null : outlook.Biology.Weight),
                    worth
                )
            );
        }

        foreach ((int year, double[] targets) in projection.Targets.Index())
        {
            double recruits = projection.Recruits?[year]
                ?? (
                    projection.Deviations is { } deviations
                        ? outlook.Curve.Expected(Parents()) * Math.Exp(deviations[year])
                        : Resampled()
                );
            years.Add(
                Step(biology, spec, numbers, recruits, new Aim(targets, projection.CatchUnit is null ? null : worth), worth)
            );
        }

        return [.. years];
    }

    private static ProjectedYear Step(
        LengthBiology biology,
        LengthSpecification spec,
        double[] numbers,
        double recruits,
        Aim aim,
        double[] worth
    )
    {
        (int spawning, double elapsed) = spec.Grid.Locate(spec.SpawningMonth - 1);
        var total = new ProjectedYear(double.NaN, recruits, 0, 0, false);
        foreach ((int place, LengthSeason season) in biology.Seasons.Index())
        {
            biology.AddRecruits(numbers, recruits * season.RecruitShare);
            double target = aim.Targets.Length > 1 ? aim.Targets[place] : aim.Targets[0] * season.FShare;
            double needed = aim.Worth is null
                ? target
                : CatchEquation.SolveForF(trial => season.Catch(numbers, aim.Worth, trial), target, spec.MaxF);
            bool capped = double.IsPositiveInfinity(needed);
            double f = capped ? spec.MaxF : needed;
            total = total with
            {
                Ssb = place == spawning ? biology.Ssb(numbers, place, f, elapsed) : total.Ssb,
                F = total.F + f,
                Catch = total.Catch + season.Catch(numbers, worth, f),
                Capped = total.Capped || capped,
            };
            for (int bin = 0; bin < numbers.Length; bin++)
                numbers[bin] *= season.Survival(bin, f);
            season.Grow(numbers);
        }

        return total;
    }

    /// <summary>
    /// One target for the year, or one for each season: catches of this <paramref name="Worth"/> an animal, or F where it is
    /// null.
    /// </summary>
    private readonly record struct Aim(double[] Targets, double[]? Worth);
}
