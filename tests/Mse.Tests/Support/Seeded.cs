using CsCheck;

namespace Mse.Tests;

internal static class Seeded
{
    /// <summary>Checks a property on the same generated cases in every run. CsCheck's own seed fixes only the first.</summary>
    public static void SampleSeeded<T>(this Gen<T> generator, int cases, Action<T> check)
    {
        var random = new PCG(1, 20190101);
        for (int index = 0; index < cases; index++)
            check(generator.Generate(random, null, out _));
    }
}
