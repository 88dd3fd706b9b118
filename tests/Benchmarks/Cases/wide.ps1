# A fit with 500 covariates, in a runspace whose progress can be watched.
$path, $formula = Get-WideTable 3000 500
$shell = [powershell]::Create().AddScript("Import-Module '$Manifest'; `$rows = Import-AreaData '$path'")
$null = $shell.Invoke()
$shell.Commands.Clear()
$shell.Streams.ClearStreams()

$clock = [Diagnostics.Stopwatch]::StartNew()
$running = $shell.AddScript("`$rows | Invoke-FayHerriot '$formula' -Variance v").BeginInvoke()
$lastHeard = $longestSilence = 0.0
while (-not $running.IsCompleted) {
    Start-Sleep -Milliseconds 20
    $now = $clock.Elapsed.TotalSeconds
    $longestSilence = [math]::Max($longestSilence, $now - $lastHeard)
    if ($shell.Streams.Progress.ReadAll()) { $lastHeard = $now }
}
$null = $shell.EndInvoke($running)
$shell.Dispose()

$note = 'at most {0:0.0} s without progress' -f $longestSilence
Write-Row 'Invoke-FayHerriot, 500 covariates' $clock.Elapsed.TotalSeconds -Note $note
