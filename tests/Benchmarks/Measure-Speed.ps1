# Times the cmdlets as users call them, beside each peer that is installed, and prints a table of ratios.
param([string] $Name = 'all')
$ErrorActionPreference = 'Stop'
$WarningPreference = $ProgressPreference = 'SilentlyContinue'
[cultureinfo]::CurrentCulture = [cultureinfo]::InvariantCulture
. "$PSScriptRoot/../../build/Common.ps1"
. "$PSScriptRoot/Tools.ps1"
Import-Module $Manifest

$terms = 'x1 + x2 + x3 + x4 + x5'
$models = [ordered] @{
    linear    = { $args[0] | Invoke-FayHerriot "y ~ $terms" -Variance v }
    bivariate = { $args[0] | Invoke-MissingBivariateFH "yA ~ $terms", "yB ~ $terms" -Variance v, v2 }
    spline    = { $args[0] | Invoke-FayHerriot 'curved ~ s(x1) + s(x2)' -Variance v }
    monotone  = { $args[0] | Invoke-FayHerriot 'curved ~ x1 + mono(x2)' -Variance v }
    local     = { $args[0] | Invoke-LocalPolynomialFH 'curved ~ x1' -Variance v }
}
$file = Get-Table 3000
$areas = Import-AreaData $file

# Each script in Cases is one benchmark. It sees the variables above and the functions of Tools.ps1.
$cases = Get-ChildItem -LiteralPath "$PSScriptRoot/Cases" -Filter *.ps1
$chosen = $cases | Where-Object { $Name -in $_.BaseName, 'all' }
if (-not $chosen) { throw "There is no benchmark '$Name'. They are $($cases.BaseName -join ', ')." }

"PowerShell $($PSVersionTable.PSVersion), $([Environment]::ProcessorCount) cores; 3,000 areas unless stated.`n"
'| Work | Seconds | Compared with | Its seconds | Ratio |'
'| --- | --- | --- | --- | --- |'
foreach ($case in $chosen) { & $case.FullName }
