using Mse.Results;

namespace Mse.Benchmarks;

/// <summary>Kills one run again and again, resumes it each time, and compares the folder with that of an unbroken run.</summary>
internal sealed class DurabilityBenchmark : IBenchmark
{
    private const int Kills = 20;

    public string Name => "durability";

    public IEnumerable<Measurement> Run(string scratch)
    {
        string unbroken = Path.Combine(scratch, "unbroken");
        string broken = Path.Combine(scratch, "broken");
        static WatchedRun Start(string folder) =>
            new("run", "scenarios/suriname-seabob.yaml", "--replicates", "3000", "--workers", "2", "--out", folder);
        using (WatchedRun reference = Start(unbroken))
            reference.Succeed();
        int batches = WatchedRun.Committed(unbroken);

        var random = new Random(1);
        int starting = 0;
        int simulating = 0;
        int reporting = 0;
        int misleading = 0;
        for (int attempt = 0; starting + simulating + reporting < Kills && attempt < 5 * Kills; attempt++)
        {
            // Each kill waits for its share of the batches and then a random time, so that they spread from the first start to
            // the report.
            int due = Math.Min(batches, batches * attempt / (Kills - 3));
            int before = WatchedRun.Committed(broken);
            DateTime opened = File.GetLastWriteTimeUtc(Path.Combine(broken, Manifest.FileName));
            bool early = random.Next(5) == 0;
            using WatchedRun run = Start(broken);
            run.WaitUntil(() =>
                early
                || (
                    File.GetLastWriteTimeUtc(Path.Combine(broken, Manifest.FileName)) != opened
                    && WatchedRun.Committed(broken) >= due
                )
            );
            double moment = run.Seconds + random.NextDouble() * (early || due == batches ? 1 : 0.05);
            if (!run.WaitUntil(() => run.Seconds > moment))
                continue;
            run.Kill();

            int after = WatchedRun.Committed(broken);
            _ =
                after == batches ? reporting++
                : after > before ? simulating++
                : starting++;
            if (after < batches && LooksComplete(broken))
                misleading++;
        }

        using (WatchedRun last = Start(broken))
            last.Succeed();
        bool same = WatchedRun.AreIdentical(unbroken, broken);
        yield return new Measurement(
            Invariant(
                $"A run of {batches} batches resumed after SIGKILL: {starting} kills before a new batch, {simulating} after one, "
            ) + Invariant($"{reporting} after the last"),
            Invariant($"{(same ? "identical files" : "different files")}; {misleading} partial folders looked complete"),
            "an unbroken run",
            "",
            Invariant($"identical after {Kills} kills"),
            same && misleading == 0 && starting + simulating + reporting == Kills
        );
    }

    private static bool LooksComplete(string folder) =>
        File.Exists(Path.Combine(folder, "report.html"))
        || (File.Exists(Path.Combine(folder, Manifest.FileName)) && Manifest.Read(folder).Complete);
}
