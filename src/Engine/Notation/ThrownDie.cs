using Fairdice.Protocol;

namespace Fairdice.Engine.Notation;

/// <summary>One die on the table, and what has happened to it.</summary>
internal sealed class ThrownDie(long value)
{
    private string _story = Decimals.Write(value);

    public long Value { get; private set; } = value;

    /// <summary>What it adds to the total.</summary>
    public long Worth { get; private set; }

    public void Explode() => _story += "!";

    public void Compound(int face)
    {
        Value += face;
        _story += $"+{Decimals.Write(face)}";
    }

    public void Reroll(int face)
    {
        Value = face;
        _story += $"->{Decimals.Write(face)}";
    }

    public void Drop() => _story = $"({_story})";

    public void Keep(Formula.Pool pool)
    {
        Worth = pool.Worth(Value);
        if (pool.At(Stage.Success) is not null && Worth != 0)
        {
            _story += Worth > 0 ? "*" : "f";
        }
    }

    public override string ToString() => _story;
}
