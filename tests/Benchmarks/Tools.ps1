# Inputs, clocks and peers for Measure-Speed.ps1.

$Work = [IO.Directory]::CreateDirectory("$Artifacts/benchmark").FullName
# Optional: a folder with make-table.py and the C++ baseline, baseline.R.
$Bench = "$Root/../shared/bench"

function Get-Table([int] $Areas) {
    $path = "$Work/areas-$Areas.csv"
    if (Test-Path $path) { return $path }
    if ((Test-Path "$Bench/make-table.py") -and (Get-Command python3 -ErrorAction Ignore)) { python3 "$Bench/make-table.py" $Areas > $path }
    else { $null = Invoke-Dotnet run --project "$Root/tests/SaeTools.Studies" --configuration Release '--' table $Areas $path }
    $path
}

# The sample survey, repeated.
function Get-Survey([int] $Records) {
    $header, $lines = Get-Content "$Root/samples/survey.csv"
    $path = "$Work/survey-$Records.csv"
    [IO.File]::WriteAllLines($path, [string[]] (@($header) + ($lines * [math]::Ceiling($Records / $lines.Count))[0..($Records - 1)]))
    $path
}

# The median seconds of each action. They take turns, because a shared machine's speed drifts.
function Measure-Median([scriptblock[]] $Actions, [int] $Runs = 15) {
    # .NET optimises code only after it has run for a while.
    foreach ($action in $Actions) {
        $clock = [Diagnostics.Stopwatch]::StartNew()
        do { $null = & $action } while ($clock.Elapsed.TotalSeconds -lt 4)
    }
    $turns = foreach ($repeat in 1..$Runs) {
        , @(foreach ($action in $Actions) { [GC]::Collect(); (Measure-Command $action).TotalSeconds })
    }
    foreach ($index in 0..($Actions.Count - 1)) { ($turns | ForEach-Object { $_[$index] } | Sort-Object)[[math]::Floor($Runs / 2)] }
}

function Measure-Allocation([scriptblock] $Action) {
    $before = [GC]::GetTotalAllocatedBytes($true)
    $null = & $Action
    [GC]::GetTotalAllocatedBytes($true) - $before
}

function Invoke-R {
    if ((Get-Command Rscript -ErrorAction Ignore) -and (Test-Path $args[0])) { Rscript @args | Select-Object -Last 1 }
}

function Measure-Peer([string] $Package, [string] $Table) { Invoke-R "$PSScriptRoot/peer.R" $Package $Table }

function Measure-Baseline([string] $Table) { Invoke-R "$Bench/baseline.R" $Table 1000 }

function Write-Row([string] $Label, [double] $Seconds, [string] $Peer, [double] $PeerSeconds, [string] $Note) {
    $ratio = if (-not $PeerSeconds) { $Peer ? 'not installed' : '' }
    elseif ($PeerSeconds -gt $Seconds) { '{0:#,0.0}× as fast' -f ($PeerSeconds / $Seconds) }
    else { '{0:0.00}× the time' -f ($Seconds / $PeerSeconds) }
    '| {0} | {1:G3} | {2} | {3} | {4} |' -f $Label, $Seconds, $Peer, $(if ($PeerSeconds) { '{0:G3}' -f $PeerSeconds }), (@($ratio, $Note).Where({ $_ }) -join '; ')
}
