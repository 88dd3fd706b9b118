$ours = Measure-Median { & $models.linear $areas }
'sae', 'metafor' | ForEach-Object { Write-Row 'Invoke-FayHerriot with MSE' $ours $_ (Measure-Peer $_ $file) }
Write-Row 'Invoke-MissingBivariateFH' (Measure-Median { & $models.bivariate $areas }) mixmeta (Measure-Peer mixmeta $file)
