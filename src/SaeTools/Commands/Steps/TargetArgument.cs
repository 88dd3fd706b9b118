using System.Collections;
using System.ComponentModel;
using System.Globalization;
using System.Management.Automation;
using SaeTools.Engine;
using SaeTools.Engine.Publishing;
using SaeTools.Engine.Tables;
using SaeTools.Pipeline;

namespace SaeTools.Commands;

/// <summary>Turns -Target and -TargetStandardError into the engine's targets.</summary>
internal static class TargetArgument
{
    /// <param name="input">That of the fit, whose columns either may name.</param>
    public static BenchmarkTargets Read(object? target, object? standardError, bool hasGroups, Table input)
    {
        BenchmarkTargets targets = IsTable(target)
            ? new BenchmarkTargets(Table: Records.ToTable(target))
            : Values("-Target", target, hasGroups, input);
        if (standardError is null)
            return targets;
        if (IsTable(standardError))
            throw Errors.InvalidArgument("-TargetStandardError takes a number, a hashtable or a column's name.");
        bool isInTable = Records.Unwrap(standardError) is string name && targets.Table?.Find(name) is not null;
        Table columns = isInTable ? targets.Table! : input;
        return targets with { StandardErrors = Values("-TargetStandardError", standardError, hasGroups, columns) };
    }

    /// <summary>One record, or several. A hashtable alone has an entry for each group.</summary>
    private static bool IsTable(object? value) =>
        Records.Unwrap(value) switch
        {
            null or IConvertible or IDictionary => false,
            PSObject or AreaEstimate or IListSource => true,
            IEnumerable items => items.Cast<object>().All(item => Records.Unwrap(item) is not IConvertible),
            _ => false,
        };

    private static BenchmarkTargets Values(string parameter, object? value, bool hasGroups, Table input)
    {
        if (Records.Unwrap(value) is not IDictionary entries)
        {
            (string? column, double? number) = input.ColumnOrNumber(Records.Unwrap(value));
            return new BenchmarkTargets(number, Column: column);
        }
        if (!hasGroups)
            throw Errors.InvalidArgument(
                "A hashtable gives a figure for each group. Name the groups' column with -Group."
            );
        Dictionary<string, double> byGroup = [];
        foreach (DictionaryEntry entry in entries)
        {
            string group = Convert.ToString(entry.Key, CultureInfo.InvariantCulture)!.Trim();
            byGroup[group] = Column.NumberOf(Records.Unwrap(entry.Value))
                ?? throw new SaeException(
                    ErrorId.InvalidNumber,
                    $"The {parameter} of {Wording.Quote(group)}, {Wording.Quote($"{entry.Value}")}, "
                        + "is not plainly a number. Give it without quotes or separators."
                );
        }
        return new BenchmarkTargets(ByGroup: byGroup);
    }
}
