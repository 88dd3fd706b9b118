$survey = Get-Survey 1000000
$design = @{ Area = 'district'; Weight = 'w'; Stratum = 'region'; Cluster = 'cluster' }
$ours, $alone, $dropped = Measure-Median -Runs 5 @(
    { Import-Csv $survey | Get-DirectEstimate income, poor @design }
    { Import-Csv $survey }
    { Import-Csv $survey | Select-Object -Skip 1000000 }
)
Write-Row 'Import-Csv into Get-DirectEstimate, 1,000,000 records' $ours 'Import-Csv alone' $alone
Write-Row 'Import-Csv into a cmdlet that drops every record' $dropped 'Import-Csv alone' $alone
