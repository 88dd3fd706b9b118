BeforeAll { . "$PSScriptRoot/Setup.ps1" }

Describe 'Input' {
    It 'fits the same from <Name>' -ForEach @(
        @{ Name = 'Import-Csv text'; Source = { Import-Csv "$Samples/districts.csv" } }
        @{ Name = 'piped files'; Source = { Get-ChildItem $Samples -Filter districts.csv | Import-AreaData } }
        @{ Name = 'a wildcard'; Source = { Import-AreaData "$Samples/distr*.csv" } }
        @{
            Name   = 'hashtables'
            Source = { $Districts | ConvertTo-Json | ConvertFrom-Json -AsHashtable | ForEach-Object { @{} + $_ } }
        }
        @{
            Name   = 'a job'
            Source = {
                $job = Start-Job {
                    Import-Module $using:Manifest
                    Import-AreaData "$using:Samples/districts.csv"
                }
                $job | Receive-Job -Wait -AutoRemoveJob
            }
        }
        @{
            Name   = 'a join'
            Source = { $Districts | Select-Object Area, income, income_se | Join-AreaData "$Samples/census.csv" }
        }
        @{
            Name   = 'records that differ in their kind and order of properties'
            Source = {
                $lookUp = { $Districts.Where({ $_.Area -eq $this.Area }).age65 }
                $shapes = @(
                    { $args[0] }
                    { $args[0] | Select-Object age65, education, income_se, income, Area }
                    {
                        $args[0] |
                            Select-Object * -ExcludeProperty age65 |
                            Add-Member ScriptProperty age65 $lookUp -PassThru
                    }
                )
                for ($row = 0; $row -lt $Districts.Count; $row++) { & $shapes[$row % 3] $Districts[$row] }
            }
        }
        @{
            Name   = 'a column that comes from type data'
            Source = {
                $type = 'SaeTools.Test.District'
                Update-TypeData -TypeName $type -MemberType AliasProperty -MemberName age65 -Value elderly -Force
                $Districts |
                    Select-Object Area, income, income_se, education, @{ Name = 'elderly'; Expression = 'age65' } |
                    Add-Member -TypeName $type -PassThru
            }
        }
        @{
            Name   = 'database rows'
            Source = {
                $table = [Data.DataTable]::new()
                $names = 'Area', 'income', 'income_se', 'education', 'age65'
                $names | ForEach-Object { $null = $table.Columns.Add($_, $_ -eq 'Area' ? [string] : [decimal]) }
                foreach ($district in $Districts) {
                    $cells = foreach ($column in $names) { $district.$column ?? [DBNull]::Value }
                    $null = $table.Rows.Add($cells)
                }
                $table
            }
        }
    ) {
        (& $Source | Invoke-FayHerriot $Model).Estimate | Should -Be $Fit.Estimate
    }

    It 'takes a whole table in -InputObject' {
        (Invoke-FayHerriot $Model -InputObject $Districts).Estimate | Should -Be $Fit.Estimate
    }

    It 'reads what Export-Csv writes under <_> settings' -ForEach 'de-DE', 'sv-SE' {
        $negative = @{ Name = 'age65'; Expression = { - $_.age65 } }
        $signed = $Districts | Select-Object Area, income, income_se, education, $negative
        Use-Culture $_ {
            $signed | Export-Csv TestDrive:/comma.csv
            $signed | Export-Csv TestDrive:/local.csv -UseCulture
        }
        Get-Content -Raw TestDrive:/comma.csv | Should -Match '"0,\d+"'
        $readers = @(
            { Import-AreaData TestDrive:/comma.csv }
            { Import-AreaData TestDrive:/local.csv }
            { Import-Csv TestDrive:/comma.csv }
        )
        foreach ($reader in $readers) {
            (& $reader | Invoke-FayHerriot $Model).Estimate | Should -Be $Fit.Estimate
        }
    }

    It 'sees edits made before a fit, and none made after it' {
        $records = Import-AreaData "$Samples/districts.csv"
        $records[1].income = 99999
        $edited = $records | Invoke-FayHerriot $Model -Keep n
        $records[1].n = 1
        $records[1].income = 1
        $edited[1].Direct, $edited[1].n | Should -Be 99999, $Districts[1].n
    }

    It 'reads from the current location a file with brackets that another program holds open' {
        $held = [IO.File]::Open("$TestDrive/data[1].csv", 'Create', 'ReadWrite', 'Read')
        Push-Location TestDrive:/
        try {
            $held.Write([IO.File]::ReadAllBytes("$Samples/districts.csv"))
            $held.Flush()
            Import-AreaData 'data[1].csv' | Should -HaveCount 120
        }
        finally {
            Pop-Location
            $held.Dispose()
        }
    }

    It 'streams survey records in batches to the same result as the plain sums' {
        $survey = Import-Csv "$Samples/survey.csv"
        $first = $survey * 3 |
            Get-DirectEstimate income -Area district -Weight w -Statistic Total |
            Select-Object -First 1
        $own = $survey | Where-Object district -eq $first.Area
        $ownTotal = ($own | ForEach-Object { [double] $_.w * $_.income } | Measure-Object -Sum).Sum
        $first.income_n | Should -Be (3 * $own.Count)
        [math]::Round($first.income / $ownTotal, 10) | Should -Be 3
    }

    It 'completes <Line>' -ForEach @(
        @{ Line = 'Import-AreaData districts.csv -Area reg'; Expected = 'region' }
        @{
            Line     = 'Import-AreaData districts.csv | Invoke-FayHerriot y~1 -StandardError inc'
            Expected = 'income', 'income_se'
        }
        @{
            Line     = 'Import-Csv truth.csv | Join-AreaData census.csv | Invoke-FayHerriot y~1 -Keep hou'
            Expected = 'households'
        }
        @{ Line = '$global:completed | Get-BenchmarkedEstimate -Weight hou'; Expected = 'households' }
    ) {
        $global:completed = $Fit
        Push-Location $Samples
        try {
            (TabExpansion2 $Line $Line.Length).CompletionMatches.CompletionText | Should -Be $Expected
        }
        finally {
            Pop-Location
            Remove-Variable completed -Scope Global
        }
    }
}
