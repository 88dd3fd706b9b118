$large = Get-Table 100000
$ours, $theirs = Measure-Median { Import-AreaData $large }, { Import-Csv $large }
Write-Row 'Import-AreaData, 100,000 rows' $ours Import-Csv $theirs
