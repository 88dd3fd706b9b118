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

Describe 'Rows' {
    It 'survive <Name> at a size linear in their count' -ForEach @(
        @{ Name = 'CSV'; Save = { $input | Export-Csv $args[0] }; Load = { Import-Csv $args[0] } }
        @{
            Name = 'JSON'
            Save = { $input | ConvertTo-Json -Depth 10 | Set-Content $args[0] }
            Load = { Get-Content -Raw $args[0] | ConvertFrom-Json }
        }
        @{ Name = 'CLIXML'; Save = { $input | Export-Clixml $args[0] -Depth 5 }; Load = { Import-Clixml $args[0] } }
    ) {
        $rows = $Districts | Invoke-FayHerriot $Model -Keep region
        Use-Culture '' { $rows | & $Save TestDrive:/rows }
        $back = & $Load TestDrive:/rows
        $back.Estimate -as [double[]] | Should -Be $Fit.Estimate
        $back.region | Should -Be $Districts.region
        (Get-Item TestDrive:/rows).Length / $rows.Count | Should -BeLessThan 1500
        Get-Content -Raw TestDrive:/rows | Should -Not -MatchExactly 'NaN'
    }

    It 'of several fits, filtered and reordered, come back as they went in' {
        $rent = $Districts | Invoke-FayHerriot 'rent ~ education'
        $mixed = $Fit[7], $rent[2], $Fit[1] | Get-BootstrapMse 50
        $whole = $Fit | Get-BootstrapMse 50
        $mixed.Mse | Should -Be $whole[7].Mse, ($rent | Get-BootstrapMse 50)[2].Mse, $whole[1].Mse
        ($mixed + $whole | Get-SaeModel).Model | Should -Be $Model, 'rent ~ education'
    }

    It 'keep columns after Area, through later steps, without hiding their own' {
        $row = $Districts |
            Select-Object *, @{ Name = 'source'; Expression = { 'census' } } |
            Invoke-FayHerriot $Model -Keep region, source |
            Get-BootstrapMse 20 |
            Select-Object -First 1
        ($row | ConvertTo-Csv)[0] | Should -BeLike '"Area","region","source_2","Indicator",*'
        $row.source_2, $row.Source | Should -Be 'census', 'Composite'
    }

    It 'carry the columns of Add-Member through later steps' {
        $rows = $Districts |
            Invoke-FayHerriot $Model |
            ForEach-Object { $_ | Add-Member label "$($_.Area) 2024" -PassThru } |
            Get-BenchmarkedEstimate -Weight households |
            Get-BootstrapMse 20
        $rows.label | Should -Be $Districts.Area.ForEach({ "$_ 2024" })
        ($rows | Export-SaeReport TestDrive:/labelled.xlsx -PassThru | Import-AreaData).label | Should -Be $rows.label
    }

    It 'of a selection are those of its Model text' {
        $scale = @{ Transform = 'Arcsin'; SampleSize = 'n' }
        $winner = $Districts | Select-SaeModel 'poverty ~ education + unemployed' @scale -Replicates 30
        $refitted = $Districts | Invoke-FayHerriot $winner[0].Model @scale
        $winner | ConvertTo-Csv | Should -Be ($refitted | ConvertTo-Csv)
        ($winner | Get-SaeModel).Candidates.Where({ $_.Selected }).Model | Should -Be $winner[0].Model
    }

    It 'meet a target given as <Name>' -ForEach @(
        @{ Name = 'a number'; Target = 45000 }
        @{ Name = 'a hashtable'; Target = @{ East = 45000 } }
        @{ Name = 'a column'; Target = 'goal' }
    ) {
        $east = $Districts |
            Select-Object *, @{ Name = 'goal'; Expression = { 45000 } } |
            Invoke-FayHerriot $Model -Keep region |
            Where-Object region -eq East
        $benchmarked = $east | Get-BenchmarkedEstimate -Group region -Target $Target
        [math]::Round(($benchmarked | Measure-Object Estimate -Average).Average, 6) | Should -Be 45000
    }

    It 'are nearer the truth than the direct estimates' {
        $truth = $Fit | Where-Object Source -eq Composite | Join-AreaData "$Samples/truth.csv" -Type Left
        $modelled = $truth | Measure-Object { [math]::Pow($_.Estimate - $_.income, 2) } -Sum
        $direct = $truth | Measure-Object { [math]::Pow($_.Direct - $_.income, 2) } -Sum
        $modelled.Sum / $direct.Sum | Should -BeLessThan 0.7
    }
}

