using Fairdice.Host.Tests.Fuzzing;
using Fairdice.Testing;
using SharpFuzz;

namespace Fairdice.Fuzz;

/// <summary>What AFL++ runs: a copy of this program, in which the parsers report each branch that they take.</summary>
internal static class Harness
{
    public const string Flag = "--harness";

    // A parser made of Pidgin's combinators takes its branches inside Pidgin.
    private static readonly string[] Traced =
    [
        "Fairdice.Protocol",
        "Fairdice.Engine",
        "Fairdice.ClientLib",
        "fairdice",
        "Pidgin",
    ];

    public static string Artifacts { get; } = Repository.PathOf("artifacts/fuzz");

    /// <summary>Makes the copy, and gives its path.</summary>
    public static string Prepare()
    {
        var copy = Directory.CreateDirectory(Path.Combine(Artifacts, "harness"));
        foreach (string file in Directory.GetFiles(AppContext.BaseDirectory, "*", SearchOption.AllDirectories))
        {
            // A target that runs a server needs SQLite's native library, which is in a folder.
            string target = Path.Combine(copy.FullName, Path.GetRelativePath(AppContext.BaseDirectory, file));
            Directory.CreateDirectory(Path.GetDirectoryName(target)!);
            File.Copy(file, target, overwrite: true);
        }

        foreach (string assembly in Traced)
        {
            Fuzzer.Instrument(Path.Combine(copy.FullName, $"{assembly}.dll"), _ => true, Options.Value);
        }

        return Path.Combine(copy.FullName, Path.GetFileName(typeof(Harness).Assembly.Location));
    }

    /// <summary>
    /// Takes inputs in a child process, so that a hang or an overflowed stack is a finding and not the end.
    /// </summary>
    public static void Serve(string name)
    {
        // Traced code crashes until SharpFuzz has the map to trace into, and making a target runs some.
        var target = new Lazy<FuzzTarget>(() => FuzzTarget.Create(name));
        Fuzzer.OutOfProcess.Run(
            (Stream stream) =>
            {
                using var input = new MemoryStream();
                stream.CopyTo(input);
                target.Value.Run(input.ToArray());
            }
        );
    }
}
