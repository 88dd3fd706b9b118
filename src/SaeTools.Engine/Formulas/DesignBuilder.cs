using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Formulas;

/// <summary>Expands a formula's terms into columns, with R's treatment coding for factors.</summary>
internal sealed class DesignBuilder
{
    private readonly Formula _formula;
    private readonly Covariates _covariates;
    private readonly bool[] _observed;
    private readonly bool[] _canPredict;
    private readonly Dictionary<string, string[]> _levels = [];
    private bool _spansConstant;

    private DesignBuilder(Formula formula, Covariates covariates, bool[] observed)
    {
        (_formula, _covariates, _observed, _spansConstant) = (formula, covariates, observed, formula.HasIntercept);
        _canPredict = covariates.Complete([formula]);
    }

    private AreaTable Table => _covariates.Table;

    /// <param name="observed">The rows that the fit uses: at least one, and each with every covariate.</param>
    public static Design Build(Formula formula, Covariates covariates, bool[] observed, RunContext context) =>
        new DesignBuilder(formula, covariates, observed).Build(context);

    private Design Build(RunContext context)
    {
        foreach (
            Variable variable in _formula.Terms.SelectMany(term => term.Variables).DistinctBy(variable => variable.Key)
        )
        {
            Covariate covariate = _covariates[variable];
            if (covariate.Labels is { } labels)
                _levels[variable.Key] = Levels(covariate.Name, labels, context);
        }

        double[] ones = new double[Table.RowCount];
        Array.Fill(ones, 1);
        List<DesignColumn> columns = _formula.HasIntercept ? [new DesignColumn("(Intercept)", null, ones)] : [];
        foreach (Term term in _formula.Terms)
            columns.AddRange(Expand(term, ones, columns.Count));
        return new Design(_formula, columns, _canPredict)
        {
            Groups = [.. _formula.Groups.Select(group => Group(group, context))],
        };
    }

    private DesignGroup Group(Term term, RunContext context)
    {
        int standIn = Array.IndexOf(_observed, true);
        int[] levels = new int[Table.RowCount];
        foreach (Covariate column in term.Variables.Select(variable => _covariates[variable]))
        {
            string?[] labels = column.Labels!;
            LabelChecks.WarnOfTwins([.. labels.OfType<string>().Distinct()], column.Name, context);

            // Each column splits the groups that the earlier ones have formed.
            Dictionary<(int Group, string? Label), int> split = [];
            for (int row = 0; row < levels.Length; row++)
            {
                (int, string?) key = (levels[row], labels[_canPredict[row] ? row : standIn]);
                split.TryAdd(key, split.Count);
                levels[row] = split[key];
            }
        }
        return new DesignGroup(term.GroupName, levels);
    }

    private string[] Levels(string name, string?[] labels, RunContext context)
    {
        HashSet<string> seen = [.. labels.Where((_, row) => _observed[row]).OfType<string>()];
        if (seen.Count > Limits.FactorLevels)
            throw Limits.Exceeded(
                $"The factor {Wording.Quote(name)}",
                Limits.FactorLevels,
                "levels",
                "Group them, or leave it out."
            );
        if (seen.Count < 2 && _formula.HasIntercept)
            throw new SaeException(
                ErrorId.CollinearCovariates,
                $"The factor {Wording.Quote(name)} has the one level {Wording.FirstFew(seen)} in the observed areas, so it repeats the intercept. Leave it out."
            );

        LabelChecks.WarnOfTwins(seen, name, context);
        bool IsUnseen(int row) => _canPredict[row] && !seen.Contains(labels[row]!);
        string[] unseen =
        [
            .. Enumerable.Range(0, labels.Length).Where(IsUnseen).Select(row => labels[row]!).Distinct(),
        ];
        context.WarnAreas(
            Table.AreasWhere(IsUnseen),
            $"in a level of {Wording.Quote(name)} that has no direct estimate",
            $"They get no estimate; merge {Wording.FirstFew(unseen)} with another level to predict them."
        );
        for (int row = 0; row < labels.Length; row++)
            _canPredict[row] &= !IsUnseen(row);

        bool areNumbers = seen.All(label => !double.IsNaN(NumberText.Read(label).WithPoint));
        return
        [
            .. seen.OrderBy(label => areNumbers ? NumberText.Read(label).WithPoint : 0)
                .ThenBy(label => label, StringComparer.Ordinal),
        ];
    }

    private List<DesignColumn> Expand(Term term, double[] ones, int columnsSoFar)
    {
        int standIn = Array.IndexOf(_observed, true);
        List<DesignColumn> columns = [new DesignColumn("", term, ones)];
        foreach (Variable variable in term.Variables)
        {
            Covariate covariate = _covariates[variable];
            if (covariate.Labels is not null && term.Shape != Shape.Linear)
                throw new SaeException(
                    ErrorId.InvalidFormula,
                    $"{term.Text} needs numbers, but {Wording.Quote(covariate.Name)} holds text. Use it as a factor: write {covariate.Name} alone."
                );
            string?[] levels = covariate.Labels is null
                ? [null]
                : [.. _levels[variable.Key].Skip(DropsBase(term, variable) ? 1 : 0)];
            long count = columnsSoFar + (long)columns.Count * levels.Length;
            if (count > Limits.DesignColumns || count * ones.Length > Limits.DesignCells)
                throw Limits.Exceeded(
                    "The model",
                    Math.Min(Limits.DesignColumns, Limits.DesignCells / ones.Length),
                    "coefficients",
                    "Use fewer levels or interactions."
                );

            columns =
            [
                .. levels.SelectMany(level =>
                    columns.Select(column =>
                    {
                        double[] values = new double[ones.Length];
                        for (int row = 0; row < values.Length; row++)
                        {
                            int source = _canPredict[row] ? row : standIn;
                            values[row] =
                                column.Values[row]
                                * (
                                    level is null ? covariate.Numbers![source]
                                    : covariate.Labels![source] == level ? 1
                                    : 0
                                );
                        }
                        string name =
                            $"{column.Name}{(column.Name == "" ? "" : ":")}{covariate.Name}{(level is null ? "" : $"[{level}]")}";
                        return new DesignColumn(name, term, values)
                        {
                            IsCategorical = column.IsCategorical || level is not null,
                        };
                    })
                ),
            ];
        }
        return columns;
    }

    /// <summary>A factor loses its base level if the term without that factor is in the model.</summary>
    private bool DropsBase(Term term, Variable factor)
    {
        if (term.Variables.Count > 1)
        {
            string rest = Term.KeyOf(term.Variables.Where(variable => variable != factor));
            return _formula.Terms.Any(other => Term.KeyOf(other.Variables) == rest);
        }
        bool drops = _spansConstant;
        _spansConstant = true;
        return drops;
    }
}
