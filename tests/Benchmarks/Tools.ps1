# Inputs, clocks and peers for Measure-Speed.ps1.

$Work = [IO.Directory]::CreateDirectory("$Artifacts/benchmark").FullName
$BaselineSeconds = @{}

function Get-Table([int] $Areas) {
    $path = "$Work/areas-$Areas.csv"
    if (-not (Test-Path $path)) { $null = Invoke-Studies table $Areas $path }
    $path
}

# A folder with table.csv, neighbors.csv and map.geojson.
function Get-MapFolder([int] $Count, [int] $Periods = 1) {
    $folder = "$Work/map-$Count-$Periods"
    if (-not (Test-Path "$folder/map.geojson")) { $null = Invoke-Studies map $Count $Periods $folder }
    $folder
}

# A table with so many covariates, and the formula that has them all.
function Get-WideTable([int] $Areas, [int] $Covariates) {
    $path = "$Work/covariates-$Areas-$Covariates.csv"
    if (-not (Test-Path $path)) { $null = Invoke-Studies covariates $Areas $Covariates $path }
    $path
    'y ~ ' + ((1..$Covariates).ForEach({ "x$_" }) -join ' + ')
}

# The sample survey, repeated.
function Get-Survey([int] $Records) {
    $header, $lines = Get-Content "$Root/samples/survey.csv"
    $repeated = $lines * [math]::Ceiling($Records / $lines.Count)
    $path = "$Work/survey-$Records.csv"
    [IO.File]::WriteAllLines($path, [string[]] (@($header) + $repeated[0..($Records - 1)]))
    $path
}

function Get-Median([double[]] $Values) {
    $sorted = @($Values | Sort-Object)
    $sorted[[math]::Floor($sorted.Count / 2)]
}

# The median seconds of each action. They take turns, because a shared machine's speed drifts.
function Measure-Median([scriptblock[]] $Actions, [int] $Runs = 15) {
    # .NET optimises code only after it has run for a while.
    $warmUpSeconds = 4
    foreach ($action in $Actions) {
        $clock = [Diagnostics.Stopwatch]::StartNew()
        do { $null = & $action } while ($clock.Elapsed.TotalSeconds -lt $warmUpSeconds)
    }
    $timings = [double[][]]::new($Actions.Count)
    foreach ($turn in 1..$Runs) {
        foreach ($index in 0..($Actions.Count - 1)) {
            [GC]::Collect()
            $timings[$index] += (Measure-Command $Actions[$index]).TotalSeconds
        }
    }
    foreach ($seconds in $timings) { Get-Median $seconds }
}

function Measure-Allocation([scriptblock] $Action) {
    $before = [GC]::GetTotalAllocatedBytes($true)
    $null = & $Action
    [GC]::GetTotalAllocatedBytes($true) - $before
}

# Runs the commands in a new PowerShell that has Setup.ps1, the module and $areas.
function Invoke-WithModule([string] $Commands, [string] $Module = $Manifest) {
    $setup = ". '$PSScriptRoot/Setup.ps1'; Import-Module '$Module'; `$areas = Import-AreaData `$file"
    & $Pwsh @PwshArguments -Command "$setup; $Commands"
    if ($LASTEXITCODE) { throw "A benchmark failed on $Module." }
}

# The numbers that the script prints there.
function Invoke-Fresh([scriptblock] $Script, [string] $Module = $Manifest) {
    [double[]] (Invoke-WithModule $Script $Module)
}

# The last line that an R script prints, or nothing if R, the script or a package that it needs is missing.
function Invoke-R([string] $Script) {
    if (-not (Get-Command Rscript -ErrorAction Ignore)) { return }
    if (Test-Path $Script) { Rscript $Script @args | Select-Object -Last 1 }
}

function Measure-Peer([string] $Package, [string] $Table) { Invoke-R "$PSScriptRoot/peer.R" $Package $Table }

# "One baseline": the seconds of a linear bootstrap of 1,000 replicates by the script that -Baseline names, or nothing
# without one. It is timed once for a case and a table.
function Measure-Baseline([string] $Table = $file) {
    if (-not $Baseline) { return }
    if (-not $BaselineSeconds.ContainsKey($Table)) { $BaselineSeconds[$Table] = Invoke-R $Baseline $Table 1000 }
    $BaselineSeconds[$Table]
}

function Format-Ratio([double] $Seconds, [string] $Peer, [double] $PeerSeconds) {
    if (-not $Peer) { return }
    if (-not $PeerSeconds) { return 'not measured' }
    if ($PeerSeconds -gt $Seconds) { return '{0:#,0.0}× as fast' -f ($PeerSeconds / $Seconds) }
    '{0:0.00}× the time' -f ($Seconds / $PeerSeconds)
}

function Write-Row([string] $Label, [double] $Seconds, [string] $Peer, [double] $PeerSeconds, [string] $Note) {
    $peerTime = $PeerSeconds ? $PeerSeconds.ToString('G3') : ''
    $remarks = (Format-Ratio $Seconds $Peer $PeerSeconds), $Note | Where-Object { $_ }
    '| {0} | {1:G3} | {2} | {3} | {4} |' -f $Label, $Seconds, $Peer, $peerTime, ($remarks -join '; ')
}

# A row for work whose target is a number of baselines.
function Write-BaselineRow([string] $Label, [double] $Seconds, [string] $Note) {
    Write-Row $Label $Seconds 'C++ baseline' (Measure-Baseline) $Note
}

# A row for each action, against the build that -Against names. One process cannot load two builds, so processes take
# turns, and an action sees only what Invoke-Fresh provides.
function Write-BuildRows([Collections.IDictionary] $Actions) {
    $script = [scriptblock]::Create('Measure-Median ' + ($Actions.Values.ForEach({ "{ $_ }" }) -join ', '))
    $turns = foreach ($turn in 1..3) {
        @{ Ours = @(Invoke-Fresh $script); Other = @(if ($Against) { Invoke-Fresh $script $Against }) }
    }
    $labels = @($Actions.Keys)
    foreach ($index in 0..($labels.Count - 1)) {
        $ours = Get-Median $turns.ForEach({ $_.Ours[$index] })
        $other = if ($Against) { Get-Median $turns.ForEach({ $_.Other[$index] }) }
        Write-Row $labels[$index] $ours 'the other build' $other
    }
}

# A row for one run of large work in a new PowerShell that has the module, with the most memory that it held.
function Write-PeakRow([string] $Label, [string] $Commands) {
    $setup = "`$ErrorActionPreference = 'Stop'; `$ProgressPreference = `$WarningPreference = 'SilentlyContinue'"
    $script = "$setup; Import-Module '$Manifest'; $Commands; (Get-Process -Id `$PID).PeakWorkingSet64"
    $clock = [Diagnostics.Stopwatch]::StartNew()
    $printed = & $Pwsh @PwshArguments -Command $script
    $seconds = $clock.Elapsed.TotalSeconds
    if ($LASTEXITCODE) { throw "The benchmark '$Label' failed." }
    $peakBytes = [double] @($printed)[-1]
    Write-Row $Label $seconds -Note ('{0:0.00} GB at the peak' -f ($peakBytes / 1e9))
}
