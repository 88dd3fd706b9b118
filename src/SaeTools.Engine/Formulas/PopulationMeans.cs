using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Formulas;

/// <summary>Sets survey records beside -Population, the table of each area's covariate means.</summary>
internal static class PopulationMeans
{
    /// <summary>The population's areas, then the sampled ones that it lacks; and each sampled area's row.</summary>
    /// <param name="what">The parameter that gave the population.</param>
    public static (AreaTable Areas, int[] RowOfSampled) AllAreas(
        Table population,
        KeyColumns surveyKey,
        IReadOnlyList<string> sampled,
        RunContext context,
        string what = "-Population"
    )
    {
        AreaTable listed = AreaTable.OfAreas(population, surveyKey.IfIn(population), what);
        int[] rows = KeyMatcher.Match(sampled, listed.Areas);
        string[] absent = [.. sampled.Where((_, i) => rows[i] < 0)];
        context.WarnAreas(
            absent,
            $"in the sample but not in column {Wording.Quote(listed.Key.Name)} of {what}",
            "Their records count in the regression, and their rows come last."
        );
        if (absent.Length == 0)
            return (listed, rows);

        int next = listed.RowCount;
        for (int i = 0; i < rows.Length; i++)
        {
            if (rows[i] < 0)
                rows[i] = next++;
        }
        Column Extended(Column column)
        {
            IEnumerable<object?> own = Enumerable.Range(0, column.Count).Select(row => column[row]);
            return Column.Of(column.Name, own.Concat(absent.Select(area => column == listed.Key ? area : null)));
        }
        // A key of several columns is not among the table's own.
        Column[] columns = [.. listed.Table.Columns.Append(listed.Key).Distinct().Select(Extended)];
        return (AreaTable.OfAreas(new Table(columns, next), listed.Key.Name), rows);
    }

    /// <summary>Each area's number of units; NaN where it is not given.</summary>
    public static double[] Sizes(AreaTable areas, string column, RunContext context)
    {
        double[] sizes = areas.Numbers(column, context);
        areas.RequireNoNegative(column, sizes, "is a negative population. Correct the cell");
        return sizes;
    }

    /// <summary>
    /// The records with the areas below them, so that both get the same design columns and factor levels. A column
    /// that only the areas have describes each of their records.
    /// </summary>
    /// <param name="areaOfUnit">Each record's row in <paramref name="areas"/>.</param>
    public static AreaTable Stack(
        Formula formula,
        AreaTable units,
        AreaTable areas,
        int[] areaOfUnit,
        RunContext context
    )
    {
        var ofAreas = new Covariates(areas, context.WithOwnNotices());
        HashSet<string> taken = new(StringComparer.OrdinalIgnoreCase);
        List<Column> columns = [];
        foreach (Variable variable in formula.Terms.SelectMany(term => term.Variables))
        {
            string[] names = [.. variable.Expression.Columns.Where(taken.Add)];
            foreach (string name in names)
                RequireColumn(areas, name);
            bool areLabels = names.Length > 0 && ofAreas[variable].Labels is not null;
            foreach (string name in names)
            {
                object?[] means = Cells(areas, name, areLabels, context);
                IEnumerable<object?> ofUnits = units.Table.Find(name) is null
                    ? areaOfUnit.Select(row => means[row])
                    : Cells(units, name, areLabels, context);
                columns.Add(Column.Of(name, ofUnits.Concat(means)));
            }
        }
        Column key = Column.Of(ColumnNames.Claim(ColumnNames.Area, taken), units.Areas.Concat(areas.Areas));
        return AreaTable.OfUnits(new Table([key, .. columns], key.Count), key.Name);
    }

    /// <summary>
    /// The mean of log(x) is not the log of x's mean: within areas, only one plain number of a term may vary.
    /// </summary>
    /// <param name="covariates">Of the stacked table.</param>
    public static void RequireMeansSuffice(Formula formula, Covariates covariates, bool[] used, int[] areaOfUnit)
    {
        bool IsPlain(Variable variable) =>
            variable.Expression is ColumnReference && covariates[variable].Labels is null;

        foreach (Term term in formula.Terms)
        {
            Variable[] varying = [.. term.Variables.Where(variable => Varies(covariates[variable], used, areaOfUnit))];
            if (varying.Length > 1 || !varying.All(IsPlain))
            {
                throw new SaeException(
                    ErrorId.InvalidFormula,
                    $"The term {term.Text} varies within areas, so its mean does not follow from -Population. "
                        + "Give it a column of its own in the records (0 or 1 for a category), "
                        + "and its mean or share in -Population."
                );
            }
        }
    }

    private static bool Varies(Covariate covariate, bool[] used, int[] areaOfUnit)
    {
        Dictionary<int, int> firstOfArea = [];
        for (int row = 0; row < areaOfUnit.Length; row++)
        {
            if (!used[row] || firstOfArea.TryAdd(areaOfUnit[row], row))
                continue;
            int first = firstOfArea[areaOfUnit[row]];
            if (
                covariate.Labels?[row] != covariate.Labels?[first]
                || covariate.Numbers?[row] != covariate.Numbers?[first]
            )
                return true;
        }
        return false;
    }

    private static void RequireColumn(AreaTable areas, string name)
    {
        if (areas.Table.Find(name) is not null)
            return;
        SaeException notFound = ColumnNames.NotFound(name, [.. areas.Table.Columns.Select(column => column.Name)]);
        throw new SaeException(
            ErrorId.ColumnNotFound,
            $"-Population must give each area's mean of {Wording.Quote(name)}. {notFound.Message}"
        );
    }

    private static object?[] Cells(AreaTable table, string name, bool areLabels, RunContext context) =>
        areLabels
            ? [.. Enumerable.Range(0, table.RowCount).Select(table.Table.Require(name).Text)]
            : [.. table.Numbers(name, context).Cast<object?>()];
}
