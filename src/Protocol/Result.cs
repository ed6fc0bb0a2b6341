using System.Diagnostics.CodeAnalysis;

namespace Fairdice.Protocol;

/// <summary>A value, or the refusal that stands in its place.</summary>
internal readonly record struct Result<T>(T? Value, Refusal? Refusal)
    where T : notnull
{
    [MemberNotNullWhen(true, nameof(Value))]
    [MemberNotNullWhen(false, nameof(Refusal))]
    public bool Ok => Refusal is null;

    public static implicit operator Result<T>(T value) => new(value, null);

    public static implicit operator Result<T>(Refusal refusal) => new(default, refusal);
}
