$folder = Get-MapFolder 85000
$table = Import-AreaData "$folder/table.csv"
$spatial = @{ Formula = "y ~ $terms"; Variance = 'v'; Neighbor = "$folder/neighbors.csv" }
$saved = "$Work/spatial.saefit"

$rows = $table | Invoke-FayHerriot @spatial
$saving = (Measure-Command { $rows | Export-SaeFit $saved }).TotalSeconds
$loading, $fitting = Measure-Median { Import-SaeFit $saved }, { $table | Invoke-FayHerriot @spatial } -Runs 3

Write-Row 'Load a saved BYM fit of 85,000 areas' $loading 'fitting it' $fitting
Write-Row 'Save it' $saving -Note ('{0:0} MB' -f ((Get-Item $saved).Length / 1e6))
