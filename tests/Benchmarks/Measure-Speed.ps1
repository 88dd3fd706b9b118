# Times the cmdlets as users call them, beside each peer that is installed, and prints a table of ratios.
param(
    [string] $Name = 'all',
    # The manifest of another built SaeTools, such as the last release, to compare with.
    [string] $Against,
    # An R script that takes a table's path and a number of replicates, and prints the seconds of its own bootstrap of
    # y ~ x1 + x2 + x3 + x4 + x5 with variance v.
    [string] $Baseline
)
. "$PSScriptRoot/Setup.ps1"

# Each script in Cases is one benchmark. It sees $areas, the variables of Setup.ps1 and the functions of Tools.ps1.
$cases = Get-ChildItem -LiteralPath "$PSScriptRoot/Cases" -Filter *.ps1
$chosen = $cases | Where-Object { $Name -in $_.BaseName, 'all' }
if (-not $chosen) { throw "There is no benchmark '$Name'. They are $($cases.BaseName -join ', ')." }

"PowerShell $($PSVersionTable.PSVersion), $([Environment]::ProcessorCount) cores; 3,000 areas unless stated.`n"
'| Work | Seconds | Compared with | Its seconds | Ratio |'
'| --- | --- | --- | --- | --- |'

# Each has a process of its own: after a case with a million objects, small fits take three times as long.
foreach ($case in $chosen) {
    $given = "`$Against = '$Against'; `$Baseline = '$Baseline'"
    Invoke-WithModule "$given; & '$($case.FullName)'"
}
