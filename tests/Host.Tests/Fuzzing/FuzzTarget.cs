namespace Fairdice.Host.Tests.Fuzzing;

/// <summary>A parser to fuzz. Both <see cref="FuzzTests"/> and fuzz/ run every class that derives from this.</summary>
internal abstract class FuzzTarget
{
    public static IEnumerable<string> AllNames => Types.Select(type => type.Name);

    /// <summary>Valid inputs that between them use every form. Mutations start from these.</summary>
    public abstract IEnumerable<byte[]> Seeds { get; }

    private static IEnumerable<Type> Types =>
        typeof(FuzzTarget).Assembly.GetTypes().Where(type => type.IsSubclassOf(typeof(FuzzTarget)) && !type.IsAbstract);

    public static FuzzTarget Create(string name) =>
        (FuzzTarget)Activator.CreateInstance(Types.Single(type => type.Name == name))!;

    /// <summary>
    /// Feeds one input to the parser, and asserts what must hold for any input. An exception is a finding.
    /// </summary>
    public abstract void Run(byte[] input);

    /// <summary>The lines that a door would pass on.</summary>
    protected static IEnumerable<string> Lines(byte[] input) =>
        TelnetTarget.Frame([.. input, (byte)'\n'], int.MaxValue).Select(line => line.Value).OfType<string>();

    protected static IEnumerable<byte[]> Utf8(params string[] texts) =>
        texts.Select(System.Text.Encoding.UTF8.GetBytes);
}
