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
    private readonly LabelAgreement _labels = LabelAgreement.OfStack();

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
        ImportOptions options = Options();
        foreach (string file in Files())
            WriteRecords(Run(context => _labels.Apply(TableFile.Read(file, options, context), options.Area, context)));
    }

    private string[] Files() =>
        ParameterSetName == nameof(Path) ? [.. Path.SelectMany(MatchingFiles)] : [.. LiteralPath.Select(FilePath)];

    private ImportOptions Options() =>
        new()
        {
            Area = Area,
            Header = Header,
            Delimiter = Delimiter,
            Encoding = GivenEncoding(),
            DecimalMark = GivenDecimalMark(),
            Skip = Skip,
            Worksheet = Worksheet,
            MissingValues = MissingValue,
            ZeroValues = ZeroValue,
            Table = Table,
            ValueLabel = ValueLabel,
        };

    private Encoding? GivenEncoding() =>
        Records.Unwrap(Encoding) switch
        {
            null => null,
            Encoding given => given,
            var name => TextDecoder.Named($"{name}"),
        };

    private DecimalMark? GivenDecimalMark() =>
        DecimalSeparator switch
        {
            null => null,
            "," => DecimalMark.Comma,
            _ => DecimalMark.Point,
        };
}
