namespace Fairdice.Engine.Story.Evaluation;

/// <summary>
/// Counts a story's work, so that a runaway grammar ends in an error at the same place in every replay.
/// </summary>
internal sealed class Budget
{
    public Meter Nodes { get; } = new("nodes", StoryLimits.Nodes);

    public Meter Steps { get; } = new("steps", StoryLimits.Steps);

    public Meter Characters { get; } = new("characters of text", StoryLimits.Characters);

    public void BeginMove()
    {
        Nodes.BeginMove();
        Steps.BeginMove();
        Characters.BeginMove();
    }

    internal sealed class Meter(string unit, (int Move, int Story) most)
    {
        private long _beforeMove;

        public long Spent { get; private set; }

        public void BeginMove() => _beforeMove = Spent;

        public void Spend(int amount = 1)
        {
            Spent += amount;
            if (Spent > most.Story)
            {
                throw new RunawayException($"the story has over {most.Story} {unit}");
            }

            if (Spent - _beforeMove > most.Move)
            {
                throw new RunawayException($"one move takes over {most.Move} {unit}");
            }
        }
    }
}

/// <summary>A story has passed one of its <see cref="StoryLimits"/>, and cannot go on.</summary>
internal sealed class RunawayException(string message) : Exception(message);
