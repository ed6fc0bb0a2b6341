using System.IO.Pipelines;
using System.Text;
using Fairdice.ClientLib;
using Fairdice.ClientLib.Binary;
using Fairdice.Host.Tests.Fuzzing;
using Fairdice.Protocol;
using Fairdice.Protocol.Binary;
using Fairdice.Protocol.Topple;

namespace Fairdice.Host.Tests.Binary;

/// <summary>Any bytes give a name that is safe to show and fits its field, or else end too soon.</summary>
internal sealed class BinaryNameTarget : FuzzTarget
{
    public override IEnumerable<byte[]> Seeds =>
        [
            .. Utf8("\u0003ann", "\u0003Zoë\u0001", "\u0004a😀\u202E", "\0"),
            [255, .. Enumerable.Repeat((byte)0xC3, 255)],
        ];

    public override void Run(byte[] input)
    {
        var reading = new FieldReader(PipeReader.Create(new System.Buffers.ReadOnlySequence<byte>(input)))
            .TextAsync(mayCountUnits: true, default)
            .AsTask();
        if (input.Length == 0 || input.Length <= input[0])
        {
            Assert.IsType<EndOfStreamException>(reading.Exception?.InnerException);
            return;
        }

        string name = ShownNames.From(reading.Result);
        Assert.InRange(reading.Result.Length, input[0], 4 * input[0]);
        Assert.Equal(WireText.Clean(name), name);
        Assert.Equal(name, ShownNames.From(((byte[])new Packet(BinaryVersion.Current).Text(name)).AsSpan(1)));
        Assert.InRange(Encoding.UTF8.GetByteCount(name), 0, byte.MaxValue);
    }
}

/// <summary>Whatever a server sends, the client's events end in good order or with one of the library's own exceptions. The first byte picks the version.</summary>
internal sealed class BinaryFeedTarget : FuzzTarget
{
    public override IEnumerable<byte[]> Seeds =>
        [
            BytePeer.Parse("00 0203626f620101 0601002d002b0023004e 0500 030105 01 0201 01 00 01 000000 0401 00"),
            BytePeer.Parse("01 01 020102 00 000001"),
            BytePeer.Parse("02 01 0000000200000001 01 01090100 01 01 0000000000000000 00 0100"),
            BytePeer.Parse($"03 0000000200000001 {new string('0', 48)} 01090100 00 0000000000000000 00 0100"),
            BytePeer.Parse($"04 0100000100 03626f62 03000108 020001 04{new string('a', 64)} 00"),
        ];

    public override void Run(byte[] input)
    {
        int kind = input.FirstOrDefault() % 5;
        var (server, silence) = (new BinaryLink(new Script(input.Skip(1).ToArray())), new BinaryLink(new Script([])));
        var version = kind switch
        {
            0 => BinaryVersion.Legacy,
            1 => BinaryVersion.Oldest,
            _ => BinaryVersion.Current,
        };
        var feed = new BinaryFeed(
            new BinarySession(version, kind == 4 ? silence : server, kind == 4 ? server : silence, 0, 0, 0),
            TimeProvider.System,
            isResumed: kind == 3
        );

        var problem = Task.Run(() =>
            Record.ExceptionAsync(() => feed.Events.ReadAllAsync().CountAsync().AsTask())
        ).Result;

        Assert.True(problem is null or FairdiceException, problem?.ToString());
    }

    private sealed class Script(byte[] bytes) : MemoryStream(bytes)
    {
        public override ValueTask WriteAsync(
            ReadOnlyMemory<byte> buffer,
            CancellationToken cancellationToken = default
        ) => default;
    }
}
