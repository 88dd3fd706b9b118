$script = "Import-Module '$Manifest'; Import-AreaData '$file' | Invoke-FayHerriot 'y ~ $terms' -Variance v | Export-Csv '$Work/cold.csv'"
$ours, $empty = Measure-Median { & $Pwsh @PwshArguments -Command $script }, { & $Pwsh @PwshArguments -Command exit }
Write-Row 'Cold script: start, import, read, fit, export' $ours 'empty pwsh' $empty
