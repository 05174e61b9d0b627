using System.Globalization;

namespace Mse.Assessment;

/// <summary>Declares the parameters, with starting values taken from the data.</summary>
internal sealed class CatchSurveyParameters
{
    private const double StartingHarvestRate = 0.2;

    private readonly CatchSurveySettings settings;
    private readonly CatchSurveyData data;

    /// <param name="set">Takes the parameters.</param>
    /// <param name="settings">What the user fixed, bounded or gave a prior.</param>
    /// <param name="data">The data, with some catch above 0.</param>
    /// <param name="sampled">Gives each parameter without a prior a wide log-uniform one, as the likelihood stays flat towards an
    /// endless stock.</param>
    /// <param name="last">An earlier optimum, whose catchabilities scale the start for new years.</param>
    public CatchSurveyParameters(
        ParameterSet set,
        CatchSurveySettings settings,
        CatchSurveyData data,
        bool sampled,
        Optimum? last = null
    )
    {
        this.settings = settings;
        this.data = data;
        double scale = data.Catch.Where(landed => landed > 0).Average() / StartingHarvestRate;
        double m = ParameterSet.StartOf(settings.M);
        double[] q =
        [
            .. settings.Surveys.Select(
                (survey, place) => last?.Values[last.Space.Parameters.IndexOf(survey.Q.Name)] ?? StartingQ(place, scale, m)
            ),
        ];
        (double[] recruits, double postRecruits, double[] f) = StartingStock(q, scale, m);

        ParameterSpec Started(ParameterSpec spec, double start, double least, double most, int? year = null)
        {
            string name = year is { } place ? NameIn(spec, place) : spec.Name;
            if (spec.IsFixed || spec.StartIsGiven)
                return spec with { Name = name };
            Distribution? wide = sampled && spec.Prior is null
                ? LogUniform(Math.Max(least, spec.Lower), double.IsFinite(spec.Upper) ? spec.Upper : most)
                : null;
            return spec with { Name = name, Start = start, Prior = spec.Prior ?? wide };
        }

        M = set.Add(settings.M);
        Q = set.Add(settings.Surveys.Select((survey, place) => Started(survey.Q, q[place], 1e-4 * q[place], 1e4 * q[place])));
        Relative = set.Add(settings.Surveys.Select(survey => Started(survey.Relative, 1, 1e-3, 1e3)));
        InitialPostRecruits = set.Add(Started(settings.InitialPostRecruits, postRecruits, 1e-6 * scale, 1e3 * scale, 0));
        Recruits = set.Add(recruits.Select((start, year) => Started(settings.Recruits, start, 1e-6 * scale, 1e3 * scale, year)));
        F = set.Add(
            f.Select(
                (start, year) =>
                    start == 0
                        ? ParameterSpec.Fixed(NameIn(settings.F, year), 0)
                        : Started(settings.F, start, 1e-4 * start, 10, year)
            )
        );
    }

    public Slot M { get; }

    public Slot Q { get; }

    public Slot Relative { get; }

    public Slot InitialPostRecruits { get; }

    public Slot Recruits { get; }

    public Slot F { get; }

    /// <summary>What an index sees of a recruit and of a post-recruit, before its q.</summary>
    public (double Recruits, double PostRecruits) Selection(ReadOnlySpan<double> values, IndexSettings index) =>
        (
            index.Part == SurveyPart.PostRecruits ? 0 : values[Relative.Offset + index.Survey],
            index.Part == SurveyPart.Recruits ? 0 : 1
        );

    private static Distribution LogUniform(double least, double most) => new(Family.LogUniform, 0, 0, least, most);

    private string NameIn(ParameterSpec spec, int year) =>
        string.Create(CultureInfo.InvariantCulture, $"{spec.Name}[{data.FirstYear + year}]");

    private double StartingRelative(IndexSettings index) => ParameterSet.StartOf(settings.Surveys[index.Survey].Relative);

    // The q at which the survey's mean is that of a settled stock of the starting size.
    private double StartingQ(int survey, double numbers, double m)
    {
        if (settings.Surveys[survey].Q is { IsFixed: true } or { StartIsGiven: true } or { Prior: not null })
            return ParameterSet.StartOf(settings.Surveys[survey].Q);
        double survival = (1 - StartingHarvestRate) * Math.Exp(-m);
        double seen = 0;
        double present = 0;
        foreach (SurveyIndex index in data.Indices.Where(index => index.Settings.Survey == survey))
        {
            double share = index.Settings.Part switch
            {
                SurveyPart.Recruits => StartingRelative(index.Settings) * (1 - survival),
                SurveyPart.PostRecruits => survival,
                _ => StartingRelative(index.Settings) * (1 - survival) + survival,
            };
            seen = seen + index.Points.Sum(point => point.Value * Math.Exp(m * point.Timing));
            present = present + index.Points.Length * share * numbers;
        }

        return present > 0 ? seen / present : 1;
    }

    // Recruits as their index has them, else enough to keep the stock at its size, and the F that then takes each catch.
    private (double[] Recruits, double PostRecruits, double[] F) StartingStock(double[] q, double scale, double m)
    {
        double[] recruits = [.. Enumerable.Repeat(scale * (1 - (1 - StartingHarvestRate) * Math.Exp(-m)), data.Years)];
        double[] f = new double[data.Catch.Length];
        foreach (SurveyIndex index in data.Indices.Where(index => index.Settings.Part == SurveyPart.Recruits))
        {
            foreach (SurveyPoint point in index.Points)
                recruits[point.Year] =
                    point.Value * Math.Exp(m * point.Timing) / (q[index.Settings.Survey] * StartingRelative(index.Settings));
        }

        double first = recruits.Average() / (Math.Exp(m) / (1 - StartingHarvestRate) - 1);
        double survivors = first;
        for (int year = 0; year < f.Length; year++)
        {
            double duration = year == data.Years - 1 ? data.LastDuration : 1;
            double halfSurvival = Math.Exp(-m * data.MMultipliers[year] * duration / 2);
            double numbers = survivors + recruits[year];
            double harvestRate = Math.Min(0.8, data.Catch[year] / (numbers * halfSurvival));
            f[year] = harvestRate / (1 - harvestRate / 2) / duration;
            survivors = numbers * (1 - harvestRate) * halfSurvival * halfSurvival;
        }

        return (recruits, first, f);
    }
}
