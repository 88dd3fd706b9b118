using System.Management.Automation;
using SaeTools.Engine.Estimation;
using SaeTools.Engine.Releases;
using SaeTools.Engine.Reports;
using SaeTools.Pipeline;

namespace SaeTools.Commands;

[Cmdlet(VerbsData.ConvertTo, "SaeRelease")]
[OutputType(typeof(ReleaseRow))]
public sealed class ConvertToSaeReleaseCommand : StepCommand
{
    private const string UsualLabel = "Name";

    [Parameter]
    public object? Title { get; set; }

    [Parameter]
    public object? Unit { get; set; }

    [Parameter]
    public object? Multiplier { get; set; }

    [Parameter]
    public object? Digits { get; set; }

    [Parameter]
    public object? Better { get; set; }

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ColumnCompleter))]
    public string? Label { get; set; }

    [Parameter]
    public object? Suppress { get; set; }

    [Parameter]
    public object? MinimumSample { get; set; }

    [Parameter]
    public object? MinimumCount { get; set; }

    [Parameter, ArgumentCompleter(typeof(ColumnCompleter))]
    public object? SampleSize { get; set; }

    private protected override void Finish()
    {
        SetCell[] rows = Rows;
        ReleaseOptions options = Options(rows);
        string? label = Label ?? (rows.Any(row => row.Table.Table.Find(UsualLabel) is not null) ? UsualLabel : null);
        AreaLabels labels = new ReportInput([.. Items], label).Labels(map: null);
        ReleasedFigure[] figures = Run(context => Release.Of(rows, labels.Of, options, context));
        foreach (PSObject row in KeyedRows.Of([.. figures.Select(figure => (new ReleaseRow(figure), KeysOf(figure)))]))
            WriteObject(row);
    }

    private static IReadOnlyList<(string Column, object? Value)> KeysOf(ReleasedFigure figure)
    {
        IEnumerable<(string, object?)> cell = figure.Cell.Select(own => (own.Column, (object?)own.Label));
        return figure.Period is null ? [.. cell] : [(KeyedRows.Period, figure.Period), .. cell];
    }

    private ReleaseOptions Options(SetCell[] rows) =>
        new()
        {
            Title = IndicatorArgument.Text(nameof(Title), Title),
            Unit = IndicatorArgument.Text(nameof(Unit), Unit),
            Multiplier = IndicatorArgument.Positive(nameof(Multiplier), Multiplier),
            Digits = IndicatorArgument.Whole(nameof(Digits), Digits, -Rounding.MostDigits, Rounding.MostDigits),
            Better = IndicatorArgument.Choice<Direction>(nameof(Better), Better),
            Suppress = IndicatorArgument.Choice<SuppressedQuality>(nameof(Suppress), Suppress),
            MinimumSample = IndicatorArgument.Whole(nameof(MinimumSample), MinimumSample, 0, int.MaxValue),
            MinimumCount = IndicatorArgument.Whole(nameof(MinimumCount), MinimumCount, 0, int.MaxValue),
            SampleSize = IndicatorArgument.Text(nameof(SampleSize), SampleSize),
            Withheld = rows.Where((row, i) => IsBlanked(Items[i], row)).ToHashSet(),
        };

    /// <summary>Figures are taken from the fit, so any other change to them would be lost in silence.</summary>
    private static bool IsBlanked(PSObject item, SetCell row)
    {
        bool isBlanked = false;
        foreach ((string column, object? value) in Edits.Of<AreaEstimate>(item))
        {
            bool isFigure = column is "Estimate" or "Lower" or "Upper";
            if (isFigure && value is null)
                isBlanked = true;
            else if (isFigure || column is "Area" or "Indicator" or "Reliability")
                throw Edits.Refusal(column, row.Area, "Use -Multiplier, -Digits, -Label or -Title, or blank Estimate.");
        }
        return isBlanked;
    }
}
