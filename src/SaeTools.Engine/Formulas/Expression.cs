using System.Globalization;

namespace SaeTools.Engine.Formulas;

/// <summary>How tightly an expression binds, from the loosest.</summary>
internal enum Precedence
{
    Sum,
    Product,
    Sign,
    Power,
    Atom,
}

/// <summary>Arithmetic on columns. Its text parses back to the same expression.</summary>
internal abstract record Expression
{
    public abstract IEnumerable<string> Columns { get; }

    public virtual Precedence Precedence => Precedence.Atom;

    public abstract string Text { get; }

    public abstract double[] Evaluate(Func<string, double[]> column, int rows);

    protected static string Wrap(Expression part, Precedence least) =>
        part.Precedence < least ? $"({part.Text})" : part.Text;
}

internal sealed record ColumnReference(string Name) : Expression
{
    public override IEnumerable<string> Columns => [Name];

    public override string Text => Quoted(Name);

    public static string Quoted(string name) =>
        name.Length > 0 && (char.IsLetter(name[0]) || name[0] == '_') && name.All(FormulaLexer.IsNamePart)
            ? name
            : $"`{name}`";

    public override double[] Evaluate(Func<string, double[]> column, int rows) => column(Name);
}

internal sealed record Constant(double Value) : Expression
{
    public override IEnumerable<string> Columns => [];

    public override string Text => Value.ToString("R", CultureInfo.InvariantCulture);

    public override double[] Evaluate(Func<string, double[]> column, int rows) => [.. Enumerable.Repeat(Value, rows)];
}

/// <summary>A function of one argument; "-" is the sign.</summary>
internal sealed record Call(string Name, Expression Argument) : Expression
{
    public static readonly string[] Functions = ["I", "log", "sqrt", "exp", "abs"];

    public override IEnumerable<string> Columns => Argument.Columns;

    public override Precedence Precedence => IsSign ? Precedence.Sign : Precedence.Atom;

    public override string Text => IsSign ? "-" + Wrap(Argument, Precedence.Sign) : $"{Name}({Argument.Text})";

    private bool IsSign => Name == "-";

    public override double[] Evaluate(Func<string, double[]> column, int rows) =>
        Array.ConvertAll(Argument.Evaluate(column, rows), Apply);

    private double Apply(double x) =>
        Name switch
        {
            "-" => -x,
            "log" => Math.Log(x),
            "sqrt" => Math.Sqrt(x),
            "exp" => Math.Exp(x),
            "abs" => Math.Abs(x),
            _ => x,
        };
}

internal sealed record Operation(char Sign, Expression Left, Expression Right) : Expression
{
    public override IEnumerable<string> Columns => [.. Left.Columns, .. Right.Columns];

    public override Precedence Precedence =>
        Sign switch
        {
            '+' or '-' => Precedence.Sum,
            '*' or '/' => Precedence.Product,
            _ => Precedence.Power,
        };

    public override string Text =>
        Sign == '^'
            ? $"{Wrap(Left, Precedence.Atom)}^{Wrap(Right, Precedence.Sign)}"
            : $"{Wrap(Left, Precedence)} {Sign} {Wrap(Right, Precedence + 1)}";

    public override double[] Evaluate(Func<string, double[]> column, int rows) =>
        [.. Left.Evaluate(column, rows).Zip(Right.Evaluate(column, rows), Apply)];

    private double Apply(double a, double b) =>
        Sign switch
        {
            '+' => a + b,
            '-' => a - b,
            '*' => a * b,
            '/' => a / b,
            _ => Math.Pow(a, b),
        };
}
