namespace Mse.Operating;

/// <summary>Where an age-structured stock comes from: the scenario's own keys, or another program's assessment.</summary>
internal interface IAgeSource
{
    AgeLayout Layout { get; }

    IReadOnlyList<string> Fleets { get; }

    IReadOnlyList<string> Areas { get; }

    /// <summary>One for each assessment that a replicate can take, or just one.</summary>
    IReadOnlyList<FleetUse> Uses { get; }

    /// <summary>Whether replicates of one assessment differ in their biology or gear.</summary>
    bool Varies { get; }

    bool KnowsStartF { get; }

    /// <summary>Why no minimum size can be set, or null if one can.</summary>
    string? WithoutLengths { get; }

    Units Units { get; }

    IEnumerable<Assumption> Assumptions { get; }

    /// <summary>The names of indices that have a selectivity of their own.</summary>
    IReadOnlyList<string> Surveys => [];

    StockRecord? Record => null;

    /// <summary>Calendar years from a spawning until its recruits join, for a curve that is fitted to draws.</summary>
    int RecruitLag => Layout.FirstAge;

    /// <summary>How many years of <see cref="PastNumbers"/> every replicate has.</summary>
    int PastYears => 0;

    /// <summary>By area and cell, on each first of January before the start, oldest first.</summary>
    double[][] PastNumbers(Draw draw) => [];

    /// <summary>Whether the scenario itself says that a fleet releases some fish.</summary>
    bool HasRetention(int fleet) => false;

    /// <summary>The years of biology that a future draws from. One if it is fixed.</summary>
    AgeBiology[] Years(Draw draw);

    /// <summary>The recruitment, given how to make it from the unfished SSB per recruit.</summary>
    RecruitmentDraw Recruitment(Draw draw, AgeCycles cycles, Func<double, RecruitmentDraw> make) =>
        make(cycles.PerRecruit(0).Ssb);

    /// <summary>The starting state, and the mean F a month before it.</summary>
    (AgeStart State, double F) Start(Draw draw, AgeCycles cycles, RecruitmentDraw recruitment);

    AgeSurvey Survey(string name, Draw draw) => throw new NotSupportedException(name);
}

/// <summary>How the fleets usually fish.</summary>
/// <param name="Shares">Of the F, by fleet.</param>
/// <param name="Seasons">[fleet][month], each with a mean of 1.</param>
internal sealed record FleetUse(double[] Shares, double[][] Seasons)
{
    /// <summary>From each fleet's F by month.</summary>
    public static FleetUse Of(double[][] months) =>
        new(
            Array.ConvertAll(months, f => f.Average()),
            Array.ConvertAll(months, f => f.Sum() > 0 ? f.Times(1 / f.Average()) : FishingSeason.Even.Pattern)
        );
}
