using System.Management.Automation;
using SaeTools.Engine.Estimation;
using SaeTools.Engine.Tables;
using SaeTools.Pipeline;

namespace SaeTools.Commands;

[Cmdlet(VerbsCommon.Add, "SmoothedVariance")]
[OutputType(typeof(PSObject))]
public sealed class AddSmoothedVarianceCommand : TableCommand
{
    [Parameter(Mandatory = true, Position = 0)]
    public string Formula { get; set; } = "";

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ColumnCompleter))]
    public string[]? Area { get; set; }

    private protected override void Finish(Table input)
    {
        Engine.Formulas.Formula formula = Parse(Formula, input);
        WriteRecords(Run(context => VarianceSmoother.Smooth(input, formula, Area, context)));
    }
}
