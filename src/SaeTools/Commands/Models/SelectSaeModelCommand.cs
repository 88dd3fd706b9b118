using System.Management.Automation;
using SaeTools.Engine;
using SaeTools.Engine.Estimation;
using SaeTools.Engine.Formulas;
using SaeTools.Engine.Resampling;
using SaeTools.Engine.Saving;
using SaeTools.Engine.Selection;
using SaeTools.Engine.Tables;
using SaeTools.Pipeline;

namespace SaeTools.Commands;

[Cmdlet(VerbsCommon.Select, "SaeModel", DefaultParameterSetName = Search)]
[OutputType(typeof(AreaEstimate), typeof(ModelScore))]
public sealed class SelectSaeModelCommand : FamilyCommand
{
    private const string Search = "Search";

    /// <summary>What only a search has a use for.</summary>
    private static readonly string[] OfSearch =
    [
        nameof(Criterion),
        nameof(Shape),
        nameof(Screen),
        nameof(PenaltyWeight),
        nameof(Replicates),
        nameof(Method),
        nameof(Ranking),
    ];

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

    // The alias keeps an abbreviation that -Period would make ambiguous.
    [Parameter, ValidateRange(0.0, 1000.0), Alias("Pe")]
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

    [Parameter(ParameterSetName = Search)]
    public SwitchParameter Automatic { get; set; }

    [Parameter(ParameterSetName = Search), ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ColumnCompleter))]
    public string? Size { get; set; }

    /// <summary>After a search, it fits the chosen model: on other data a search could end elsewhere.</summary>
    private protected override string Command(EstimateSet set)
    {
        if (Automatic)
            return base.Command(set);
        KeyValuePair<string, object> winner = new(nameof(Formula), set.Origin.Candidates[0].Formula.ToString());
        IEnumerable<KeyValuePair<string, object>> shared = MyInvocation.BoundParameters.Where(parameter =>
            parameter.Key != nameof(Formula) && typeof(InvokeFayHerriotCommand).GetProperty(parameter.Key) is not null
        );
        return RefitCommand.Of("Invoke-FayHerriot", [winner, .. shared]);
    }

    private protected override void Finish(Table input)
    {
        if (Automatic)
            FitAutomatic(input);
        else
            SearchFor(input);
    }

    private void FitAutomatic(Table input)
    {
        if (Array.Find(OfSearch, MyInvocation.BoundParameters.ContainsKey) is { } name)
            throw Errors.InvalidArgument($"-{name} belongs to a search, and -Automatic fits one model. Leave out one.");
        ModelOptions options = FamilyOptions(Method, input) with { Automatic = true, Size = Size, Include = Include };
        WriteEstimates(new AreaModelStep(input, Parse(Formula, input), options, DependenceOptions()));
    }

    private void SearchFor(Table input)
    {
        if (Size is not null)
            throw Errors.InvalidArgument("-Size belongs to -Automatic. Add that, or put log(size) in the formula.");
        bool isCriterionGiven = MyInvocation.BoundParameters.ContainsKey(nameof(Criterion));
        var options = new SelectionOptions
        {
            Criterion = isCriterionGiven ? Choice<Criterion>(Criterion) : null,
            Dependence = DependenceOptions(),
            Screen = Screen.Equals("None", StringComparison.OrdinalIgnoreCase) ? null : Choice<Criterion>(Screen),
            Shapes = [.. Shape.Select(Choice<Shape>)],
            Include = Include,
            PenaltyWeight = PenaltyWeight,
            Replicates = new ReplicateOptions(Replicates, Seed, ThrottleLimit),
        };
        ModelOptions model = FamilyOptions(Method, input);
        Formula[] formulas = [.. (Candidate ?? [Formula]).Select(text => Parse(text, input))];
        ModelSelector Select(RunContext context) =>
            Candidate is null
                ? ModelSelector.Search(input, formulas[0], model, options, context)
                : ModelSelector.Compare(input, formulas, model, options, context);

        if (Ranking)
        {
            WriteObject(Run(Select).Scores.Select(score => new ModelScore(score)), enumerateCollection: true);
            return;
        }
        EstimateSet winner = Run(context => Select(context).FitWinner());
        WriteEstimates(
            winner,
            new AreaModelStep(input, winner.Origin.Candidates[0].Formula, model, options.Dependence)
        );
    }
}
