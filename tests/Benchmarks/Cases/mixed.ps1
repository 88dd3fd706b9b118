$fit = @{ Formula = "y ~ $terms"; Variance = 'v' }
$folder = Get-MapFolder 3000
$rows = Import-AreaData "$folder/table.csv"
$spatial = $fit + @{ Neighbor = "$folder/neighbors.csv" }
Write-BaselineRow 'BYM with MSE' (Measure-Median { $rows | Invoke-FayHerriot @spatial })
Write-BaselineRow 'SAR with MSE' (Measure-Median { $rows | Invoke-FayHerriot @spatial -Spatial SAR })
$spokes = $rows | Select-Object -Skip 1 @{ n = 'Area'; e = { $rows[0].Area } }, @{ n = 'Neighbor'; e = 'Area' }
$hub = $fit + @{ Neighbor = @(Get-AreaNeighbor "$folder/neighbors.csv") + $spokes; Spatial = 'SAR' }
Write-BaselineRow 'SAR where one area neighbours all others' (Measure-Median { $rows | Invoke-FayHerriot @hub })
$bym = $rows | Invoke-FayHerriot @spatial
Write-BaselineRow 'BYM bootstrap, 200 replicates' (Measure-Median { $bym | Get-BootstrapMse 200 } -Runs 3)

$panel = Import-AreaData "$(Get-MapFolder 3000 10)/table.csv"
Write-BaselineRow '3,000 areas by 10 periods' (Measure-Median { $panel | Invoke-FayHerriot @fit -Period year } -Runs 5)

$small = Get-MapFolder 1000
$fewer = Import-AreaData "$small/table.csv"
$sar = Measure-Median { $fewer | Invoke-FayHerriot @fit -Neighbor "$small/neighbors.csv" -Spatial SAR }
$peer = Invoke-R "$PSScriptRoot/../spatial-peer.R" "$small/table.csv" "$small/neighbors.csv"
Write-Row 'SAR with MSE, 1,000 areas' $sar 'sae::mseSFH' $peer

$large = Get-MapFolder 85000
Write-PeakRow 'BYM for 85,000 areas: read a table and a map, fit, export' @"
Import-AreaData '$large/table.csv' |
    Invoke-FayHerriot 'y ~ $terms' -Variance v -Neighbor '$large/map.geojson' |
    Export-Csv '$Work/mixed.csv'
"@