Describe 'Errors' {
    It '<Id> ends the pipeline with no rows' -ForEach @(
        @{ Id = 'ColumnNotFound'; Run = { $Districts | Invoke-FayHerriot 'income ~ educaton' } }
        @{ Id = 'InvalidFormula'; Run = { $Districts | Invoke-FayHerriot 'log(income) ~ 1' } }
        @{ Id = 'DuplicateArea'; Run = { $Districts + $Districts | Invoke-FayHerriot $Model } }
        @{ Id = 'TooFewAreas'; Run = { @() | Invoke-FayHerriot $Model } }
        @{ Id = 'TooFewAreas'; Run = { @() | Get-BootstrapMse } }
        @{ Id = 'InvalidArgument'; Run = { $Districts | Invoke-FayHerriot $Model -Variance n -Cv n } }
        @{ Id = 'InvalidArgument'; Run = { 'districts.csv' | Invoke-FayHerriot $Model } }
        @{
            Id  = 'InvalidCovariance'
            Run = { $Districts | Invoke-MissingBivariateFH $Model, 'rent ~ 1' -Correlation -1.5 }
        }
        @{
            Id  = 'InvalidNumber'
            Run = {
                $records = @(Import-Csv "$Samples/survey.csv") + @{ district = 'A'; w = 'heavy' }
                $records | Get-DirectEstimate income -Area district -Weight w
            }
        }
        @{ Id = 'FitUnavailable'; Run = { $Fit + ($Fit | Select-Object *) | Get-BootstrapMse } }
        @{ Id = 'FileNotFound'; Run = { Import-AreaData TestDrive:/absent*.csv } }
        @{ Id = 'FileNotFound'; Run = { Import-AreaData nodrive:/a.csv } }
        @{ Id = 'WriteFailed'; Run = { $Fit | Export-SaeReport TestDrive:/absent/report.html } }
    ) {
        $rows = [Collections.Generic.List[object]]::new()
        { & $Run | ForEach-Object { $rows.Add($_) } } | Should -Throw -ErrorId "$Id,*"
        $rows | Should -HaveCount 0
    }
}

Describe 'Export-SaeReport' -Tag Libraries {
    It 'honours -WhatIf and -NoClobber' {
        $Fit | Export-SaeReport TestDrive:/once.html -WhatIf
        'TestDrive:/once.html' | Should -Not -Exist
        ($Fit | Export-SaeReport TestDrive:/once.html -NoClobber -PassThru).Name | Should -Be once.html
        { $Fit | Export-SaeReport TestDrive:/once.html -NoClobber } | Should -Throw -ErrorId 'FileExists,*'
    }

    It 'writes a workbook that holds the rows, parameters and checks, in any culture' {
        Use-Culture de-DE { $Fit | Export-SaeReport TestDrive:/report.xlsx }
        (Import-AreaData TestDrive:/report.xlsx).Estimate | Should -Be $Fit.Estimate
        $parameters = Import-AreaData TestDrive:/report.xlsx -Worksheet Parameters
        $parameters.Estimate | Should -Be ($Fit | Get-SaeModel).Parameters.Estimate
        $checks = Import-AreaData TestDrive:/report.xlsx -Worksheet Checks
        $checks.PValue | Should -Be ($Fit | Test-SaeModel).PValue
    }
}
