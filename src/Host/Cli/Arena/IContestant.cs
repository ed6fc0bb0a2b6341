namespace Fairdice.Host.Cli.Arena;

/// <summary>An entrant at work on one game. Disposing it stops it.</summary>
internal interface IContestant : IAsyncDisposable
{
    /// <summary>Completes when it stops, with words for how, such as <c>exited with code 1</c>.</summary>
    Task<string> Stopped { get; }

    /// <summary>The last line that it wrote as an error, if any. Complete once it is disposed.</summary>
    string? LastError { get; }
}
