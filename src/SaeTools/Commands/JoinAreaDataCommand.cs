using System.Management.Automation;
using SaeTools.Engine.Files;
using SaeTools.Engine.Tables;
using SaeTools.Pipeline;

namespace SaeTools.Commands;

[Cmdlet(VerbsCommon.Join, "AreaData", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(PSObject))]
public sealed class JoinAreaDataCommand : TableCommand
{
    [Parameter(Mandatory = true, Position = 0, ParameterSetName = nameof(Path)), SupportsWildcards]
    public string Path { get; set; } = "";

    [Parameter(Mandatory = true, ParameterSetName = nameof(With))]
    public PSObject? With { get; set; }

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ColumnCompleter))]
    public string[]? Area { get; set; }

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ColumnCompleter))]
    public string[]? On { get; set; }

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
                AreaTable other = given is null
                    ? AreaTable.OfAreas(
                        TableFile.Read(files[0], new ImportOptions { Area = Area }, context),
                        null,
                        files[0]
                    )
                    : AreaTable.OfAreas(given, Area, "-With");
                return TableJoin.Join(AreaTable.OfAreas(input, On), other, Choice<JoinType>(Type), context);
            })
        );
    }
}
