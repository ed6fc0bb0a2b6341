using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Fairdice.Engine.Fairness;
using Fairdice.Protocol.Parsing;

namespace Fairdice.Bench.Speed;

internal sealed class Micro : Measurement
{
    public override string Name => "micro";

    public override string Summary => "BenchmarkDotNet cases for the parser and for a draw";

    public override Task<bool> RunAsync(string[] arguments) =>
        Task.FromResult(
            !BenchmarkRunner
                .Run<MicroCases>(
                    DefaultConfig.Instance.AddJob(Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance)),
                    arguments
                )
                .HasCriticalValidationErrors
        );
}

/// <summary>The steps that every roll takes.</summary>
[MemoryDiagnoser]
public class MicroCases
{
    private readonly string _reveal = $"G t1 | P usertext reveal {new string('A', 250)}";
    private readonly string _share = $"G t1 | P share 17 {new string('A', 64)} {new string('B', 64)}";
    private readonly string _seed = new('s', SharedText.Length);
    private readonly string[] _usertexts = [new('A', 64), new('B', 64), new('C', 64)];

    /// <summary>A 275-byte line.</summary>
    [Benchmark]
    public object? ParseReveal() => RequestParser.Parse(_reveal, out _).Value;

    /// <summary>The commonest line.</summary>
    [Benchmark]
    public object? ParseShare() => RequestParser.Parse(_share, out _).Value;

    /// <summary>Three seats' digests, the key and one d6.</summary>
    [Benchmark]
    public int Draw() =>
        _usertexts.Sum(usertext => HashKind.Sha256.Digest(_seed, usertext).Length)
        + new DrawRandom(DrawRandom.KeyOf(_seed, 17, "1 d6", _usertexts)).Below(6);
}
