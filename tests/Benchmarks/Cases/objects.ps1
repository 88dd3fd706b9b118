Write-BuildRows @{
    'Invoke-FayHerriot with -InputObject' = { Invoke-FayHerriot "y ~ $terms" -Variance v -InputObject $areas }
}
