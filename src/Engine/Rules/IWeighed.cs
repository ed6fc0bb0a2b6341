namespace Fairdice.Engine.Rules;

/// <summary>Rules, or a phase, that can grow large in memory, and so tell the server how large they are.</summary>
internal interface IWeighed
{
    /// <summary>About how many bytes it holds.</summary>
    long Weight { get; }
}
