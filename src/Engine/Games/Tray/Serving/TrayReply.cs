using Fairdice.Protocol;

namespace Fairdice.Engine.Tray.Serving;

/// <summary>What came of a command, beside the lines that the tray told its table.</summary>
/// <param name="Changed">Whether the tray is now different.</param>
/// <param name="Refusal">For the sender alone. A refused command changes nothing.</param>
/// <param name="Answers">For the sender alone.</param>
internal readonly record struct TrayReply(bool Changed, Refusal? Refusal = null, TableEvent[]? Answers = null)
{
    public static TrayReply Done => new(Changed: true);

    public static TrayReply Nothing => default;

    public static implicit operator TrayReply(Refusal refusal) => new(Changed: false, refusal);

    public static TrayReply Answer(params IEnumerable<TableEvent> answers) =>
        new(Changed: false, Answers: [.. answers]);
}
