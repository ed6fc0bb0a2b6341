namespace Fairdice.Protocol.Bayeux;

/// <summary>The <c>error</c> of a reply: <c>CODE:SUBJECT:TEXT</c>.</summary>
internal sealed record BayeuxError(int Code, string Subject, string Text)
{
    private const int MaxSubjectLength = 100;

    /// <summary>What the client should do next, if it has to be told.</summary>
    public string? Reconnect { get; init; }

    public static BayeuxError BadRequest(string text) => new(400, "", text);

    public static BayeuxError UnknownClient(string id) => new(401, id, "Unknown client") { Reconnect = "handshake" };

    public static BayeuxError Missing(string field) => new(402, field, "Missing required parameter");

    public static BayeuxError Forbidden(string channel) => new(403, channel, "Forbidden channel");

    public static BayeuxError InvalidChannel(string channel) => new(405, channel, "Invalid channel");

    /// <summary>Carries the text protocol's code as its subject.</summary>
    public static BayeuxError Of(Refusal refusal) => new(CodeOf(refusal), refusal.Code, refusal.Text);

    public override string ToString() =>
        $"{Decimals.Write(Code)}:{Spell(WireText.Excerpt(Subject, MaxSubjectLength))}:{Spell(Text)}";

    // Clients find the code only in an error that keeps to Bayeux's few characters.
    private static string Spell(string text) => string.Concat(text.Select(Spell));

    private static string Spell(char letter)
    {
        if (char.IsAsciiLetterOrDigit(letter) || "-_!~()$@ /*.".Contains(letter))
        {
            return letter.ToString();
        }

        return letter is ':' or ';' ? " -" : "";
    }

    private static int CodeOf(Refusal refusal) =>
        refusal.Code switch
        {
            ErrorCodes.Syntax or ErrorCodes.TooLong => 400,
            ErrorCodes.NotAllowed or ErrorCodes.BadPassword or ErrorCodes.BadKey => 403,
            ErrorCodes.NotFound or ErrorCodes.NoSuchGame => 404,
            ErrorCodes.Limit => 429,
            ErrorCodes.Unavailable => 503,
            _ => 409,
        };
}
