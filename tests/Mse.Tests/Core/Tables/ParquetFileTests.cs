using CsCheck;
using DuckDB.NET.Data;

namespace Mse.Tests;

public sealed class ParquetFileTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(9)]
    [InlineData(129)]
    [InlineData(3000)]
    [InlineData(9_001)]
    public void What_we_write_reads_back_bit_for_bit_here_and_in_DuckDB(int rows)
    {
        Frame frame = Awkward(rows);
        using var scratch = new Scratch();
        byte[] bytes = ParquetFile.Write(frame);
        Assert.Equal(bytes, ParquetFile.Write(frame));
        File.WriteAllBytes(scratch["ours.parquet"], bytes);

        Frame ours = ParquetFile.Read(bytes);
        List<object[]> theirs = Query($"SELECT * FROM '{scratch["ours.parquet"]}'");
        Assert.Equal(frame.Columns.Keys, ours.Columns.Keys);
        foreach ((int place, (string name, Array column)) in frame.Columns.Index())
        {
            Assert.Equal(column.Cast<object?>().Select(Exact), ours.Columns[name].Cast<object?>().Select(Exact));
            Assert.Equal(
                column.Cast<object?>().Select(value => value is double.NaN ? null : Exact(value)),
                theirs.Select(row => Exact(row[place]))
            );
        }
    }

    [Theory]
    [InlineData("snappy", "v1", 12)]
    [InlineData("zstd", "v1", 6)]
    [InlineData("gzip", "v2", 30)]
    public void DuckDBs_types_nulls_and_row_groups_are_read(string compression, string version, int digits)
    {
        const int Rows = 5000;
        using var scratch = new Scratch();
        Query(
            Invariant(
                $"""
                COPY (SELECT CASE WHEN i % 7 > 0 THEN i / 3 END AS d, (i / 4)::FLOAT AS f, (i % 5)::INTEGER AS n, i * 10000000000 AS l, (i % 9)::SMALLINT AS s,
                    (i / 4)::DECIMAL({digits}, 2) AS m, CASE WHEN i % 3 > 0 THEN 'é' || (i % 4) END AS t,
                        NULL::DOUBLE AS empty, [1, 2] AS list FROM range({Rows}) r(i))
                TO '{scratch["theirs.parquet"]}' (COMPRESSION {compression}, ROW_GROUP_SIZE 2048, PARQUET_VERSION {version})
                """
            )
        );
        var table = new ParquetTable(File.ReadAllBytes(scratch["theirs.parquet"]), "theirs.parquet");
        IEnumerable<int> rows = Enumerable.Range(0, Rows);
        Assert.Equal(["d", "f", "n", "l", "s", "m", "empty"], table.Names.Where(name => table.OtherContent(name) is null));
        Assert.Equal(rows.Select(row => row % 7 > 0 ? row / 3.0 : double.NaN), table.Numbers("d"));
        Assert.Equal(rows.Select(row => row / 4.0), table.Numbers("f"));
        Assert.Equal(rows.Select(row => row % 5.0), table.Numbers("n"));
        Assert.Equal(rows.Select(row => row * 1e10), table.Numbers("l"));
        Assert.Equal(rows.Select(row => row % 9.0), table.Numbers("s"));
        Assert.Equal(rows.Select(row => row / 4.0), table.Numbers("m"));
        Assert.All(table.Numbers("empty"), value => Assert.True(double.IsNaN(value)));
    }

    [Theory]
    [InlineData("TINYINT", "-128")]
    [InlineData("UTINYINT", "255")]
    [InlineData("SMALLINT", "-32768")]
    [InlineData("USMALLINT", "65535")]
    [InlineData("INTEGER", "-2147483648")]
    [InlineData("UINTEGER", "4294967295")]
    [InlineData("BIGINT", "-9000000000000000000")]
    [InlineData("UBIGINT", "18000000000000000000")]
    [InlineData("HUGEINT", "1e30")]
    [InlineData("FLOAT", "-0.375")]
    [InlineData("DECIMAL(4, 2)", "-12.25")]
    [InlineData("DECIMAL(12, 3)", "-123456789.125")]
    [InlineData("DECIMAL(38, 30)", "-1234567.25")]
    [InlineData("DECIMAL(38, 0)", "1e35")]
    public void Every_type_of_number_is_read_at_its_extreme(string type, string value)
    {
        var table = new ParquetTable(
            Written($"SELECT x::{type} AS x FROM (VALUES ('{value}'), (NULL), ('4')) rows(x)"),
            "theirs.parquet"
        );
        double[] read = table.Numbers("x");
        Near.Relative(double.Parse(value, System.Globalization.CultureInfo.InvariantCulture), read[0], 1e-15);
        Assert.Equal(double.NaN, read[1]);
        Near.Relative(4, read[2], 1e-15);
    }

    [Theory]
    [InlineData("'4'", "text")]
    [InlineData("true", "true or false")]
    [InlineData("DATE '2020-01-01'", "dates")]
    [InlineData("TIME '10:00:00'", "dates")]
    [InlineData("[4, 5]", "lists")]
    [InlineData("{'a': 4}", "lists")]
    public void A_column_that_is_not_numbers_is_named_when_it_is_used(string value, string content)
    {
        Draws draws = Draws.Read(
            TableSamples.Source("draws: d.parquet", ("d.parquet", Written($"SELECT 0.5::DOUBLE AS r, {value} AS shape")))["draws"]
        );
        Assert.Equal([0.5], draws.Column("r", Interval.Any, default));
        TableSamples.Refused($"shape: this column holds {content}", () => draws.Column("shape", Interval.Any, default));
    }

    [Fact]
    public void Columns_have_Snappy_and_true_statistics_so_that_a_filter_loses_no_row()
    {
        using var scratch = new Scratch();
        string path = scratch["ours.parquet"];
        Frame frame = new Frame(4)
            .Add<int>("year", [2030, 2027, 2031, 2028])
            .Add<double>("ssb", [2.5, double.NaN, -1, 7])
            .Add<string?>("procedure", ["steady", "Zèle", null, "élan"]);
        File.WriteAllBytes(path, ParquetFile.Write(frame));
        List<object[]> columns = Query($"SELECT compression, stats_min_value, stats_max_value FROM parquet_metadata('{path}')");
        Assert.Equal(
            [
                ["SNAPPY", "2027", "2031"],
                ["SNAPPY", "-1.0", "7.0"],
                ["SNAPPY", "Zèle", "élan"],
            ],
            columns
        );
        Assert.All(["steady", "Zèle", "élan"], name =>
            Assert.Single(Query($"SELECT year FROM '{path}' WHERE procedure = '{name}'"))
        );
    }

    [Fact]
    public void Only_the_wanted_columns_are_read()
    {
        byte[] bytes = ParquetFile.Write(Awkward(10));
        Assert.Equal(["gaps"], ParquetFile.Read(bytes, name => name == "gaps").Columns.Keys);
    }

    [Fact]
    public void Runs_of_any_length_and_integers_of_any_width_read_back() =>
        Gen.Select(Gen.Int[1, 17], Gen.Int[0, 10], Gen.Int[0, 700])
            .SampleSeeded(150, shape =>
            {
                (int width, int runBits, int extra) = shape;
                var random = new Random(extra);
                var integers = new int[extra + (extra % 10 == 0 ? 2 << width : 0)];
                for (int row = 0; row < integers.Length; row++)
                    integers[row] = row > 0 && random.Next(1 << runBits) > 0 ? integers[row - 1] : random.Next(1 << width) - 5;
                double[] numbers = Array.ConvertAll(integers, value => value % 2 == 0 ? double.NaN : value);
                string?[] texts = Array.ConvertAll(integers, value => value % 3 == 0 ? null : Invariant($"{value % 300}"));
                byte[] bytes = ParquetFile.Write(new Frame(integers.Length).Add("i", integers).Add("d", numbers).Add("t", texts));
                Frame read = ParquetFile.Read(bytes);
                Assert.Equal(integers, read.Integers("i"));
                Assert.Equal(numbers, read.Doubles("d"));
                Assert.Equal(texts, read.Texts("t"));
            });

    [Fact]
    public void A_cut_file_is_an_input_error()
    {
        byte[] bytes = ParquetFile.Write(Awkward(10));
        Assert.All([0, 4, 100, bytes.Length - 1], length =>
            Assert.StartsWith(
                "cut.parquet:",
                Assert.Throws<InputException>(() => new ParquetTable(bytes[..length], "cut.parquet")).Message,
                StringComparison.Ordinal
            )
        );
    }

    private static byte[] Written(string select)
    {
        using var scratch = new Scratch();
        Query($"COPY ({select}) TO '{scratch["theirs.parquet"]}'");
        return File.ReadAllBytes(scratch["theirs.parquet"]);
    }

    private static Frame Awkward(int rows)
    {
        var random = new Random(rows);
        T[] Column<T>(Func<T> next) => [.. Enumerable.Range(0, rows).Select(_ => next())];
        T[] Among<T>(params T[] choices) => Column(() => choices[random.Next(choices.Length)]);
        return new Frame(rows)
            .Add("dense", Column(random.NextDouble))
            .Add("gaps", Among(double.NaN, 0, -0.0, double.Epsilon, double.MaxValue, double.NegativeInfinity))
            .Add("absent", Among(double.NaN))
            .Add("small", Column(() => random.Next(121)))
            .Add("constant", Among(7))
            .Add("negative", Among(-3, -2, 300))
            .Add("rising", [.. Enumerable.Range(0, rows).Select(row => row / 2)])
            .Add("years", [.. Enumerable.Range(0, rows).Select(row => 2019 + row / 200)])
            .Add("late", [.. Enumerable.Range(0, rows).Select(row => row < rows / 2 || row == rows - 1 ? double.NaN : row)])
            .Add(
                "phases",
                [.. Enumerable.Range(0, rows).Select(row => row / 300 % 3 == 1 ? null : Invariant($"phase {row / 100}"))]
            )
            .Add("wide", Column(() => random.Next(int.MinValue, int.MaxValue)))
            .Add("extreme", Among(int.MinValue, 0, int.MaxValue))
            .Add("q[cpue.dk]", Among<string?>(null, "", "target", "Grønland <b>"))
            .Add("same", Among<string?>("base"))
            .Add("unique", Column<string?>(() => Invariant($"{random.Next()}")))
            .Add("blank", Among([(string?)null]));
    }

    private static object? Exact(object? value) =>
        value switch
        {
            DBNull => null,
            double.NaN => "NaN",
            double number => BitConverter.DoubleToInt64Bits(number),
            _ => value,
        };

    private static List<object[]> Query(string sql)
    {
        using var connection = new DuckDBConnection("DataSource=:memory:");
        connection.Open();
        using DuckDBCommand command = connection.CreateCommand();
        command.CommandText = sql;
        using DuckDBDataReader reader = command.ExecuteReader();
        List<object[]> rows = [];
        while (reader.Read())
            rows.Add([.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetValue)]);
        return rows;
    }
}
