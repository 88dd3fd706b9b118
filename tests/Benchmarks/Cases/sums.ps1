$zoned = foreach ($index in 0..($areas.Count - 1)) {
    $areas[$index] | Select-Object * |
        Add-Member @{ zone = $index % 50; band = $index % 3; people = 1 + $index % 7 } -PassThru
}
$fit = & $models.linear $zoned
$bootstrap, $aggregate, $compare, $rank = Measure-Median @(
    { $fit | Get-BootstrapMse }
    { $fit | Get-AggregateEstimate zone -Weight people }
    { $fit | Compare-AreaEstimate -Weight people }
    { $fit | Get-AreaRank }
)
Write-Row '`Get-AggregateEstimate`, 50 groups' $aggregate 'linear bootstrap' $bootstrap
Write-Row '`Compare-AreaEstimate`' $compare 'linear bootstrap' $bootstrap
Write-Row '`Get-AreaRank`' $rank 'linear bootstrap' $bootstrap

$raked = $fit | Get-BenchmarkedEstimate people -Group zone -Target 20 -Method Difference |
    Get-BenchmarkedEstimate people -Group band -Target 20 -Method Difference -KeepEarlier
$plain, $raking = Measure-Median @({ $fit | Get-BootstrapMse }, { $raked | Get-BootstrapMse })
Write-Row 'Bootstrap after raking to 50 and 3 groups' $raking 'linear bootstrap' $plain

Write-PeakRow 'Read, fit, rank and export 100,000 areas' @"
Import-AreaData '$(Get-Table 100000)' | Invoke-FayHerriot 'y ~ $terms' -Variance v |
    Get-AreaRank | Export-Csv '$Work/ranks.csv'
"@
