using CsCheck;

namespace Fairdice.Testing;

/// <summary>CsCheck's own seed fixes only the first case, so this walks one seeded stream instead.</summary>
internal static class Seeded
{
    public static void Check<T>(this Gen<T> generator, Action<T> assert, int cases = 500)
    {
        var random = new PCG(1, 20260102);
        for (int index = 0; index < cases; index++)
        {
            assert(generator.Generate(random, null, out _));
        }
    }
}
