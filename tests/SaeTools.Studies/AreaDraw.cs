namespace SaeTools.Studies;

/// <summary>
/// Areas drawn from a Fay-Herriot model for a coverage study, in five zones and with unequal weights.
/// </summary>
internal sealed record AreaDraw(Table Table, double[] Truth)
{
    public const int Zones = 5;

    /// <param name="mean">Of the true value, at a covariate x between 0 and 1; by default a line.</param>
    public static AreaDraw Of(Setting setting, Draws draws, Func<double, double>? mean = null)
    {
        int areas = setting.AllAreas;
        double[] x = draws.Uniforms(areas);
        double[] psi = draws.Uniforms(areas, 0.5, 2);
        double[] truth = [.. x.Select(at => 20 + (mean?.Invoke(at) ?? 2 * at) + draws.Normal(setting.Variance))];
        double[] y = [.. truth.Select((value, d) => Setting.IsSampled(d) ? value + draws.Normal(psi[d]) : double.NaN)];
        double[] zone = [.. Enumerable.Range(0, areas).Select(d => (double)(d % Zones))];
        Table table = Simulation.TableOf(
            ("x", x),
            ("y", y),
            ("y_var", psi),
            ("zone", zone),
            ("w", draws.Uniforms(areas, 1, 3))
        );
        return new AreaDraw(table, truth);
    }

    public double[] this[string column] => AreaTable.OfUnits(Table, null).Numbers(column, new RunContext());

    /// <summary>
    /// The same model on a transformed scale, shrunk by <paramref name="unit"/> about a typical value.
    /// </summary>
    public AreaDraw On(TransformKind kind, double typical, double unit)
    {
        Transform transform = Transform.Of(kind);
        double Back(double value) => transform.Inverse(transform.Forward(typical) + unit * (value - 21));
        double[] y = [.. this["y"].Select(Back)];
        double[] variance =
        [
            .. y.Zip(this["y_var"], (value, psi) => unit * unit * psi / transform.ScaledVariance(value, 1)),
        ];
        return new AreaDraw(
            Table.With(new Column("y", y)).With(new Column("y_var", variance)),
            [.. Truth.Select(Back)]
        );
    }
}
