namespace Fairdice.Page.Tests.Support;

/// <summary>What a visitor does at a tray.</summary>
internal static class AtATray
{
    public static ILocator Entry(this Visitor visitor, int number) => visitor.Page.Locator($"[data-entry='{number}']");

    public static Task OpenTrayAsync(this Visitor visitor, string name) => EnterAsync(visitor, name, "Open the tray");

    public static Task JoinTrayAsync(this Visitor visitor, string name) => EnterAsync(visitor, name, "Join the tray");

    public static async Task RollAsync(this Visitor visitor, string dice)
    {
        await visitor.Field("Dice to roll").FillAsync(dice);
        await visitor.PressAsync("Roll");
    }

    public static Task SeesMemberAsync(this Visitor visitor, string name, string presence) =>
        Expect(visitor.Page.Locator(".present")).ToContainTextAsync($"{name} {presence}");

    private static async Task EnterAsync(Visitor visitor, string name, string button)
    {
        await visitor.Field("Your name").FillAsync(name);
        await visitor.PressAsync(button);
        await visitor.SeesMemberAsync(name, "here");
    }
}
