using SaeTools.Engine.Files;
using SaeTools.Engine.Formulas;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Units;

/// <summary>Gives census records, a batch at a time, the survey's design columns.</summary>
internal sealed class CensusCoder
{
    private readonly Variable[] _variables;

    /// <summary>For each variable; null for a quantity.</summary>
    private readonly CensusFactor?[] _factors;

    /// <summary>For each column of the design, what is multiplied.</summary>
    private readonly Part[][] _parts;

    /// <summary>For each variable, the batch's numbers or levels; NaN for none.</summary>
    private readonly double[][] _batch;

    /// <param name="rows">The survey records that were fitted.</param>
    public CensusCoder(Design design, Covariates survey, int[] rows, RunContext context)
    {
        _variables = [.. design.Formula.Terms.SelectMany(term => term.Variables).DistinctBy(variable => variable.Key)];
        _factors = [.. _variables.Select(variable => CensusFactor.Of(survey[variable], rows, context))];
        _batch = new double[_variables.Length][];

        // Any record in which a column is not 0 has the levels that the column stands for.
        Part[] PartsOf(DesignColumn column)
        {
            int example = rows.FirstOrDefault(row => column.Values[row] != 0, -1);
            if (example < 0)
            {
                throw new SaeException(
                    ErrorId.CollinearCovariates,
                    $"The term {Wording.Quote(column.Name)} is 0 in every survey record, so its effect cannot be "
                        + "estimated. Leave it out."
                );
            }
            return [.. (column.Term?.Variables ?? []).Select(variable => PartOf(variable, survey[variable], example))];
        }
        _parts = [.. design.Columns.Select(PartsOf)];
        Range = new SurveyRange(design, rows);
    }

    public SurveyRange Range { get; }

    public int ColumnCount => _parts.Length;

    /// <summary>The census columns that the formula reads.</summary>
    public IEnumerable<ColumnRequest> Requests =>
        _variables.SelectMany(
            (variable, v) =>
                variable.Expression.Columns.Select(name =>
                    _factors[v] is null ? ColumnRequest.Number(name) : ColumnRequest.Label(name)
                )
        );

    public void Load(AreaTable batch, RunContext context)
    {
        var covariates = new Covariates(batch, context);
        for (int v = 0; v < _variables.Length; v++)
        {
            if (_factors[v] is { } factor)
                _batch[v] = factor.Levels(batch);
            else if (_variables[v].Expression is ColumnReference reference)
                _batch[v] = batch.Numbers(reference.Name, context);
            else
                _batch[v] = covariates[_variables[v]].Numbers!;
        }
    }

    /// <summary>The first covariate that a record of the batch lacks, if any.</summary>
    public string? Lacking(int row)
    {
        for (int v = 0; v < _batch.Length; v++)
        {
            if (double.IsNaN(_batch[v][row]))
                return _variables[v].Expression.Text;
        }
        return null;
    }

    /// <summary>Writes the design's columns for a record that lacks nothing.</summary>
    public void Code(int row, Span<double> columns)
    {
        for (int j = 0; j < _parts.Length; j++)
        {
            double product = 1;
            foreach (Part part in _parts[j])
                product *= part.Of(_batch[part.Variable][row]);
            columns[j] = product;
        }
    }

    /// <summary>To be called after the last batch.</summary>
    public void NoteAbsentLevels(RunContext context)
    {
        foreach (CensusFactor? factor in _factors)
            factor?.NoteAbsentLevels(context);
    }

    private Part PartOf(Variable variable, Covariate covariate, int example)
    {
        int v = Array.FindIndex(_variables, known => known.Key == variable.Key);
        return new Part(v, _factors[v]?.LevelOf(covariate.Labels![example]!));
    }

    /// <summary>A quantity itself, or 1 where a factor has this level.</summary>
    private readonly record struct Part(int Variable, int? Level)
    {
        public double Of(double value)
        {
            if (Level is null)
                return value;
            return value == Level ? 1 : 0;
        }
    }
}
