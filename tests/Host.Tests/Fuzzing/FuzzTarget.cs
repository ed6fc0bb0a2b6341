namespace Fairdice.Host.Tests.Fuzzing;

/// <summary>A parser to fuzz. <see cref="FuzzTests"/> finds every class that derives from this.</summary>
internal abstract class FuzzTarget
{
    /// <summary>Valid inputs that between them use every form. Mutations start from these.</summary>
    public abstract IEnumerable<byte[]> Seeds { get; }

    /// <summary>Feeds one input to the parser, and asserts what must hold for any input. An exception is a finding.</summary>
    public abstract void Run(byte[] input);

    protected static IEnumerable<byte[]> Utf8(params string[] texts) =>
        texts.Select(System.Text.Encoding.UTF8.GetBytes);
}
