using System.Diagnostics.CodeAnalysis;
using Fairdice.Protocol;

namespace Fairdice.Engine.Games.Plugins;

/// <summary>What went wrong in a plug-in's code, as a value.</summary>
internal static class PluginFault
{
    public static Exception? Catch(Supervisor supervise, Action code)
    {
        try
        {
            supervise(code);
            return null;
        }
        catch (Exception fault)
        {
            return fault;
        }
    }

    /// <summary>
    /// Words to follow "the game's rules". They are the author's only clue, so they quote the message.
    /// </summary>
    [return: NotNullIfNotNull(nameof(fault))]
    public static string? Describe(Exception? fault) =>
        fault switch
        {
            null => null,
            TimeoutException => "did not answer in time",
            _ => $"threw {fault.GetType().Name}: {WireText.Excerpt(fault.Message, 300)}".TrimEnd(' ', '.'),
        };
}
