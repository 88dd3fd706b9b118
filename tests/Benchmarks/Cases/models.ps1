# No model's fit may fall behind the last release's.
Write-BuildRows ([ordered] @{
        'Fit: linear'                     = { & $models.linear $areas }
        'Fit: linear, on the log scale'   = { $areas | Invoke-FayHerriot "y ~ $terms" -Variance v -Transform Log }
        'Fit: bivariate'                  = { & $models.bivariate $areas }
        'Fit: two splines'                = { & $models.spline $areas }
        'Fit: a line and a monotone term' = { & $models.monotone $areas }
        'Fit: local polynomial'           = { & $models.local $areas }
    })
