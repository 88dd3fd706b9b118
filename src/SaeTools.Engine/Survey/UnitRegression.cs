using SaeTools.Engine.Formulas;
using SaeTools.Engine.Models;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Survey;

/// <summary>
/// Survey-weighted least squares on records, applied to the areas' covariate means. The areas are stacked below the
/// records as rows to predict, so that both get the same columns and factor levels.
/// </summary>
internal static class UnitRegression
{
    /// <param name="areaOfUnit">Each record's row in <paramref name="areas"/>.</param>
    public static (double[] Synthetic, Parameter[] Coefficients) Fit(
        Formula formula,
        AreaTable units,
        double[] y,
        double[] weights,
        AreaTable areas,
        int[] areaOfUnit,
        RunContext context
    )
    {
        var covariates = new Covariates(Stack(formula, units, areas, areaOfUnit, context), context);
        bool[] complete = covariates.Complete([formula]);
        bool[] used =
        [
            .. complete.Select((has, row) => has && row < y.Length && !double.IsNaN(y[row]) && weights[row] > 0),
        ];
        int lacking = Enumerable.Range(0, y.Length).Count(row => !complete[row] && !double.IsNaN(y[row]));
        if (!used.Contains(true))
            throw new SaeException(
                ErrorId.TooFewAreas,
                $"No record has {Wording.Quote(formula.Response)}, a positive weight and every covariate. Check those columns."
            );
        if (lacking > 0)
            context.Warn(
                $"{Wording.Count(lacking, "record")} without a covariate. They count in the direct estimates, but not in the regression."
            );
        RequireMeansSuffice(formula, covariates, used, areaOfUnit);

        Design design = DesignBuilder.Build(formula, covariates, used, context);
        var basis = new Basis(design.Columns, used, $"records with {Wording.Quote(formula.Response)}");
        var regression = new WeightedRegression(basis.Columns);
        double[] fitted = regression.Fit(
            [.. used.Select((use, row) => use ? y[row] : 0)],
            [.. used.Select((use, row) => use ? weights[row] : 0)]
        );
        return (
            [.. fitted.Select((value, row) => design.CanPredict[row] ? value : double.NaN).Skip(y.Length)],
            [
                .. basis
                    .Parameters(regression.Coefficients, new double[basis.Count * basis.Count], basis.Count)
                    .Select(parameter => parameter with { StandardError = double.NaN }),
            ]
        );
    }

    /// <summary>A column that only the areas have describes each of their records.</summary>
    private static AreaTable Stack(
        Formula formula,
        AreaTable units,
        AreaTable areas,
        int[] areaOfUnit,
        RunContext context
    )
    {
        var ofAreas = new Covariates(areas, context.WithOwnNotices());
        List<Column> columns = [];
        foreach (Variable variable in formula.Terms.SelectMany(term => term.Variables))
        {
            foreach (
                string name in variable.Expression.Columns.Where(name =>
                    !columns.Exists(column => ColumnNames.Same(column.Name, name))
                )
            )
            {
                if (areas.Table.Find(name) is null)
                    throw new SaeException(
                        ErrorId.ColumnNotFound,
                        $"-Population must give each area's mean of {Wording.Quote(name)}. {ColumnNames.NotFound(name, [.. areas.Table.Columns.Select(column => column.Name)]).Message}"
                    );
                object?[] Cells(AreaTable table) =>
                    ofAreas[variable].Labels is null
                        ? [.. table.Numbers(name, context).Cast<object?>()]
                        : [.. Enumerable.Range(0, table.RowCount).Select(table.Table.Require(name).Text)];
                object?[] means = Cells(areas);
                columns.Add(
                    Column.Of(
                        name,
                        (units.Table.Find(name) is null ? areaOfUnit.Select(d => means[d]) : Cells(units)).Concat(means)
                    )
                );
            }
        }
        string key = ColumnNames.Claim(
            ColumnNames.Area,
            new HashSet<string>(columns.Select(column => column.Name), StringComparer.OrdinalIgnoreCase)
        );
        return AreaTable.OfUnits(
            new Table([Column.Of(key, units.Areas.Concat(areas.Areas)), .. columns], units.RowCount + areas.RowCount),
            key
        );
    }

    /// <summary>The mean of log(x) is not the log of x's mean: within areas, only one plain number of a term may vary.</summary>
    private static void RequireMeansSuffice(Formula formula, Covariates covariates, bool[] used, int[] areaOfUnit)
    {
        bool Varies(Covariate covariate) =>
            Enumerable
                .Range(0, areaOfUnit.Length)
                .Where(row => used[row])
                .Select(row => (Area: areaOfUnit[row], covariate.Labels?[row], covariate.Numbers?[row]))
                .Distinct()
                .GroupBy(cell => cell.Area)
                .Any(area => area.Skip(1).Any());
        bool IsPlain(Variable variable) =>
            variable.Expression is ColumnReference && covariates[variable].Labels is null;
        foreach (Term term in formula.Terms.Where(term => term.Variables.Count > 1 || !IsPlain(term.Variables[0])))
        {
            if (
                term.Variables.Where(variable => Varies(covariates[variable])).ToArray() is { Length: > 0 } varying
                && (varying.Length > 1 || !IsPlain(varying[0]))
            )
            {
                throw new SaeException(
                    ErrorId.InvalidFormula,
                    $"The term {term.Text} varies within areas, so its mean does not follow from -Population. Give it a column of its own in the records (0 or 1 for a category), and its mean or share in -Population."
                );
            }
        }
    }
}
