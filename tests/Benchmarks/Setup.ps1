# What every benchmark starts from, in Measure-Speed.ps1 and in the processes that it starts.
$ErrorActionPreference = 'Stop'
$WarningPreference = 'SilentlyContinue'
$ProgressPreference = 'SilentlyContinue'
[cultureinfo]::CurrentCulture = [cultureinfo]::InvariantCulture
. "$PSScriptRoot/../../build/Common.ps1"
. "$PSScriptRoot/Tools.ps1"

$terms = 'x1 + x2 + x3 + x4 + x5'
$models = [ordered] @{
    linear    = { $args[0] | Invoke-FayHerriot "y ~ $terms" -Variance v }
    bivariate = { $args[0] | Invoke-MissingBivariateFH "yA ~ $terms", "yB ~ $terms" -Variance v, v2 }
    spline    = { $args[0] | Invoke-FayHerriot 'curved ~ s(x1) + s(x2)' -Variance v }
    monotone  = { $args[0] | Invoke-FayHerriot 'curved ~ x1 + mono(x2)' -Variance v }
    local     = { $args[0] | Invoke-LocalPolynomialFH 'curved ~ x1' -Variance v }
}
$file = Get-Table 3000
