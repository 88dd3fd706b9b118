$design = '-Area district -Weight w -Stratum region -Cluster cluster'
function Get-Streaming([string] $Path) { "Get-DirectEstimate income, poor -Path '$Path' $design" }

# The peak megabytes of a new PowerShell that streams the file.
function Measure-Peak([string] $Path) {
    $command = "`$null = $(Get-Streaming $Path); (Get-Process -Id `$PID).PeakWorkingSet64 / 1MB"
    Invoke-Fresh ([scriptblock]::Create($command))
}

$survey = Get-Survey 1000000
$streamed, $piped, $alone = Measure-Median -Runs 5 @(
    [scriptblock]::Create((Get-Streaming $survey))
    [scriptblock]::Create("Import-Csv '$survey' | Get-DirectEstimate income, poor $design")
    { Import-Csv $survey }
)
$peaks = (Measure-Peak $survey), (Measure-Peak (Get-Survey 4000000))
$memory = 'peak {0:0} MB, and {1:0} MB with 4,000,000' -f $peaks
Write-Row 'Get-DirectEstimate -Path, 1,000,000 records' $streamed 'Import-Csv alone' $alone $memory
Write-Row 'Import-Csv into Get-DirectEstimate, 1,000,000 records' $piped 'Import-Csv alone' $alone
