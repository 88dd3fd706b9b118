using SaeTools.Engine.Formulas;
using SaeTools.Engine.Models;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Estimation;

/// <summary>A generalised variance function: log variance regressed on a formula.</summary>
public static class VarianceSmoother
{
    public const string Suffix = "_smooth";

    public static Table Smooth(Table input, Formula formula, string? area, RunContext context)
    {
        formula.RequireLinear("Smooth with linear terms, as in 'v ~ log(n)'.");
        AreaTable table = AreaTable.OfUnits(input, area);
        string name = input.Require(formula.Response).Name;
        double[] variance = table.Numbers(name, context, isMargin: true);
        int negative = Array.FindIndex(variance, value => value < 0);
        if (negative >= 0)
            throw table.Invalid(
                name,
                negative,
                "is a negative variance. Correct or empty the cell",
                ErrorId.NegativeVariance
            );

        // log(n) of an unsampled area is no mistake here.
        var covariates = new Covariates(table, context) { InfinityIsMissing = true };
        bool[] complete = covariates.Complete([formula]),
            fitted = [.. variance.Select((value, row) => value > 0 && complete[row])];
        if (!fitted.Contains(true))
            throw new SaeException(
                ErrorId.TooFewAreas,
                $"No area has both a positive {Wording.Quote(name)} and every covariate. Check those columns."
            );
        Design design = DesignBuilder.Build(formula, covariates, fitted, context);
        var basis = new Basis(design.Columns, fitted, $"areas with a positive {Wording.Quote(name)}");
        double[] smooth = Array.ConvertAll(
            new WeightedRegression(basis.Columns).Fit(
                [.. variance.Select((value, row) => fitted[row] ? Math.Log(value) : 0)],
                Array.ConvertAll(fitted, used => used ? 1.0 : 0)
            ),
            Math.Exp
        );

        // The exponential of a mean log is too small; the fitted areas keep their sum instead.
        double ratio = variance.Where((_, row) => fitted[row]).Sum() / smooth.Where((_, row) => fitted[row]).Sum();
        for (int row = 0; row < smooth.Length; row++)
            smooth[row] =
                design.CanPredict[row] && double.IsFinite(ratio * smooth[row]) ? ratio * smooth[row] : double.NaN;
        context.WarnAreas(
            table.AreasWhere(row => double.IsNaN(smooth[row])),
            "without a usable covariate",
            $"Their {name}{Suffix} is empty."
        );
        return input.With(new Column(name + Suffix, smooth));
    }
}
