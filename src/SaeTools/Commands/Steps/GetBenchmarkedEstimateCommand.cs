using System.Collections;
using System.Globalization;
using System.Management.Automation;
using SaeTools.Engine;
using SaeTools.Engine.Estimation;
using SaeTools.Engine.Publishing;
using SaeTools.Engine.Saving;
using SaeTools.Engine.Tables;
using SaeTools.Pipeline;

namespace SaeTools.Commands;

[Cmdlet(VerbsCommon.Get, "BenchmarkedEstimate")]
[OutputType(typeof(AreaEstimate))]
public sealed class GetBenchmarkedEstimateCommand : StepCommand
{
    [Parameter(Position = 0), ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ColumnCompleter))]
    public string? Weight { get; set; }

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ColumnCompleter))]
    public string[]? Group { get; set; }

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ColumnCompleter))]
    public object? Target { get; set; }

    [Parameter, ValidateSet("Ratio", "Difference", "MseWeighted")]
    public string Method { get; set; } = "Ratio";

    private protected override void Finish()
    {
        RequireInputColumns(Weight, Group);
        SetCell[] rows = Rows;
        var options = new BenchmarkOptions(
            Weight,
            Group,
            Targets(rows[0].Table.Table),
            Choice<BenchmarkMethod>(Method)
        );
        SetCell[] revised = Take(new BenchmarkStep(options), rows);
        WriteForEach((_, i) => AreaEstimate.Row(revised[i].Set, revised[i].Cell));
    }

    private BenchmarkTargets Targets(Table input)
    {
        if (Records.Unwrap(Target) is not IDictionary entries)
        {
            (string? column, double? number) = input.ColumnOrNumber(Records.Unwrap(Target));
            return new BenchmarkTargets(number, Column: column);
        }
        if (Group is null)
            throw Errors.InvalidArgument(
                "A hashtable gives a target for each group. Name the groups' column with -Group."
            );
        Dictionary<string, double> byGroup = [];
        foreach (DictionaryEntry entry in entries)
        {
            string group = Convert.ToString(entry.Key, CultureInfo.InvariantCulture)!.Trim();
            byGroup[group] = Column.NumberOf(Records.Unwrap(entry.Value))
                ?? throw new SaeException(
                    ErrorId.InvalidNumber,
                    $"The -Target of {Wording.Quote(group)}, {Wording.Quote($"{entry.Value}")}, "
                        + "is not plainly a number. Give it without quotes or separators."
                );
        }
        return new BenchmarkTargets(ByGroup: byGroup);
    }
}
