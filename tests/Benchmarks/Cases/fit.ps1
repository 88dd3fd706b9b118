$linear = Measure-Median { & $models.linear $areas }
foreach ($package in 'sae', 'metafor') {
    Write-Row 'Invoke-FayHerriot with MSE' $linear $package (Measure-Peer $package $file)
}
$bivariate = Measure-Median { & $models.bivariate $areas }
Write-Row 'Invoke-MissingBivariateFH' $bivariate mixmeta (Measure-Peer mixmeta $file)
