using System.Buffers.Binary;
using System.Text;
using Fairdice.Protocol.Framing;

namespace Fairdice.Host.Doors.Telnet.Wire;

/// <summary>
/// Agrees on telnet's options, and refuses those that it does not know. A request for the state that already holds is
/// never answered (RFC 854), so negotiation cannot loop.
/// </summary>
/// <param name="send">Writes to the peer.</param>
internal sealed class Negotiation(Action<byte[]> send)
{
    private const byte Iac = (byte)TelnetCommand.Iac;

    // RFC 856, 857, 858, 1091 and 1073.
    private const byte Binary = 0;
    private const byte Echo = 1;
    private const byte SuppressGoAhead = 3;
    private const byte TerminalType = 24;
    private const byte WindowSize = 31;

    private const byte TypeIs = 0;
    private const byte SendType = 1;

    // Terminals that can redraw a line. A MUD client edits lines itself, and takes our echo for a password prompt.
    private static readonly string[] Redrawing =
        "xterm vt1 vt2 vt3 vt4 screen tmux linux rxvt putty alacritty foot st- konsole gnome wezterm".Split(' ');
    private static readonly string[] Colourless = ["dumb", "unknown", "network"];

    private readonly Side _ours = new(TelnetCommand.Will, TelnetCommand.Wont, send);
    private readonly Side _theirs = new(TelnetCommand.Do, TelnetCommand.Dont, send);
    private readonly List<byte> _subnegotiation = [];
    private bool _speaksTelnet;
    private string? _type;

    /// <summary>The terminal has named itself, and this says whether it has colour.</summary>
    public event Action<bool>? Identified;

    public event Action<int>? Resized;

    /// <summary>Whether the peer sends each key at once, and leaves showing it to us.</summary>
    public bool EditsHere => _ours.IsOn(Echo) && _ours.IsOn(SuppressGoAhead);

    /// <summary>What follows a prompt, by which a MUD client knows it for one.</summary>
    public byte[] PromptEnd => _speaksTelnet && !_ours.IsOn(SuppressGoAhead) ? [Iac, (byte)TelnetCommand.GoAhead] : [];

    private bool CanRedraw =>
        _type is { } type && Redrawing.Any(known => type.StartsWith(known, StringComparison.Ordinal));

    /// <summary>
    /// Asks one question only. netcat shows it as two odd letters, which the greeting then writes over.
    /// </summary>
    public void Begin() => _theirs.Ask(TerminalType);

    public void Take(TelnetToken token)
    {
        byte option = token.Value;
        switch (token.Command)
        {
            case TelnetCommand.SubnegotiationBegin:
                _subnegotiation.Add(token.Value);
                return;
            case TelnetCommand.SubnegotiationEnd:
                TakeSubnegotiation([.. _subnegotiation]);
                _subnegotiation.Clear();
                return;
            case TelnetCommand.Will:
                TakeOffer(option);
                break;
            case TelnetCommand.Wont:
                _theirs.TakeNo(option);
                break;
            case TelnetCommand.Do:
                _ours.TakeYes(option, option == Binary || (option is Echo or SuppressGoAhead && CanRedraw));
                break;
            case TelnetCommand.Dont:
                _ours.TakeNo(option);
                break;
            default:
                return;
        }

        AskTheRest();
    }

    private void TakeOffer(byte option)
    {
        bool isWanted = option is Binary or SuppressGoAhead or TerminalType or WindowSize;
        if (_theirs.TakeYes(option, isWanted) && option == TerminalType)
        {
            const byte Begin = (byte)TelnetCommand.SubnegotiationBegin;
            send([Iac, Begin, TerminalType, SendType, Iac, (byte)TelnetCommand.SubnegotiationEnd]);
        }
    }

    // Outside binary mode, telnet takes some of UTF-8's bytes for its own control keys.
    private void AskTheRest()
    {
        if (_speaksTelnet)
        {
            return;
        }

        _speaksTelnet = true;
        _theirs.Ask(WindowSize);
        _theirs.Ask(Binary);
        _ours.Ask(Binary);
    }

    private void TakeSubnegotiation(byte[] bytes)
    {
        if (
            bytes is [WindowSize, _, _, _, _]
            && BinaryPrimitives.ReadUInt16BigEndian(bytes.AsSpan(1)) is > 0 and var width
        )
        {
            Resized?.Invoke(width);
        }
        else if (bytes is [TerminalType, TypeIs, .. var name] && _type is null)
        {
            Identify(Encoding.ASCII.GetString(name).ToLowerInvariant());
        }
    }

    private void Identify(string type)
    {
        _type = type;
        Identified?.Invoke(type.Length > 0 && !Colourless.Contains(type));
        if (CanRedraw)
        {
            _ours.Ask(SuppressGoAhead);
            _ours.Ask(Echo);
        }
    }

    /// <summary>The options of one direction.</summary>
    private sealed class Side(TelnetCommand yes, TelnetCommand no, Action<byte[]> send)
    {
        private readonly HashSet<byte> _on = [];
        private readonly HashSet<byte> _asked = [];

        public bool IsOn(byte option) => _on.Contains(option);

        public void Ask(byte option)
        {
            if (!IsOn(option) && _asked.Add(option))
            {
                Send(yes, option);
            }
        }

        /// <summary>True if this has turned the option on.</summary>
        public bool TakeYes(byte option, bool isWanted)
        {
            if (IsOn(option))
            {
                return false;
            }

            bool isAnswer = _asked.Remove(option);
            if (!isAnswer)
            {
                Send(isWanted ? yes : no, option);
            }

            return isWanted && _on.Add(option);
        }

        public void TakeNo(byte option)
        {
            _asked.Remove(option);
            if (_on.Remove(option))
            {
                Send(no, option);
            }
        }

        private void Send(TelnetCommand command, byte option) => send([Iac, (byte)command, option]);
    }
}
