using System.ComponentModel;
using Fairdice.Fuzz;
using Fairdice.Host.Tests.Fuzzing;

if (args is [Harness.Flag, var fuzzed])
{
    Harness.Serve(fuzzed);
    return 0;
}

if (args is ["replay", var replayed, var file] && FuzzTarget.AllNames.Contains(replayed) && File.Exists(file))
{
    string? fault = Campaign.Replay(replayed, file);
    Console.WriteLine(fault ?? "No fault.");
    return fault is null ? 0 : 1;
}

int seconds = 0;
bool hasTime = args.Length > 0 && int.TryParse(args[0], out seconds) && seconds > 0;
if (!hasTime || args[1..].Except(FuzzTarget.AllNames).Any())
{
    Console.Error.WriteLine("Usage: SECONDS [TARGET ...]    fuzz each target, by default all, for that long");
    Console.Error.WriteLine("       replay TARGET FILE      run one input again");
    Console.Error.WriteLine($"Targets: {string.Join(' ', FuzzTarget.AllNames)}");
    return 2;
}

try
{
    string harness = Harness.Prepare();
    var targets = args.Length > 1 ? args[1..] : FuzzTarget.AllNames;
    int findings = targets.Sum(target => new Campaign(target).Run(harness, seconds));
    return findings == 0 ? 0 : 1;
}
catch (Win32Exception)
{
    Console.Error.WriteLine("This needs afl-fuzz on the PATH; on Debian it is in the package afl++.");
    return 2;
}
catch (InvalidOperationException failure)
{
    Console.Error.WriteLine(failure.Message);
    return 2;
}
