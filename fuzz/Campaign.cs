using System.Diagnostics;
using System.Text;
using System.Text.RegularExpressions;
using Fairdice.Host.Tests.Fuzzing;

namespace Fairdice.Fuzz;

/// <summary>
/// One target's run under AFL++. It starts from the target's seeds, and from all that earlier runs kept.
/// </summary>
internal sealed partial class Campaign(string name)
{
    // Above what a cold process needs for its first input, which it also compiles for.
    private const int HangMilliseconds = 10_000;

    // Twice a protocol line. Longer inputs mostly cost time, and the quick run tries those.
    private const int MostBytes = 8192;

    private readonly string _folder = Path.Combine(Harness.Artifacts, name);

    private string Corpus => Path.Combine(_folder, "corpus");

    private string Words => Path.Combine(_folder, "words");

    private string Output => Path.Combine(_folder, "last-run");

    /// <summary>Null if the input does no harm.</summary>
    public static string? Replay(string name, string file)
    {
        var target = FuzzTarget.Create(name);
        using var cleanUp = target as IDisposable;
        return FaultOf(target, file)?.ToString();
    }

    /// <summary>Prints what it did, and gives the number of findings.</summary>
    /// <exception cref="InvalidOperationException">AFL++ gave up.</exception>
    public int Run(string harness, int seconds)
    {
        if (Prepare() is [_, ..] failing)
        {
            return Report("inputs that it starts from fail", failing);
        }

        var scratch = Directory.CreateTempSubdirectory("fairdice-fuzz-");
        try
        {
            RunAfl(harness, seconds, scratch.FullName);
        }
        finally
        {
            scratch.Delete(recursive: true);
        }

        Keep("queue", Corpus);
        var findings = Keep("crashes", Path.Combine(_folder, "crashes"));
        findings.AddRange(Keep("hangs", Path.Combine(_folder, "hangs")));

        var stats = File.ReadLines(Path.Combine(Output, "default", "fuzzer_stats"))
            .Select(line => line.Split(':', 2, StringSplitOptions.TrimEntries))
            .ToDictionary(pair => pair[0], pair => pair[1]);
        return Report($"{stats["execs_done"]} inputs, {stats["edges_found"]} edges", findings);
    }

    [GeneratedRegex("[A-Za-z_]{2,24}")]
    private static partial Regex Word();

    /// <summary>Files are named for their contents, so that none is kept twice.</summary>
    private static string Save(string folder, byte[] input)
    {
        string hash = Convert.ToHexStringLower(System.Security.Cryptography.SHA256.HashData(input), 0, 8);
        string path = Path.Combine(Directory.CreateDirectory(folder).FullName, hash);
        File.WriteAllBytes(path, input);
        return path;
    }

    private static Exception? FaultOf(FuzzTarget target, string file) =>
        Xunit.Record.Exception(() => target.Run(File.ReadAllBytes(file)));

    private int Report(string summary, List<string> findings)
    {
        Console.WriteLine($"{name}: {summary}, {findings.Count} findings");
        findings.ForEach(file => Console.WriteLine($"  replay {name} {file}"));
        return findings.Count;
    }

    /// <summary>
    /// Writes what AFL++ starts from, and gives the inputs that fail already, which it would only skip.
    /// </summary>
    private List<string> Prepare()
    {
        var target = FuzzTarget.Create(name);
        using var cleanUp = target as IDisposable;
        var seeds = target.Seeds.ToList();
        seeds.ForEach(seed => Save(Corpus, seed));

        // Coverage gives no hint towards a keyword, which is compared whole. So the seeds' words are offered as they
        // are.
        var words = seeds.SelectMany(seed => Word().Matches(Encoding.UTF8.GetString(seed))).Select(word => word.Value);
        File.WriteAllLines(Words, words.Append("2147483648").Distinct().Select(word => $"\"{word}\""));
        if (Directory.Exists(Output))
        {
            Directory.Delete(Output, recursive: true);
        }

        return [.. Directory.GetFiles(Corpus).Where(file => FaultOf(target, file) is not null)];
    }

    private void RunAfl(string harness, int seconds, string scratch)
    {
        string[] limits = ["-V", $"{seconds}", "-t", $"{HangMilliseconds}", "-G", $"{MostBytes}", "-m", "none"];
        string[] program = ["dotnet", harness, Harness.Flag, name];
        var start = new ProcessStartInfo(
            "afl-fuzz",
            ["-i", Corpus, "-o", Output, "-x", Words, .. limits, "--", .. program]
        )
        {
            RedirectStandardOutput = true,
            Environment =
            {
                // It is the assemblies that are traced, not dotnet itself, and SharpFuzz's map has this size.
                ["AFL_SKIP_BIN_CHECK"] = "1",
                ["AFL_MAP_SIZE"] = "65536",

                // SharpFuzz reports crashes itself, so the machine needs no tuning.
                ["AFL_I_DONT_CARE_ABOUT_MISSING_CRASHES"] = "1",
                ["AFL_SKIP_CPUFREQ"] = "1",
                ["AFL_NO_AFFINITY"] = "1",
                ["AFL_NO_UI"] = "1",

                // The harness is killed, and cannot clear away its own files.
                ["TMPDIR"] = scratch,
            },
        };
        using var afl = Process.Start(start)!;
        string said = afl.StandardOutput.ReadToEnd();
        afl.WaitForExit();
        if (afl.ExitCode != 0)
        {
            throw new InvalidOperationException(
                $"afl-fuzz gave up on {name}:\n{string.Join('\n', said.Split('\n').TakeLast(20))}"
            );
        }
    }

    private List<string> Keep(string kind, string folder) =>
        [
            .. Directory
                .GetFiles(Path.Combine(Output, "default", kind), "id*")
                .Select(file => Save(folder, File.ReadAllBytes(file))),
        ];
}
