$fit = @{ Formula = 'deaths ~ x1'; Exposure = 'population' }
$folder = Get-MapFolder 3000
$rows = Import-AreaData "$folder/counts.csv"
$ours = Measure-Median { $rows | Invoke-FayHerriot @fit -Neighbor "$folder/neighbors.csv" }
$peer = Invoke-R "$PSScriptRoot/../counts-peer.R" "$folder/counts.csv" "$folder/neighbors.csv"
Write-Row 'Poisson with neighbours and errors' $ours 'TMB' $peer

$large = Get-MapFolder 85000
Write-PeakRow 'Poisson for 85,000 areas: read a table and a map, fit, export' @"
Import-AreaData '$large/counts.csv' |
    Invoke-FayHerriot 'deaths ~ x1' -Exposure population -Neighbor '$large/map.geojson' |
    Export-Csv '$Work/families.csv'
"@
