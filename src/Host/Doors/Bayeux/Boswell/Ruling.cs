using System.Text.Json;
using Fairdice.Protocol;

namespace Fairdice.Host.Doors.Bayeux.Boswell;

/// <summary>The server's answer to a publish on one of its own tables' channels.</summary>
/// <param name="Refusal">Null if it was taken.</param>
/// <param name="Session">For a joiner: the session that holds its seat.</param>
internal sealed record Ruling(Refusal? Refusal, ServerLine.Welcome? Session = null)
{
    public void WriteExt(Utf8JsonWriter json)
    {
        if (Session is not null)
        {
            json.WriteStartObject("ext");
            json.WriteString("name", Session.Name);
            json.WriteString("rejoin", Session.Key);
            json.WriteEndObject();
        }
    }
}
