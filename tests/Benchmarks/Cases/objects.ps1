$fit = { Invoke-FayHerriot "y ~ $terms" -Variance v -InputObject $areas }
Write-Row 'Invoke-FayHerriot with -InputObject' (Measure-Median $fit) 'the other build' (Measure-OtherBuild $fit)
