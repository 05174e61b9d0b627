using System.Globalization;
using static Mse.Tests.TableSamples;

namespace Mse.Tests;

/// <summary>Seeded damage to good files. The outcome is a result or an input error, never a crash or a hang.</summary>
public sealed class ReaderFuzzTests
{
    private static readonly int Rounds = int.Parse(
        Environment.GetEnvironmentVariable("MSE_FUZZ_ROUNDS") ?? "1500",
        CultureInfo.InvariantCulture
    );

    private static readonly string[] Splinters =
    [
        "\"",
        ",",
        ";",
        "\t",
        " ",
        "\n",
        "\r",
        "#",
        "-",
        ".",
        ":",
        "[",
        "]",
        "{",
        "}",
        "&a ",
        "*a",
        "<<: ",
        "!!",
        "? ",
        "|",
        "'",
        "\\U",
        "%",
        "“",
        "\0",
        "\ufffe",
        "\u2028",
        "NA",
        "1e999",
        "99999999999",
        "0",
        "2147483647",
        "Jan",
        "/",
        "---\n",
    ];

    [Theory]
    [InlineData("Title\n\nyear,month,catch\n2019,1,\"1,234.5\"\n2019,2,NA\n")]
    [InlineData("date;catch\n31/01/2019;1.234,5\n28 Feb 2019;-\n")]
    [InlineData("\"month\"\t\"catch\"\n\"1\" 2019-01 1.5\n\"2\" 2019-02 2\n")]
    public Task Tables(string text) => Fuzz(Bytes(text), ReadTable);

    [Fact]
    public Task Workbooks() =>
        Fuzz(
            Xlsx(
                (
                    "Data",
                    [
                        ["month", "catch"],
                        [new DateTime(2019, 1, 1), 1.5],
                    ]
                )
            ),
            ReadTable
        );

    [Fact]
    public Task YamlFiles() =>
        Fuzz(
            Bytes(
                "format: 1\nname: \"a b\"\nbase: &a {m: 0.2, list: [1, "
                    + "2]}\nmodels:\n  - <<: *a\n    text: >\n      words\n  - *a\n"
            ),
            bytes => YamlFile.Load("s.yaml", new InputFiles(new Dictionary<string, byte[]> { ["s.yaml"] = bytes })).ToJson()
        );

    [Theory]
    [InlineData("s.csv", "s.csv")]
    [InlineData("CODAindex.txt", "CODAindex.txt")]
    [InlineData("CODAindex.txt", "CODAchain1.txt")]
    [InlineData("m.psv", "m.psv")]
    [InlineData("m.psv", "m.par")]
    public Task DrawsFiles(string opened, string damaged)
    {
        Dictionary<string, byte[]> files = new()
        {
            ["s.csv"] = Bytes(DrawsTests.Stan),
            ["CODAindex.txt"] = Bytes(DrawsTests.CodaIndex),
            ["CODAchain1.txt"] = Bytes(DrawsTests.CodaChain),
            ["m.psv"] = DrawsTests.Psv(1.5, 0.25, -0.25, 2, 3, 4),
            ["m.par"] = Bytes(DrawsTests.Par),
        };
        return Fuzz(files[damaged], bytes =>
        {
            Draws draws = Draws.Read(
                Source(opened, [.. files.Select(file => (file.Key, file.Key == damaged ? bytes : file.Value))])
            );
            Assert.All(
                [.. draws.Names.Select(name => draws.Column(name, Interval.Any, new Location(opened)))],
                (double[] column) => Assert.Equal(draws.Count, column.Length)
            );
        });
    }

    [Fact]
    public void Random_tables_come_back_exactly_in_every_dialect_or_are_refused()
    {
        Random random = new RandomStream(1, "dialects").Sequence();
        int read = 0;
        for (int round = 0; round < Rounds; round++)
        {
            string separator = new[] { ",", ";", "\t", " " }[random.Next(4)];
            string pattern = random.Next(2) == 0 ? "0.###" : "#,0.###";
            var style = new NumberFormatInfo();
            if (separator is ";" or "\t" && random.Next(2) == 0)
            {
                style.NumberDecimalSeparator = ",";
                style.NumberGroupSeparator = ".";
            }
            double[] values =
            [
                .. Enumerable
                    .Range(0, random.Next(1, 4))
                    .Select(_ => Math.Round(Math.Pow(10, 7 * random.NextDouble() - 1), random.Next(4))),
            ];
            string quote = random.Next(2) == 0 ? "\"" : "";
            string text =
                $"year{separator}catch\n"
                + string.Concat(
                    values.Select(
                        (value, row) => Invariant($"{2000 + row}{separator}{quote}{value.ToString(pattern, style)}{quote}\n")
                    )
                );
            if (Survives(() => Assert.Equal(values, Read(text).Numbers("catch", Interval.Any)), Bytes(text)))
                read++;
        }

        Assert.InRange(read, 0.8 * Rounds, Rounds);
    }

    private static void ReadTable(byte[] bytes)
    {
        Table table = Read(bytes);
        Assert.Equal(table.NumbersWithGaps("catch", Interval.Any).Length, table.Months().Length);
    }

    private static Task Fuzz(byte[] sample, Action<byte[]> read) =>
        Task.Run(() =>
            {
                read(sample);
                Random random = new RandomStream(sample.Length, "fuzz").Sequence();
                int refused = Enumerable
                    .Range(0, Rounds)
                    .Select(_ => Damage(sample, random))
                    .Count(bytes => !Survives(() => read(bytes), bytes));
                Assert.InRange(refused, 1, Rounds - 1);
            })
            .WaitAsync(TimeSpan.FromSeconds(Rounds / 10.0));

    private static bool Survives(Action read, byte[] bytes)
    {
        Exception? error = Record.Exception(read);
        Assert.True(error is null or InputException, $"Input {Convert.ToBase64String(bytes)} (base 64) gave {error}");
        return error is null;
    }

    private static byte[] Damage(byte[] bytes, Random random)
    {
        for (int edits = random.Next(1, 5); edits > 0; edits--)
        {
            int from = random.Next(bytes.Length + 1);
            int to = Math.Min(bytes.Length, from + random.Next(1, 12));
            bytes = random.Next(6) switch
            {
                0 => [.. bytes[..from], .. bytes[to..]],
                1 => [.. bytes[..to], .. bytes[from..]],
                2 when from < to => [.. bytes[..from], (byte)random.Next(256), .. bytes[(from + 1)..]],
                3 when random.Next(4) == 0 => bytes[..from],
                _ => [.. bytes[..from], .. Bytes(Splinters[random.Next(Splinters.Length)]), .. bytes[from..]],
            };
        }

        return bytes;
    }
}
