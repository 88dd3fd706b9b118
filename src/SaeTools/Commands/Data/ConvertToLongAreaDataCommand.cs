using System.Management.Automation;
using SaeTools.Engine.Tables;
using SaeTools.Pipeline;

namespace SaeTools.Commands;

[Cmdlet(VerbsData.ConvertTo, "LongAreaData")]
[OutputType(typeof(PSObject))]
public sealed class ConvertToLongAreaDataCommand : TableCommand
{
    [Parameter(Mandatory = true, Position = 0), SupportsWildcards, ArgumentCompleter(typeof(ColumnCompleter))]
    public string[] Column { get; set; } = [];

    [Parameter, ValidateNotNullOrEmpty]
    public string Name { get; set; } = "Variable";

    [Parameter, ValidateNotNullOrEmpty]
    public string Value { get; set; } = "Value";

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ColumnCompleter))]
    public string[]? Area { get; set; }

    private protected override void Finish(Table input)
    {
        // An empty input has its own error.
        HashSet<string> names = input.RowCount == 0 ? [] : [.. Column.SelectMany(pattern => Matching(input, pattern))];
        WriteRecords(Run(_ => Reshaping.Lengthen(input, Area, names.Contains, Name, Value)));
    }

    /// <summary>A name such as rate[1] is a column before it is a pattern.</summary>
    private static string[] Matching(Table input, string pattern)
    {
        if (input.Find(pattern) is { } exact)
            return [exact.Name];
        try
        {
            var wildcard = new WildcardPattern(pattern, WildcardOptions.IgnoreCase | WildcardOptions.CultureInvariant);
            string[] names = [.. input.Columns.Select(column => column.Name).Where(wildcard.IsMatch)];
            return names.Length > 0 ? names : [input.Require(pattern).Name];
        }
        catch (WildcardPatternException)
        {
            return [input.Require(pattern).Name];
        }
    }
}
