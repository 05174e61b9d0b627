namespace Mse.Inference;

/// <summary>Finds bends, one at a time, that bring some visits nearer the normal that was fitted to them.</summary>
internal static class BendEstimate
{
    private const int MostBends = 6;
    private const int MostFailures = 3;

    // Only this many leaders are looked at again after the first bend.
    private const int Shortlist = 12;

    // A bend is kept if it cuts the Fisher divergence by this much, and by this share. Each costs time at every step.
    private const double LeastGain = 0.4;
    private const double LeastShare = 0.005;

    // A bend's size is right only to first order, and is too great where the posterior is far from normal.
    private static readonly (double Curve, double Stretch)[] Trials = [(1, 1), (1, 0), (0.5, 0.5)];

    /// <param name="visits">Each bend that is found is undone in these.</param>
    /// <param name="lower">The Cholesky factor of the normal's covariance.</param>
    /// <param name="leaders">The coordinates that may lead a bend.</param>
    public static Bend[] Straighten(Visit[] visits, double[][] lower, int[] leaders)
    {
        var normal = new FittedNormal(lower);
        double divergence = normal.Divergence(visits);
        List<Bend> bends = [];
        Queue<BendMoments> untried = Ranked(normal.Survey(visits, leaders));
        int failures = 0;
        while (failures < MostFailures && bends.Count < MostBends && untried.TryDequeue(out BendMoments? likeliest))
        {
            (Bend bend, double reached) = likeliest
                .Bends(Trials)
                .Select(trial => (Bend: trial, Divergence: double.MinNumber(normal.Divergence(visits, trial), divergence)))
                .MinBy(trial => trial.Divergence);
            if (!(divergence - reached > Math.Max(LeastGain, LeastShare * divergence)))
            {
                failures++;
                continue;
            }

            bends.Add(bend);
            bend.Undo(visits);
            divergence = reached;
            untried = Ranked(normal.Survey(visits, untried.Select(moments => moments.Leader)));
        }

        return [.. bends];
    }

    private static Queue<BendMoments> Ranked(BendMoments[] all) =>
        new(all.OrderByDescending(moments => moments.Promise()).Take(Shortlist));
}
