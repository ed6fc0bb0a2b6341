namespace Fairdice.Testing;

/// <summary>Turns a hang into a failure. No passing test ever waits this long.</summary>
internal static class Patience
{
    public static readonly TimeSpan Limit = TimeSpan.FromSeconds(
        int.TryParse(Environment.GetEnvironmentVariable("TEST_PATIENCE_SECONDS"), out int seconds) ? seconds : 180
    );

    public static Task<T> InTime<T>(this Task<T> task) => task.WaitAsync(Limit);

    public static Task InTime(this Task task) => task.WaitAsync(Limit);
}
