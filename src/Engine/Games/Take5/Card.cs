namespace Fairdice.Engine.Take5;

/// <summary>A Take 5 card.</summary>
/// <param name="Face">Its number, from 1.</param>
/// <param name="Bulls">What it adds to the score of whoever takes it.</param>
public readonly record struct Card(int Face, int Bulls);
