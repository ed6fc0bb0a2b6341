namespace Fairdice.Engine.Story.Language;

internal enum Function
{
    Add,
    Sub,
    Mul,
    Div,
    Cat,
    Lt,
    Leq,
    Eq,
    Neq,
    Geq,
    Gt,
    Not,
    Expand,
    If,
}

internal abstract record Expr
{
    public static Constant One { get; } = new(new Value(1));

    internal sealed record Constant(Value Value) : Expr;

    internal sealed record Lookup(Variable Variable) : Expr;

    internal sealed record Call(Function Function, Expr[] Arguments) : Expr;
}

/// <summary>A variable as it is written. One that belongs to a role has that role.</summary>
internal sealed record Variable(string Name, RoleRule? Role, int Offset = 0);

/// <summary>A role by its number, or else by its distance from the current one.</summary>
internal sealed record RoleRule(int Number, int Shift)
{
    public static RoleRule Same { get; } = new(0, 0);

    public static RoleRule Next { get; } = new(0, 1);

    public static RoleRule Previous { get; } = new(0, -1);

    public int From(int current, int roles) => Number > 0 ? Number : ((current - 1 + Shift + roles) % roles) + 1;
}
