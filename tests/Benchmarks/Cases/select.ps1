$seconds = Measure-Median -Runs 3 { $areas | Select-SaeModel 'curved ~ x1 + x2 + x3' -Variance v }
Write-BaselineRow 'Select-SaeModel, 3 covariates' $seconds

$path, $formula = Get-WideTable 1794 20
$rows = Import-AreaData $path
$seconds = Measure-Median -Runs 3 { $rows | Select-SaeModel $formula -Variance v }
Write-BaselineRow 'Select-SaeModel, 20 covariates and 1,794 areas' $seconds

$spatial = @{ Variance = 'v'; Shape = 'Linear'; Neighbor = "$(Get-MapFolder 1794)/neighbors.csv" }
$seconds = Measure-Median -Runs 3 { $rows | Select-SaeModel $formula @spatial }
Write-BaselineRow 'The same with straight lines and neighbours' $seconds
