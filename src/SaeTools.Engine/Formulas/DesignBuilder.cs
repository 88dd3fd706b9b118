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

    /// <summary>The observed row whose covariates fill in for a row that cannot be predicted.</summary>
    private readonly int _standIn;

    /// <summary>Whether the columns so far can sum to a constant, so that a factor must lose a level.</summary>
    private bool _spansConstant;

    private DesignBuilder(Formula formula, Covariates covariates, bool[] observed)
    {
        _formula = formula;
        _covariates = covariates;
        _observed = observed;
        _standIn = Array.IndexOf(observed, true);
        _spansConstant = formula.HasIntercept;
        _canPredict = covariates.Complete([formula]);
    }

    private AreaTable Table => _covariates.Table;

    /// <param name="observed">The rows that the fit uses: at least one, and each with every covariate.</param>
    public static Design Build(Formula formula, Covariates covariates, bool[] observed, RunContext context) =>
        new DesignBuilder(formula, covariates, observed).Build(context);

    private Design Build(RunContext context)
    {
        IEnumerable<Variable> variables = _formula.Terms.SelectMany(term => term.Variables);
        foreach (Variable variable in variables.DistinctBy(variable => variable.Key))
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
        int[] levels = new int[Table.RowCount];
        foreach (Covariate column in term.Variables.Select(variable => _covariates[variable]))
        {
            string?[] labels = column.Labels!;
            LabelChecks.WarnOfTwins([.. labels.OfType<string>().Distinct()], column.Name, context);

            // Each column splits the groups that the earlier ones have formed.
            Dictionary<(int Group, string? Label), int> split = [];
            for (int row = 0; row < levels.Length; row++)
            {
                (int, string?) key = (levels[row], labels[SourceOf(row)]);
                split.TryAdd(key, split.Count);
                levels[row] = split[key];
            }
        }
        return new DesignGroup(term.GroupName, levels);
    }

    private int SourceOf(int row) => _canPredict[row] ? row : _standIn;

    /// <summary>A factor's levels in the observed rows: numbers by size, and words by their characters.</summary>
    private string[] Levels(string name, string?[] labels, RunContext context)
    {
        HashSet<string> seen = [.. labels.Where((_, row) => _observed[row]).OfType<string>()];
        string factor = $"The factor {Wording.Quote(name)}";
        if (seen.Count > Limits.FactorLevels)
            throw Limits.Exceeded(factor, Limits.FactorLevels, "levels", "Group them, or leave it out.");
        if (seen.Count < 2 && _formula.HasIntercept)
        {
            throw new SaeException(
                ErrorId.CollinearCovariates,
                $"{factor} has the one level {Wording.FirstFew(seen)} in the observed areas, so it repeats the "
                    + "intercept. Leave it out."
            );
        }
        LabelChecks.WarnOfTwins(seen, name, context);
        WithholdOtherLevels(name, labels, seen, context);

        static double Number(string label) => NumberText.Read(label).WithPoint;
        bool areNumbers = seen.All(label => !double.IsNaN(Number(label)));
        return
        [
            .. seen.OrderBy(label => areNumbers ? Number(label) : 0).ThenBy(label => label, StringComparer.Ordinal),
        ];
    }

    private void WithholdOtherLevels(string name, string?[] labels, HashSet<string> seen, RunContext context)
    {
        bool IsUnseen(int row) => _canPredict[row] && !seen.Contains(labels[row]!);
        string[] unseen = [.. labels.Where((_, row) => IsUnseen(row)).OfType<string>().Distinct()];
        context.WarnAreas(
            Table.AreasWhere(IsUnseen),
            $"in a level of {Wording.Quote(name)} that has no direct estimate",
            $"They get no estimate; merge {Wording.FirstFew(unseen)} with another level to predict them."
        );
        for (int row = 0; row < labels.Length; row++)
            _canPredict[row] &= !IsUnseen(row);
    }

    /// <summary>
    /// The product of the term's variables, with a column for each combination of its factors' levels.
    /// </summary>
    private List<DesignColumn> Expand(Term term, double[] ones, int columnsSoFar)
    {
        List<DesignColumn> columns = [new DesignColumn("", term, ones)];
        foreach (Variable variable in term.Variables)
        {
            string?[] levels = CodedLevels(term, variable);
            RequireRoom(columnsSoFar + (long)columns.Count * levels.Length);
            Covariate covariate = _covariates[variable];
            columns = [.. from level in levels from column in columns select column.Times(covariate, level, SourceOf)];
        }
        return columns;
    }

    /// <summary>The levels that get a column; a single null for a number.</summary>
    private string?[] CodedLevels(Term term, Variable variable)
    {
        Covariate covariate = _covariates[variable];
        if (covariate.Labels is null)
            return [null];
        if (term.Shape != Shape.Linear)
        {
            throw new SaeException(
                ErrorId.InvalidFormula,
                $"{term.Text} needs numbers, but {Wording.Quote(covariate.Name)} holds text. Use it as a factor: "
                    + $"write {covariate.Name} alone."
            );
        }
        return [.. _levels[variable.Key].Skip(DropsBase(term, variable) ? 1 : 0)];
    }

    private void RequireRoom(long columns)
    {
        long most = Math.Min(Limits.DesignColumns, Limits.DesignCells / Table.RowCount);
        if (columns > most)
            throw Limits.Exceeded("The model", most, "coefficients", "Use fewer levels or interactions.");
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
