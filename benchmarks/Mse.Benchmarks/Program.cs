using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Mse.Benchmarks;

// Runs the named benchmarks, or all of them, and prints what each measured.
IBenchmark[] all =
[
    .. typeof(IBenchmark)
        .Assembly.GetTypes()
        .Where(type => !type.IsAbstract && type.IsAssignableTo(typeof(IBenchmark)))
        .Select(type => (IBenchmark)Activator.CreateInstance(type)!)
        .OrderBy(benchmark => benchmark.Name, StringComparer.Ordinal),
];
if (args.Except(all.Select(benchmark => benchmark.Name)).FirstOrDefault() is { } unknown)
{
    Console.Error.WriteLine(
        $"There is no benchmark '{unknown}'. {Spelling.Suggest(unknown, all.Select(benchmark => benchmark.Name))}"
    );
    return 2;
}

int bits =
    Vector512.IsHardwareAccelerated ? 512
    : Vector256.IsHardwareAccelerated ? 256
    : 128;
Console.WriteLine(
    Invariant($"{Environment.ProcessorCount} cores, {bits}-bit vectors, {RuntimeInformation.RuntimeIdentifier}, ")
        + Invariant($"{RuntimeInformation.FrameworkDescription}\n")
);
Console.WriteLine("| Benchmark | Measure | Mse | Peer | Ratio | Target | Met |\n|---|---|---|---|---|---|---|");
foreach (IBenchmark benchmark in all.Where(benchmark => args.Length == 0 || args.Contains(benchmark.Name)))
{
    DirectoryInfo scratch = Directory.CreateTempSubdirectory("mse-benchmark-");
    try
    {
        foreach (Measurement row in benchmark.Run(scratch.FullName))
            Console.WriteLine(
                $"| `{benchmark.Name}` | {row.What} | {row.Ours} | {row.Peer} | {row.Ratio} | {row.Target} | "
                    + $"{row.Met switch { true => "yes", false => "**no**", _ => "" }} |"
            );
    }
    finally
    {
        scratch.Delete(recursive: true);
    }
}

return 0;
