namespace Mse.Operating;

/// <summary>
/// Recruits and post-recruits die month by month.
/// At the end of December all survivors become post-recruits, and new recruits join.
/// The model has no spawners, so SSB is the biomass that the year began with, which is what its assessment estimates.
/// </summary>
internal sealed class CatchSurveyStock : IStock
{
    private readonly CatchSurveyDraw draw;
    private readonly Timeline timeline;

    // The SSB of the years whose young have yet to join, oldest first.
    private readonly Queue<double> parents;
    private double recruits;
    private double postRecruits;
    private double ssb;
    private double caught;
    private int coming;

    public CatchSurveyStock(CatchSurveyDraw draw, Timeline timeline, int recruitAge)
    {
        this.draw = draw;
        this.timeline = timeline;
        double[] earlier = draw.Recruitment.EarlierSsb;
        postRecruits = draw.StartPostRecruits;
        recruits = double.IsNaN(draw.StartRecruits) ? Recruits(earlier.FirstOrDefault(), 0) : draw.StartRecruits;
        ssb = Numbers * draw.Biology.Weight;
        parents = new Queue<double>(earlier.Length > 0 ? [.. earlier[1..], ssb] : Enumerable.Repeat(ssb, recruitAge));

        // The starting numbers are January's. The months before a later start pass with no fishing and no events.
        double survival = Math.Exp(-draw.Biology.MPerYear * draw.Predation[0] * (timeline.Start.Number - 1) / 12);
        recruits = recruits * survival;
        postRecruits = postRecruits * survival;
    }

    public StockState State => new(ssb, Numbers * draw.Biology.Weight, Numbers * draw.Biology.CatchWeight);

    private double Numbers => recruits + postRecruits;

    public double CatchAt(int month, double f) =>
        Numbers * Baranov.CaughtShare(f, MPerYear(month) / 12) * draw.Biology.CatchWeight;

    public StockFlow Step(int month, double f)
    {
        double landed = CatchAt(month, f);
        double survival = Math.Exp(-f - MPerYear(month) / 12);
        recruits = recruits * survival;
        postRecruits = postRecruits * survival;
        caught = landed / draw.Biology.CatchWeight;
        coming = month + 1;
        if ((timeline.Start + month).Number < 12)
            return new StockFlow(landed, 0, MPerYear(month) / 12);
        postRecruits = Numbers;
        recruits = Recruits(parents.Dequeue(), month + 1);
        ssb = Numbers * draw.Biology.Weight;
        parents.Enqueue(ssb);
        return new StockFlow(landed, recruits, MPerYear(month) / 12);
    }

    public double Measure(Measure measure, Span<double> sizes) =>
        measure switch
        {
            AggregateSurvey survey => draw.Source[survey.RecruitSelectivity] * recruits + postRecruits,
            { Name: "recruits" } => recruits,
            { Name: "post_recruits" } => postRecruits,
            { Name: "catch_numbers" } => caught,
            { Name: "stock_weight" } => draw.Biology.Weight,
            { Name: "predation" } => Predation(coming),
            _ => Numbers,
        };

    public IExpectedStock Expect(int month)
    {
        Pressures pressures = timeline.Before(month);
        double baseM = 12 * draw.NaturalMortalityUnder(pressures);
        CatchSurveyBiology later = draw.Biology with { MPerYear = baseM * draw.ExpectedPredation };
        Month now = timeline.Start + month;
        return new ExpectedCatchSurveyStock(
            later,
            parent => draw.Recruitment.Expected(parent) * pressures.Recruitment,
            [.. parents]
        )
        {
            Month = now,
            Numbers = Numbers,
            Ssb = ssb,
            CurrentM = now.Number == 1 ? later.MPerYear : baseM * draw.Predation[Year(month)],
        };
    }

    private int Year(int month) => (timeline.Start + month).Year - timeline.Start.Year;

    private double Predation(int month) => draw.Predation[Year(month)] * timeline[month].Predators;

    private double MPerYear(int month) => draw.Biology.MPerYear * Predation(month) * timeline[month].NaturalMortality;

    // An event acts on the recruits of the January that it covers.
    private double Recruits(double parentSsb, int january) =>
        draw.Recruitment.Expected(parentSsb) * draw.Recruitment.Multipliers[Year(january)] * timeline[january].Recruitment;
}
