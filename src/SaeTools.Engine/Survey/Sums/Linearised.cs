namespace SaeTools.Engine.Survey;

/// <summary>
/// An estimator's linearised variable, OfBase·x + OfValue·(y − c·x), for one of an area's values. A record's terms are
/// the pair (x, y − c·x) of each value in turn, and this type alone knows where a pair lies among them.
/// </summary>
/// <param name="Value">The value's number.</param>
/// <param name="IsRatio">Whether it is divided by Σwx, which each replicate then takes from its own weights.</param>
internal readonly record struct Linearised(int Value, double OfBase, double OfValue, bool IsRatio = false)
{
    public int BaseTerm => BaseTermOf(Value);

    public int ValueTerm => ValueTermOf(Value);

    public static int TermCount(int values) => 2 * values;

    public static int BaseTermOf(int value) => 2 * value;

    public static int ValueTermOf(int value) => 2 * value + 1;

    /// <summary>The variable's total, from the terms' totals.</summary>
    public double Of(ReadOnlySpan<double> totals) => OfBase * totals[BaseTerm] + OfValue * totals[ValueTerm];

    /// <summary>The sum of its products with another variable, from those of the terms.</summary>
    public double Product(Linearised other, double[][] products) =>
        OfBase * other.Of(products[BaseTerm]) + OfValue * other.Of(products[ValueTerm]);
}
