using System.Management.Automation;
using SaeTools.Engine;
using SaeTools.Engine.Formulas;
using SaeTools.Engine.Resampling;
using SaeTools.Engine.Selection;
using SaeTools.Engine.Tables;
using SaeTools.Pipeline;

namespace SaeTools.Commands;

[Cmdlet(VerbsCommon.Select, "SaeModel", DefaultParameterSetName = Search)]
[OutputType(typeof(AreaEstimate), typeof(ModelScore))]
public sealed class SelectSaeModelCommand : ModelCommand
{
    private const string Search = "Search";

    [Parameter(Mandatory = true, Position = 0, ParameterSetName = Search)]
    public string Formula { get; set; } = "";

    [Parameter(Mandatory = true, ParameterSetName = nameof(Candidate))]
    public string[]? Candidate { get; set; }

    [Parameter, ValidateSet("xGAIC", "cGAIC", "yGAIC", "AIC", "BIC")]
    public string Criterion { get; set; } = "xGAIC";

    [Parameter(ParameterSetName = Search), ValidateNotNullOrEmpty, ValidateSet("Linear", "Monotone", "Spline")]
    public string[] Shape { get; set; } = ["Linear", "Monotone", "Spline"];

    [Parameter(ParameterSetName = Search), ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ColumnCompleter))]
    public string[] Include { get; set; } = [];

    [Parameter(ParameterSetName = Search), ValidateSet("BIC", "AIC", "None")]
    public string Screen { get; set; } = "BIC";

    [Parameter, ValidateRange(0.0, 1000.0)]
    public double PenaltyWeight { get; set; } = 1;

    [Parameter, ValidateRange(2, Limits.Replicates)]
    public int Replicates { get; set; } = 200;

    [Parameter]
    public int Seed { get; set; } = ReplicateOptions.DefaultSeed;

    [Parameter, ValidateRange(1, Limits.Threads)]
    public int? ThrottleLimit { get; set; }

    [Parameter, ValidateSet("REML", "ML", "Moment", "AdjustedREML")]
    public string Method { get; set; } = "REML";

    [Parameter]
    public SwitchParameter Ranking { get; set; }

    private protected override void Finish(Table input)
    {
        var options = new SelectionOptions
        {
            Criterion = Choice<Criterion>(Criterion),
            Screen = Screen.Equals("None", StringComparison.OrdinalIgnoreCase) ? null : Choice<Criterion>(Screen),
            Shapes = [.. Shape.Select(Choice<Shape>)],
            Include = Include,
            PenaltyWeight = PenaltyWeight,
            Replicates = new ReplicateOptions(Replicates, Seed, ThrottleLimit),
        };
        ModelSelector Select(RunContext context) =>
            Candidate is null
                ? ModelSelector.Search(
                    input,
                    Engine.Formulas.Formula.Parse(Formula),
                    ModelOptions(Method),
                    options,
                    context
                )
                : ModelSelector.Compare(
                    input,
                    [.. Candidate.Select(Engine.Formulas.Formula.Parse)],
                    ModelOptions(Method),
                    options,
                    context
                );

        if (Ranking)
            WriteObject(Run(Select).Scores.Select(score => new ModelScore(score)), enumerateCollection: true);
        else
            WriteEstimates(Run(context => Select(context).FitWinner()));
    }
}
