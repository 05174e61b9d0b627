namespace Mse.Population;

/// <summary>Arithmetic cell by cell, for setting a stock up.</summary>
internal static class Rows
{
    public static double[] Times(this double[] row, double[] factors)
    {
        double[] products = new double[row.Length];
        for (int cell = 0; cell < row.Length; cell++)
            products[cell] = row[cell] * factors[cell];
        return products;
    }

    public static double[] Times(this double[] row, double factor)
    {
        double[] products = new double[row.Length];
        for (int cell = 0; cell < row.Length; cell++)
            products[cell] = row[cell] * factor;
        return products;
    }

    /// <summary>1 where the divisor is 0.</summary>
    public static double[] Over(this double[] row, double[] divisors) =>
        [.. row.Select((value, cell) => divisors[cell] > 0 ? value / divisors[cell] : 1)];

    public static double[] Mean(IEnumerable<double[]> rows)
    {
        double[][] all = [.. rows];
        return [.. all[0].Select((_, cell) => all.Average(row => row[cell]))];
    }
}
