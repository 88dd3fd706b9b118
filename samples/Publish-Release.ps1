#Requires -Version 7.4
<#
.SYNOPSIS
Estimates every indicator of a table, and publishes them as one release. It is meant for cron or Task Scheduler.
.DESCRIPTION
The exit code is 0 if every indicator was published, 2 if only some were, and 1 if the last release was left alone.
Only current/public may be handed out: the fits and the log hold what the release withholds.
.EXAMPLE
pwsh -NoProfile -File Publish-Release.ps1 indicators.csv release -Map districts.geojson
#>
param(
    # A row for each indicator. Input is its data, relative to this table. Weight and Group ask for sums. Cmdlet is
    # Invoke-FayHerriot, the default, or Select-SaeModel. Any other column is a parameter of that cmdlet or of
    # ConvertTo-SaeRelease, and an empty cell leaves it out.
    [string] $Table = "$PSScriptRoot/indicators.csv",
    # The script keeps run.log, current and previous here.
    [string] $Folder = 'release',
    [string] $Map,
    [string] $Title,
    [string] $Source,
    # The module's name or manifest, unless it is imported already.
    [string] $Module = 'SaeTools'
)
# Without this, a script goes on after an error and exits 0.
$ErrorActionPreference = 'Stop'
$ProgressPreference = 'SilentlyContinue'

function Write-Log([string] $Level, [string] $Subject, [string] $Message) {
    $line = '{0:s} {1} {2}: {3}' -f [datetime]::Now, $Level, $Subject, $Message
    $log.WriteLine($line)
    $line
}

# Shares a row's cells out among the cmdlets. A misspelt rule of suppression must not pass unnoticed.
function ConvertTo-Job([psobject] $Row, [int] $Number) {
    $job = @{ Number = $Number; Name = "row $Number ($($Row.Formula))"; Model = @{}; Labels = @{} }
    $job.Cmdlet = $Row.Cmdlet ? $Row.Cmdlet.Trim() : 'Invoke-FayHerriot'
    if ($job.Cmdlet -notin 'Invoke-FayHerriot', 'Select-SaeModel') {
        throw "In $Table, the Cmdlet of $($job.Name) must be Invoke-FayHerriot or Select-SaeModel."
    }
    $ofModel = (Get-Command $job.Cmdlet).Parameters
    $ofRelease = (Get-Command ConvertTo-SaeRelease).Parameters
    foreach ($cell in $Row.PSObject.Properties) {
        $column, $value = $cell.Name, "$($cell.Value)".Trim()
        if (-not $value) { continue }
        if ($column -in 'Input', 'Cmdlet', 'Weight', 'Group') { $job[$column] = $value }
        elseif ($ofModel.ContainsKey($column)) { $job.Model[$column] = ConvertTo-Argument $value $ofModel[$column] }
        elseif ($ofRelease.ContainsKey($column)) { $job.Labels[$column] = $value }
        else { throw "The column '$column' of $Table is no parameter of $($job.Cmdlet) or ConvertTo-SaeRelease." }
    }
    if ($job.Group -and -not $job.Weight) { throw "In $Table, $($job.Name) has a Group, and needs a Weight too." }
    $job
}

function ConvertTo-Argument([string] $Text, [Management.Automation.ParameterMetadata] $Parameter) {
    if ($Parameter.SwitchParameter) { return $Text -notin 'no', 'false', '0' }
    $Parameter.ParameterType.IsArray ? $Text -split '\s*,\s*' : $Text
}

# Gives each job its Estimates and Rows, or else its Failure, and its Warnings.
function Invoke-Job([hashtable[]] $Jobs, [string] $Manifest, [string] $DataFolder) {
    $Jobs | ForEach-Object -ThrottleLimit ([Environment]::ProcessorCount) -Parallel {
        # A branch inherits neither the preferences nor the modules of its script.
        $ErrorActionPreference = 'Stop'
        $ProgressPreference = 'SilentlyContinue'
        $job, $model, $labels = $_, $_.Model, $_.Labels
        $job.Warnings = & {
            try {
                Import-Module $using:Manifest
                Set-Location -LiteralPath $using:DataFolder
                $areas = Import-AreaData -LiteralPath $job.Input | & $job.Cmdlet @model
                $sums = @{ Weight = $job.Weight; ThrottleLimit = 1 }
                $job.Estimates = @(
                    $areas
                    if ($job.Group) { $areas | Get-AggregateEstimate $job.Group @sums }
                    if ($job.Weight) { $areas | Get-AggregateEstimate @sums }
                )
                $job.Rows = $job.Estimates | ConvertTo-SaeRelease @labels
            }
            catch {
                $job.Failure = $_.Exception.Message
            }
        } 3>&1
    }
}

function Save-Fit([hashtable] $Job, [string] $FitFolder) {
    $indicator = $Job.Rows[0].Indicator
    $path = Join-Path $FitFolder "$([uri]::EscapeDataString($indicator.ToLowerInvariant())).saefit"
    if (Test-Path -LiteralPath $path) { throw "An earlier row has estimated '$indicator' already." }
    $Job.Estimates | Export-SaeFit $path
}

