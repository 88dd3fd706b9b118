# What is saved and loaded again: a pipeline for each kind of model and step. They run in a copy of the samples' folder.

. "$PSScriptRoot/../Pins/Cases.ps1"

# Later steps refuse some rows of these, before and after loading alike.
$WithoutModel = 'synthetic', 'composite', 'steps', 'targets'

$Saved = [ordered]@{}
foreach ($name in $Fits.Keys) { $Saved[$name] = $Fits[$name] }
foreach ($name in 'mixture', 'selected', 'smoothed', 'synthetic', 'composite') { $Saved[$name] = $Jobs[$name] }

# Counts, of which those below 3 are withheld.
$poorColumn = @{ n = 'poor'; e = { if ($_.n * $_.poverty -gt 2.5) { [int] ($_.n * $_.poverty) } } }
$counts = $districts | Where-Object n -GT 0 | Select-Object district, region, households, education, n, $poorColumn
$Saved['poisson'] = {
    $counts | Invoke-FayHerriot 'poor ~ education' -Exposure n -AtMost 2 -Per 1000 -Neighbor neighbors.csv
}
$Saved['trials'] = { $counts | Invoke-FayHerriot 'poor ~ s(education) + (1 | region)' -Trials n -AtMost 2 -Method ML }
$Saved['gamma'] = { $districts | Invoke-FayHerriot $income -Family Gamma }
$Saved['automatic'] = { $districts | Select-SaeModel 'income ~ .' -Automatic -Size households -Neighbor neighbors.csv }
$Saved['automatic-normal'] = { $districts | Select-SaeModel 'income ~ education' -Automatic }
$Saved['automatic-share'] = { $districts | Select-SaeModel $poverty -Automatic -SampleSize n -Include education }
$Saved['automatic-years'] = {
    $years | Select-Object -First 200 | Select-SaeModel "$bills + (1 | region)" -Automatic -Period year
}
$Saved['cells'] = { $years | Where-Object year -LE 2020 | Invoke-FayHerriot "$bills + factor(year)" -By year }

# A census as counts of four kinds of household in each district.
$kinds = foreach ($district in $census) {
    foreach ($kind in 0..3) {
        $graduate, $old = ($kind % 2), [int] ($kind -gt 1)
        $share = [math]::Abs(1 - $graduate - $district.education) * [math]::Abs(1 - $old - $district.age65)
        $own = @{ education = $graduate; age65 = $old; count = $share * $district.households }
        $own + @{ district = $district.Area; region = $district.region; households = $district.households }
    }
}
$counted = @{ Census = $kinds; CensusCount = 'count' }
$Saved['unit-census'] = { $survey | Invoke-NestedErrorModel $income -Area district @counted -Transform Log }
$Saved['unit-design'] = {
    $figures = @{ Transform = 'Log'; RelativePovertyLine = 0.6; Statistic = 'Headcount', 'Gini' }
    $survey | Invoke-NestedErrorModel $income @design @figures @counted -Automatic -Neighbor neighbors.csv
}
$Saved['unit-cells'] = {
    $survey | Invoke-NestedErrorModel 'poor ~ education + (1 | region)' @design @counted -Family Binomial -By age65
}
$Saved['unit-groups'] = { $survey | Invoke-NestedErrorModel "$income + (1 | region)" @design -Population $census }

$Saved['steps'] = {
    $fit = $districts | Invoke-FayHerriot $income -Transform Log -Keep region -ConfidenceLevel 0.9 |
        Get-BenchmarkedEstimate households -Group region | Get-BootstrapMse 20
    $fit + ($fit | Get-AggregateEstimate region -Weight households -Replicates 50)
}
$Saved['targets'] = {
    $official = Import-Csv survey.csv | Get-DirectEstimate income -Area region -Weight w
    $fit = $districts | Invoke-FayHerriot $income -Keep region |
        Get-BenchmarkedEstimate households -Group region -Target $official
    $total = ($fit | Get-AggregateEstimate -Weight households -Statistic Total -Replicates 50).Estimate
    $fit = $fit |
        Get-BenchmarkedEstimate households -Target $total -TargetStandardError 1e6 -Statistic Total -KeepEarlier
    $fit + ($fit | Get-AggregateEstimate region -Weight households -Direct $official -Replicates 50)
}
