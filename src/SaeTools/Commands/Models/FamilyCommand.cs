using System.Globalization;
using System.Management.Automation;
using SaeTools.Engine.Estimation;
using SaeTools.Engine.Models;
using SaeTools.Engine.Tables;
using SaeTools.Pipeline;

namespace SaeTools.Commands;

/// <summary>A cmdlet whose model takes counts, shares and amounts, in cells and with bounds.</summary>
public abstract class FamilyCommand : DependenceCommand
{
    [Parameter, ValidateSet("Normal", "Binomial", "Poisson", "Gamma")]
    public string? Family { get; set; }

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ColumnCompleter))]
    public string? Exposure { get; set; }

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ColumnCompleter))]
    public string? Trials { get; set; }

    [Parameter, ValidateRange(1e-12, 1e12)]
    public double Per { get; set; } = 1;

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ColumnCompleter))]
    public string[] By { get; set; } = [];

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ColumnCompleter))]
    public string? AtLeast { get; set; }

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ColumnCompleter))]
    public string? AtMost { get; set; }

    private protected ModelOptions FamilyOptions(string method, Table input) =>
        PeriodOptions(method) with
        {
            Family = Family is null ? null : Choice<Family>(Family),
            Exposure = Exposure,
            Trials = Trials,
            Per = Per,
            By = By,
            AtLeast = Bound(AtLeast, input),
            AtMost = Bound(AtMost, input),
        };

    /// <summary>A number, unless a column has that name.</summary>
    private static BoundOption? Bound(string? text, Table input)
    {
        if (text is null)
            return null;
        bool isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number);
        return isNumber && double.IsFinite(number) && input.Find(text) is null
            ? new BoundOption(number)
            : new BoundOption(null, text);
    }
}