function Export-Release([hashtable[]] $Jobs, [string] $PublicFolder) {
    # Export-Csv takes its columns from the first row, and only some indicators have periods or cells.
    $figures = 'Indicator', 'Title', 'Unit', 'Estimate', 'Lower', 'Upper', 'Quality', 'Note'
    $keys = $Jobs.ForEach({ $_.Rows[0].PSObject.Properties.Name }).Where({ $_ -notin $figures }) | Select-Object -Unique
    $rows = $Jobs.ForEach({ $_.Rows })
    $rows | Select-Object ($keys + $figures) | Export-Csv -LiteralPath "$PublicFolder/release.csv"

    $words = @{}
    if ($Title) { $words.Title = $Title }
    if ($Source) { $words.Source = $Source }
    $shapes = $Map ? @{ Map = $Map } : @{}
    $rows | Export-SaeReport "$PublicFolder/release.xlsx" @words
    $rows | Export-SaeReport "$PublicFolder/index.html" @words @shapes
}

function Compare-Release([string] $New, [string] $Last) {
    $changes = Import-Csv -LiteralPath "$New/public/release.csv" | Compare-SaeRelease "$Last/public/release.csv"
    $changes | Where-Object Status -NE Same | Export-Csv -LiteralPath "$New/changes.csv"
    ($changes | Group-Object Status).ForEach({ "$($_.Count) $($_.Name)" }) -join ', '
}

# Renaming a folder replaces all its files at once, so no reader meets parts of two releases.
function Switch-Release([string] $New, [string] $Current, [string] $Previous) {
    if (Test-Path -LiteralPath $Current) {
        if (Test-Path -LiteralPath $Previous) { Remove-Item -LiteralPath $Previous -Recurse -Force }
        [IO.Directory]::Move($Current, $Previous)
    }
    try {
        [IO.Directory]::Move($New, $Current)
    }
    catch {
        if (Test-Path -LiteralPath $Previous) { [IO.Directory]::Move($Previous, $Current) }
        throw
    }
}

# Logs a step's warnings, and what it says.
function Invoke-Logged([string] $Subject, [scriptblock] $Step) {
    $WarningPreference = 'Continue'
    & $Step 3>&1 | ForEach-Object {
        Write-Log ($_ -is [Management.Automation.WarningRecord] ? 'WARNING' : 'INFO') $Subject $_
    }
}

$root = $ExecutionContext.SessionState.Path.GetUnresolvedProviderPathFromPSPath($Folder)
$null = [IO.Directory]::CreateDirectory($root)
$new, $current, $previous = ('new', 'current', 'previous').ForEach({ Join-Path $root $_ })

# The log is not shared, which also keeps a second run from starting.
$log = [IO.StreamWriter]::new([IO.File]::Open("$root/run.log", 'Append', 'Write', 'None'))
$log.AutoFlush = $true
$culture = [cultureinfo]::CurrentCulture
try {
    # Export-Csv writes numbers in the current culture.
    [cultureinfo]::CurrentCulture = [cultureinfo]::InvariantCulture
    $loaded = (Get-Module SaeTools) ?? (Import-Module $Module -PassThru)
    $number = 0
    $jobs = @(Import-Csv -LiteralPath $Table | ForEach-Object { ConvertTo-Job $_ (++$number) })
    Invoke-Job $jobs "$($loaded.ModuleBase)/SaeTools.psd1" (Get-Item -LiteralPath $Table).DirectoryName

    if (Test-Path -LiteralPath $new) { Remove-Item -LiteralPath $new -Recurse -Force }
    $fits, $public = ('fits', 'public').ForEach({ [IO.Directory]::CreateDirectory("$new/$_").FullName })
    foreach ($job in $jobs) {
        foreach ($warning in $job.Warnings) { Write-Log WARNING $job.Name $warning }
        try {
            if (-not $job.Failure) { Invoke-Logged $job.Name { Save-Fit $job $fits } }
        }
        catch {
            $job.Failure = $_.Exception.Message
        }
        if ($job.Failure) { Write-Log ERROR $job.Name $job.Failure }
    }
    $done = $jobs.Where({ -not $_.Failure })
    if (-not $done) { throw "No indicator of $Table could be estimated." }

    Invoke-Logged 'report' { Export-Release $done $public }
    $last = ($current, $previous).Where({ Test-Path -LiteralPath "$_/public/release.csv" }, 'First')
    if ($last) { Invoke-Logged 'changes' { Compare-Release $new $last[0] } }
    Switch-Release $new $current $previous
    Write-Log INFO 'release' "Published $($done.Count) of $($jobs.Count) indicators."
    exit ($done.Count -eq $jobs.Count ? 0 : 2)
}
catch {
    Write-Log ERROR 'release' "Nothing was published. $($_.Exception.Message)"
    exit 1
}
finally {
    [cultureinfo]::CurrentCulture = $culture
    $log.Dispose()
    Remove-Item -LiteralPath $new -Recurse -Force -ErrorAction Ignore
}
