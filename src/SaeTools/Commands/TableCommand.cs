using System.Management.Automation;
using SaeTools.Engine.Formulas;
using SaeTools.Engine.Tables;
using SaeTools.Pipeline;

namespace SaeTools.Commands;

/// <summary>A cmdlet that needs its whole input as a table.</summary>
public abstract class TableCommand : SaeCommand
{
    private readonly TableBuilder _input = new();

    [Parameter(ValueFromPipeline = true)]
    public PSObject? InputObject { get; set; }

    private protected sealed override void Receive() => Records.AddAll(_input, InputObject);

    private protected sealed override void Finish()
    {
        // The records may come from several imports.
        Table input = _input.Build();
        Finish(input.HasLabels ? Run(context => LabelAgreement.OfStack().Apply(input, key: null, context)) : input);
    }

    private protected abstract void Finish(Table input);

    /// <summary>Parses a formula, whose wildcards stand for the input's usable columns.</summary>
    private protected Formula Parse(string formula, Table input)
    {
        if (!Formula.MayHaveWildcard(formula))
            return Formula.Parse(formula);
        string[] Named(string parameter) =>
            GetType().GetProperty(parameter)!.GetValue(this) switch
            {
                string column => [column],
                string[] columns => columns,
                _ => [],
            };
        bool NamesColumns(string parameter) =>
            GetType().GetProperty(parameter)?.IsDefined(typeof(ArgumentCompleterAttribute), inherit: true) ?? false;
        Dictionary<string, string[]> roles = MyInvocation
            .BoundParameters.Keys.Where(NamesColumns)
            .ToDictionary(name => name, Named);
        return Run(context => Formula.Parse(formula, new UsableColumns(input, roles, context)));
    }
}
