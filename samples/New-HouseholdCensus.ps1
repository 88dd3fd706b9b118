#Requires -Version 7.4
<#
.SYNOPSIS
Writes a census with a record for each household of the sample island, for Invoke-NestedErrorModel -Census.
.DESCRIPTION
Each district gets the number of households that census.csv gives it, with its shares of graduates, people over 65 and
unemployed. The three are independent within a district, as they are on the island. Nothing is random.
.PARAMETER Path
The CSV file to write, or to write over.
.PARAMETER Scale
Multiplies every district's number of households, for a smaller or a larger census.
.EXAMPLE
./New-HouseholdCensus.ps1 households.csv
#>
param(
    [Parameter(Mandatory)] [string] $Path,
    [ValidateRange(0.01, 100)] [double] $Scale = 1
)
$ErrorActionPreference = 'Stop'

# Splits a count of households by each share in turn, and gives each kind's values and count.
function Split-Households([int] $Count, [double[]] $Shares, [string] $Values) {
    if ($Shares.Count -eq 0) { return [pscustomobject]@{ Values = $Values; Count = $Count } }
    $share, $rest = $Shares
    $with = [int] ($Count * $share)
    Split-Households ($Count - $with) $rest "$Values,0"
    Split-Households $with $rest "$Values,1"
}

$file = $ExecutionContext.SessionState.Path.GetUnresolvedProviderPathFromPSPath($Path)
$writer = [IO.StreamWriter]::new($file)
try {
    $writer.Write("district,region,education,age65,unemployed`n")
    foreach ($district in Import-Csv -LiteralPath "$PSScriptRoot/census.csv") {
        $shares = $district.education, $district.age65, $district.unemployed
        $place = "$($district.district),$($district.region)"
        foreach ($kind in Split-Households ($Scale * $district.households) $shares $place) {
            $writer.Write("$($kind.Values)`n" * $kind.Count)
        }
    }
}
finally { $writer.Dispose() }
Get-Item -LiteralPath $file
