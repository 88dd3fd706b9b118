using System.Management.Automation;
using System.Text;
using SaeTools.Engine.Files;
using SaeTools.Engine.Tables;
using SaeTools.Pipeline;

namespace SaeTools.Commands;

[Cmdlet(VerbsData.Import, "AreaData", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(PSObject))]
public sealed class ImportAreaDataCommand : SaeCommand
{
    [
        Parameter(
            Mandatory = true,
            Position = 0,
            ValueFromPipeline = true,
            ValueFromPipelineByPropertyName = true,
            ParameterSetName = nameof(Path)
        ),
        SupportsWildcards
    ]
    public string[] Path { get; set; } = [];

    [
        Parameter(Mandatory = true, ValueFromPipelineByPropertyName = true, ParameterSetName = nameof(LiteralPath)),
        Alias("PSPath", "LP")
    ]
    public string[] LiteralPath { get; set; } = [];

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ColumnCompleter))]
    public string[]? Area { get; set; }

    [Parameter, ValidateNotNullOrEmpty]
    public string[]? Header { get; set; }

    [Parameter]
    public char? Delimiter { get; set; }

    [Parameter, ValidateNotNullOrEmpty]
    public object? Encoding { get; set; }

    [Parameter, ValidateSet(".", ",")]
    public string? DecimalSeparator { get; set; }

    [Parameter, ValidateRange(0, int.MaxValue)]
    public int? Skip { get; set; }

    [Parameter, ValidateNotNullOrEmpty]
    public string? Worksheet { get; set; }

    [Parameter, ValidateNotNull]
    public string[] MissingValue { get; set; } = [];

    [Parameter, ValidateNotNull]
    public string[] ZeroValue { get; set; } = [];

    [Parameter, ValidateRange(1, int.MaxValue)]
    public int? Table { get; set; }

    [Parameter]
    public SwitchParameter ValueLabel { get; set; }

    private protected override void Receive()
    {
        var options = new ImportOptions
        {
            Area = Area,
            Header = Header,
            Delimiter = Delimiter,
            Encoding = Encoding is null
                ? null
                : Records.Unwrap(Encoding) as Encoding ?? TextDecoder.Named($"{Encoding}"),
            DecimalMark = DecimalSeparator switch
            {
                null => null,
                "," => DecimalMark.Comma,
                _ => DecimalMark.Point,
            },
            Skip = Skip,
            Worksheet = Worksheet,
            MissingValues = MissingValue,
            ZeroValues = ZeroValue,
            Table = Table,
            ValueLabel = ValueLabel,
        };
        string[] files =
            ParameterSetName == nameof(Path) ? [.. Path.SelectMany(MatchingFiles)] : [.. LiteralPath.Select(FilePath)];
        foreach (string file in files)
            WriteRecords(Run(context => TableFile.Read(file, options, context)));
    }
}
