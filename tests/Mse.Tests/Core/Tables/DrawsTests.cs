using static Mse.Tests.TableSamples;

namespace Mse.Tests;

public sealed class DrawsTests
{
    public const string Stan =
        "# stan_version_major = 2\n#   num_warmup = 3\n#   save_warmup = "
        + "true\n#   thin = 2\nlp__,k,n.2.1\n-9,90,0\n-8,80,0\n-1,1,5\n-2,2,6\n";
    public const string Par = "# Number of parameters = 3\n# fixed:\n5.0\n# k:\n1.5\n# devs:\n 0.25 -0.25\n";
    public const string CodaIndex = "k 1 2\nn[1,2] 3 4\n";
    public const string CodaChain = "11 1.5\n12 2.5\n11 7\n12 8\n";

    public static byte[] Psv(params double[] values) =>
        [.. BitConverter.GetBytes(3), .. values.SelectMany(BitConverter.GetBytes)];

    [SharedFact]
    public void Four_CmdStan_chains_give_the_published_mean()
    {
        Draws draws = Real("cmdstan/bern?.csv");
        Assert.Equal("Stan CSV: 4000 draws of 8 quantities in 4 chains", draws.Summary);
        Assert.Equal(0.251297410482, Column(draws, "theta").Average(), 1e-12);
    }

    [SharedTheory]
    [InlineData(
        "cmdstan/bernoulli_warmup.csv",
        "Stan CSV: 1000 draws of 8 quantities in 1 chain, after dropping 1000 warm-up rows",
        "theta"
    )]
    [InlineData("cmdstan/multidim_vars.csv", "Stan CSV: 20 draws", "y_rep[5,4,3]")]
    [InlineData("coda_jags/CODAindex.txt", "CODA: 10000 draws of 2 quantities in 2 chains", "beta")]
    [InlineData("ss3_hake2015/posteriors_first100.sso", "Stock Synthesis: 100 draws of 207 quantities", "SR_LN(R0)")]
    [InlineData("ss3_hake2015/ss3_first150.psv", "ADMB: 150 draws of 205 quantities", "selparm_dev[5,24]")]
    [InlineData("r_write_csv/jabba_Status_posteriorSWO_SA_first5000.csv", "table: 5000 draws of 2 quantities", "BtoBmsy")]
    public void Each_real_file_reads(string path, string summary, string name)
    {
        Draws draws = Real(path);
        Assert.StartsWith(summary, draws.Summary, StringComparison.Ordinal);
        Assert.Contains(name, draws.Names);
        Assert.All(draws.Names, column => Assert.Equal(draws.Count, Column(draws, column).Length));
    }

    [SharedTheory]
    [InlineData("MGparm[1]", "NatM_p_1_Fem_GP_1")]
    [InlineData("SR_parm[1]", "SR_LN(R0)")]
    [InlineData("SR_parm[2]", "SR_BH_steep")]
    [InlineData("Q_parm[1]", "Q_extraSD_2_Acoustic_Survey")]
    public void The_psv_agrees_with_the_key_posteriors(string name, string heading)
    {
        double[] binary = Column(Real("ss3_hake2015/ss3_first150.psv"), name);
        double[] printed = Column(Real("ss3_hake2015/keyposteriors.csv"), heading);
        for (int row = 0; row < 149; row++)
            Near.Relative(printed[row], binary[row + 1], 5e-6, name);
    }

    [Fact]
    public void Stan_chains_lose_their_warm_up_and_name_their_arrays()
    {
        Draws draws = Draws.Read(
            Source(
                "[a.csv, b.csv]",
                ("a.csv", Bytes(Stan)),
                ("b.csv", Bytes(Stan.Replace("-2,2", "# Adaptation terminated\n-2,3", StringComparison.Ordinal)))
            )
        );
        Assert.Equal([1, 2, 3], Column(draws, "k"));
        Assert.Equal([5, 6, 6], Column(draws, "n[2,1]"));
    }

    [Fact]
    public void Coda_chains_are_found_beside_their_index()
    {
        Draws draws = Draws.Read(
            Source(
                "{file: codaIndex.txt, burn_in: 1}",
                ("codaIndex.txt", Bytes(CodaIndex)),
                ("coda1.txt", Bytes(CodaChain)),
                ("coda2.txt", Bytes("11 0\n12 3.5\n11 0\n12 9\n"))
            )
        );
        Assert.Equal([2.5, 3.5], Column(draws, "k"));
        Assert.Equal([8, 9], Column(draws, "n[1,2]"));
    }

    [Theory]
    [InlineData("CODAindex.txt", "11 1.5\n12 2.5\n11 7\n", "has 3 lines, and its index describes 4")]
    [InlineData("CODAindex.txt", "11 1.5\n12 2.5\n12 7\n13 8\n", "different iterations")]
    [InlineData("CODAchain1.txt", CodaChain, "name its index file")]
    [InlineData("{file: CODAindex.txt, burn_in: 2}", CodaChain, "no draws are left")]
    [InlineData("[CODAindex.txt, CODAindex.txt]", CodaChain, "named twice")]
    [InlineData("[CODAindex.txt, s.csv]", CodaChain, "chains of one fit")]
    public void Chains_that_do_not_belong_together_are_refused(string source, string chain, string message) =>
        Refused(message, () =>
            Draws.Read(
                Source(source, ("CODAindex.txt", Bytes(CodaIndex)), ("CODAchain1.txt", Bytes(chain)), ("s.csv", Bytes(Stan)))
            )
        );

    [Fact]
    public void A_psv_is_named_by_its_first_draw_or_by_a_list_and_never_by_a_guess()
    {
        static Draws Admb(string options, byte[] psv, string par = Par) =>
            Draws.Read(Source($"{{file: m.psv, {options}}}", ("m.psv", psv), ("m.par", Bytes(par))));
        Assert.Equal(["k", "devs[1]", "devs[2]"], Admb("", Psv(1.5, 0.25, -0.25, 2, 3, 4)).Names);
        Refused("under 'estimated'", () => Admb("", Psv(2, 3, 4)));
        Refused("under 'estimated'", () => Admb("", Psv(1.5, 0.25, -0.25), Par.Replace("5.0", "1.5", StringComparison.Ordinal)));
        Assert.Equal([4], Column(Admb("estimated: [devs, k]", Psv(2, 3, 4)), "devs[2]"));
        Refused("not a whole ADMB", () => Admb("", Psv(2, 3, 4, 5)));
    }

    [Fact]
    public void The_column_map_transforms_and_then_scales()
    {
        Draws draws = Draws.Read(Source("d.csv", ("d.csv", Bytes("\"\",\"logK\",\"n.2.1.\"\n\"1\",0,4\n\"2\",-1,16\n"))));
        Assert.Equal(
            [1000, 1000 * Math.Exp(-1)],
            draws.Column(Yaml.Parse("{column: logk, transform: exp, scale: 1000}"), Interval.Positive)
        );
        Assert.Equal([2, 4], draws.Column(Yaml.Parse("{column: n, transform: sqrt}"), Interval.Positive, "[2,1]"));
        Refused("d.csv:3: logK: expected a number of at least 0, found -1", () =>
            draws.Column(Yaml.Parse("logK"), Interval.NonNegative)
        );
        Refused("turns 0 into -Infinity", () => draws.Column(Yaml.Parse("{column: logK, transform: log}"), Interval.Any));
    }

    private static Draws Real(string path) => Draws.Read(Repository.Shared($"data/posterior/{path}"), new InputFiles());

    private static double[] Column(Draws draws, string name) => draws.Column(name, Interval.Any, new Location(draws.File));
}
