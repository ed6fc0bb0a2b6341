using Fairdice.Protocol;

namespace Fairdice.Engine.Tables;

/// <summary>What came of one input, beside the lines that it added to the table's history.</summary>
/// <param name="Changed">Whether the input belongs in the journal.</param>
/// <param name="Refusal">For the sender alone.</param>
/// <param name="Answers">For the sender alone, and never replayed.</param>
internal readonly record struct TableReply(
    bool Changed,
    Refusal? Refusal = null,
    IEnumerable<TableEvent>? Answers = null
)
{
    public static TableReply Done => new(Changed: true);

    public static TableReply Nothing => default;

    /// <summary>No refusal means that the command took effect.</summary>
    public static implicit operator TableReply(Refusal? refusal) => new(refusal is null, refusal);

    public static TableReply Answer(params IEnumerable<TableEvent> answers) => new(Changed: false, Answers: answers);
}
