using Mse.Operating;
using Mse.Population;

namespace Mse.Tests;

public sealed class PredationIndexTests
{
    private const string Biomass = "year,cod,hake\n2001,10,20\n2002,20,20\n2003,30,10\n2004,40,10\n";

    // Hake's known years lie on 0.5 x cod + 5%, which puts its gap at 20%.
    private const string Diet = "year,cod,hake,recruits\n2001,10,10,1\n2002,20,15,2\n2003,30,,8\n2004,40,25,4\n";

    [Fact]
    public void Mean_diet_matches_the_worked_example()
    {
        PredationIndex index = Read("base_years: {from: 2001, to: 2002}", "predator,frequency\nHake,10\nCod,25\n");
        Assert.Equal([4.5, 7, 8.5, 11], index.Values);
        Near.Relative(11 / 5.75, index.Multiplier(2004), 1e-14);
        Near.Relative((2 / 4.5 + 2 / 7.0 + 1 / 8.5 + 1 / 11.0) / 4, index.Share(index.Predators[1]), 1e-14);
    }

    [Fact]
    public void Mean_diet_averages_the_known_years() => Near.Relative(10 * 0.25 + 20 * 0.5 / 3, Read("").Values[0], 1e-14);

    [Fact]
    public void Yearly_diet_matches_the_worked_example()
    {
        PredationIndex index = Read("form: yearly_diet");
        Assert.Equal([3, 7, 11, 18.5], index.Values.Select(value => Math.Round(value, 10)));
        Near.Relative(3 / 9.875, index.Multiplier(2001), 1e-12);
        Assert.Equal("1 filled from complete_predators (R² 1)", index.Describe().Tables[0].Rows[1][2]);
    }

    [Fact]
    public void A_gap_can_be_filled_from_a_covariate() =>
        Near.Relative(30 * 0.3 + 10 * 0.45, Read("form: yearly_diet, fill: {hake: recruits}").Values[2], 1e-12);

    [Theory]
    [InlineData("form: yearly_diet", "year,cod,hake\n2001,10,10\n2002,20,\n2003,30,\n2004,40,25\n", "cannot be filled")]
    [InlineData("", "predator,frequency\ncod,25\n", "no diet for 'hake'")]
    [InlineData("base_years: {from: 1999}", Diet, "from 2001 to 2004")]
    [InlineData("form: yearly_diet", "year,cod,hake\n2001,10,10\n2001,20,3\n", "comes twice")]
    public void Bad_input_is_named(string keys, string diet, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Read(keys, diet)).Message, StringComparison.Ordinal);

    [Fact]
    public void A_projection_takes_stated_years_in_turn_or_resamples_them()
    {
        const string Index = "index: {first_year: 2001, values: [1, 2, 3, 2]}\n";
        var draw = new Draw(1, 0, -1);
        Assert.Equal([1.5, 0.5, 1.5], new PredationFuture(Yaml.Parse(Index + "years: [2003, 2001]")).Multipliers(draw, 2020, 3));
        double[] resampled = new PredationFuture(Yaml.Parse(Index + "resample: {from: 2002, to: 2003}")).Multipliers(
            draw,
            2020,
            1000
        );
        Assert.Equal([1, 1.5], resampled.Distinct().Order());
        Assert.InRange(resampled.Average(), 1.22, 1.28);
    }

    private static PredationIndex Read(string keys, string diet = Diet)
    {
        Node block = Yaml.Parse($"{{biomass: biomass.csv, diet: diet.csv, diet_unit: percent, {keys}}}");
        block.Context.Files.Add("biomass.csv", System.Text.Encoding.UTF8.GetBytes(Biomass));
        block.Context.Files.Add("diet.csv", System.Text.Encoding.UTF8.GetBytes(diet));
        return block.ReadAll(PredationReader.Read);
    }
}
