using System.Management.Automation;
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
        Table? given = With is null ? null : Records.ToTable(With);
        string[] files = given is null ? MatchingFiles(Path) : [];
        if (files.Length > 1)
            throw Errors.InvalidArgument($"{files.Length} files match {Path}. Join one at a time.");
        WriteRecords(
            Run(context =>
            {
                // A file's key of one column arrives as Area; the parts of a longer one are joined later.
                Table other = given ?? TableFile.Read(files[0], new ImportOptions { Area = Area?[0] }, context);
                var keys = new JoinKeys(
                    On,
                    given is null && Area is [_] ? ColumnNames.Area : (KeyColumns?)Area,
                    Period
                );
                (AreaTable left, AreaTable right) = keys.Open(
                    input,
                    other,
                    given is null ? files[0] : "-With",
                    context
                );
                return TableJoin.Join(left, right, Choice<JoinType>(Type), context);
            })
        );
    }
}
