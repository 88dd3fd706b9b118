# Four indicators with correlated sampling errors, and a quarter of their values missing.
function Get-IndicatorTable([int] $Count) {
    $path = "$Work/indicators-$Count.csv"
    if (-not (Test-Path $path)) { $null = Invoke-Studies indicators $Count $path }
    $path
}

$formulas = 0..3 | ForEach-Object { "y$_ ~ x0 + x1 + x2 + x3" }
$path = Get-IndicatorTable 3000
$few = Import-AreaData $path
$many = Import-AreaData (Get-IndicatorTable 30000)
$fits = { $few | Invoke-MultivariateFH $formulas }, { $many | Invoke-MultivariateFH $formulas }
$fewSeconds, $manySeconds = Measure-Median -Runs 9 $fits
$peer = Invoke-R "$PSScriptRoot/../indicators-peer.R" $path
Write-Row 'Invoke-MultivariateFH, four indicators' $fewSeconds mixmeta $peer
Write-Row 'The same for 30,000 areas' $manySeconds '3,000 areas' $fewSeconds
