$script = "Import-Module '$Manifest'; `$ProgressPreference = 'Ignore'; Import-AreaData '$(Get-Table 1000000)' | Invoke-FayHerriot 'y ~ $terms' -Variance v | " +
"Get-BootstrapMse -Replicates 200 | Export-Csv '$Work/million.csv'; (Get-Process -Id `$PID).PeakWorkingSet64"
$clock = [Diagnostics.Stopwatch]::StartNew()
$peak = [double] (& $Pwsh @PwshArguments -Command $script)
Write-Row '1,000,000 areas: read, fit, 200 replicates, export' $clock.Elapsed.TotalSeconds -Note ('{0:0.00} GB at the peak' -f ($peak / 1e9))
