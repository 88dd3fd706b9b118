function Get-AutomaticFit([int] $Count) {
    $path, $formula = Get-WideTable $Count 33
    $rows = Import-AreaData $path
    $neighbors = "$(Get-MapFolder $Count)/neighbors.csv"
    { $rows | Select-SaeModel $formula -Automatic -Variance v -Neighbor $neighbors }.GetNewClosure()
}

$small, $large = Measure-Median (Get-AutomaticFit 1800), (Get-AutomaticFit 18000) -Runs 3
Write-BaselineRow '-Automatic, 1,800 areas with 33 covariates and neighbours' $small
Write-Row 'The same for 18,000 areas' $large '1,800 areas' $small
