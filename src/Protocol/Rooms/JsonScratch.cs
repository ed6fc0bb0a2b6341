using System.Buffers;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace Fairdice.Protocol.Rooms;

/// <summary>
/// One JSON writer and buffer for each thread, so that rendering a message allocates only its result.
/// </summary>
internal static class JsonScratch
{
    // What is written here travels as JSON and never inside HTML, so it needs only JSON's own escapes.
    private static readonly JsonWriterOptions Options = new()
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        SkipValidation = true,
    };

    [ThreadStatic]
    private static ArrayBufferWriter<byte>? t_buffer;

    [ThreadStatic]
    private static Utf8JsonWriter? t_writer;

    public static Utf8JsonWriter Begin()
    {
        t_buffer ??= new ArrayBufferWriter<byte>();
        t_writer ??= new Utf8JsonWriter(t_buffer, Options);
        t_buffer.ResetWrittenCount();
        t_writer.Reset();
        return t_writer;
    }

    /// <summary>What was written since <see cref="Begin"/>. It lasts until this thread's next one.</summary>
    public static ReadOnlySpan<byte> End()
    {
        t_writer!.Flush();
        return t_buffer!.WrittenSpan;
    }
}
