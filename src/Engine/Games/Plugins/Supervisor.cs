namespace Fairdice.Engine.Games.Plugins;

/// <summary>
/// Runs a piece of a plug-in's code. A server's gives up on code that hangs, which the engine, having no clock, cannot.
/// </summary>
/// <exception cref="TimeoutException">The code was given up on, and may still be running.</exception>
internal delegate void Supervisor(Action code);
