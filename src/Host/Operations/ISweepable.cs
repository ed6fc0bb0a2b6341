namespace Fairdice.Host.Operations;

/// <summary>Something that drops what has run out, each time that housekeeping comes round.</summary>
internal interface ISweepable
{
    void Sweep();
}
