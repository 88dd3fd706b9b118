using System.Management.Automation;
using SaeTools.Engine;
using SaeTools.Engine.Files;
using SaeTools.Engine.Tables;
using SaeTools.Pipeline;

namespace SaeTools.Commands;

[Cmdlet(VerbsCommon.Join, "AreaData", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(PSObject))]
public sealed class JoinAreaDataCommand : TableCommand
{
    [Parameter(Mandatory = true, Position = 0, ParameterSetName = nameof(Path)), Alias("P"), SupportsWildcards]
    public string Path { get; set; } = "";

    [Parameter(Mandatory = true, ParameterSetName = nameof(With))]
    public PSObject? With { get; set; }

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ColumnCompleter))]
    public string[]? Area { get; set; }

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ColumnCompleter))]
    public string[]? On { get; set; }

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ColumnCompleter))]
    public string? Period { get; set; }

    [Parameter, ValidateSet("Full", "Left", "Inner")]
    public string Type { get; set; } = "Full";

    private protected override void Finish(Table input)
    {
        if (With is not null)
        {
            Table given = Records.ToTable(With);
            WriteRecords(Run(context => Join(input, given, Area, "-With", context)));
            return;
        }
        string[] files = MatchingFiles(Path);
        if (files.Length > 1)
            throw Errors.InvalidArgument($"{files.Length} files match {Path}. Join one at a time.");
        WriteRecords(Run(context => JoinFile(input, files[0], context)));
    }

    private Table JoinFile(Table input, string file, RunContext context)
    {
        // A file's key of one column arrives as Area; the parts of a longer one are joined later.
        var options = new ImportOptions { Area = Area?[0] };
        string[]? key = Area is [_] ? [ColumnNames.Area] : Area;
        Table other = ImportAdvice.Redirected("give its rows to -With", context, reading =>
            TableFile.Read(file, options, reading)
        );
        return Join(input, other, key, file, context);
    }

    private Table Join(Table input, Table other, KeyColumns? otherKey, string otherName, RunContext context)
    {
        (AreaTable left, AreaTable right) = new JoinKeys(On, otherKey, Period).Open(input, other, otherName, context);
        return TableJoin.Join(left, right, Choice<JoinType>(Type), context);
    }
}
