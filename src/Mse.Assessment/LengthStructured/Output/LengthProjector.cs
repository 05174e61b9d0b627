using MathNet.Numerics.RootFinding;

namespace Mse.Assessment;

/// <summary>One projected year. <paramref name="Capped"/> says that some season's catch needed more than the highest F, and fell short.</summary>
internal readonly record struct ProjectedYear(double Ssb, double Recruits, double F, double Catch, bool Capped);

/// <summary>Carries one fitted history forward at a given catch or F.</summary>
internal static class LengthProjector
{
    /// <summary>Catch is in the projection's unit, or else weight. <paramref name="random"/> resamples recruitment where none is given.</summary>
    public static ProjectedYear[] Run(LengthProjection projection, LengthOutlook outlook, LengthSpecification spec, RandomStream random)
    {
        LengthBiology biology = outlook.Year(projection.Choice);
        double[] numbers = outlook.StartNumbers;
        double[] worth = projection.CatchUnit == CatchUnit.Numbers ? [.. Enumerable.Repeat(1.0, numbers.Length)] : biology.Weight;
        (int spawning, double elapsed) = spec.Grid.Locate(spec.SpawningMonth - 1);
        var years = new ProjectedYear[projection.Targets.Length];
        double ssb = outlook.Ssb[^1];
        foreach ((int year, double[] targets) in projection.Targets.Index())
        {
            double recruits = projection.Recruits?[year] ?? (projection.Deviations is { } deviations
                ? outlook.Curve.Expected(ssb) * Math.Exp(deviations[year])
                : outlook.Recruits[(int)(random.Uniform(year) * outlook.Recruits.Length)]);
            ProjectedYear total = default;
            foreach ((int place, LengthSeason season) in biology.Seasons.Index())
            {
                biology.AddRecruits(numbers, recruits * season.RecruitShare);
                double target = targets.Length > 1 ? targets[place] : targets[0] * season.FShare;
                bool capped = projection.CatchUnit is not null && season.Catch(numbers, worth, spec.MaxF) < target;
                double f = projection.CatchUnit is null || target == 0 ? target
                    : capped ? spec.MaxF
                    : Brent.FindRoot(trial => season.Catch(numbers, worth, trial) / target - 1, 0, spec.MaxF, 1e-10, 200);
                if (place == spawning) ssb = biology.Ssb(numbers, place, f, elapsed);
                total = new ProjectedYear(ssb, recruits, total.F + f, total.Catch + season.Catch(numbers, worth, f), total.Capped || capped);
                for (int bin = 0; bin < numbers.Length; bin++) numbers[bin] *= season.Survival(bin, f);
                season.Grow(numbers);
            }

            years[year] = total;
        }

        return years;
    }
}
