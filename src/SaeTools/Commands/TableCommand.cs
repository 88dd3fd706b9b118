using System.Management.Automation;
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
}
