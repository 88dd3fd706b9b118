# Writes the pages that the scripts in tests/Browser use as a reader would, and runs those scripts.
BeforeDiscovery {
    . "$PSScriptRoot/../../build/Common.ps1"
    $Chromium = Find-Browser
}

Describe 'In a browser,' -Skip:(-not $Chromium) -ForEach @{ Browser = $Chromium } {
    BeforeAll {
        . "$PSScriptRoot/Setup.ps1"
        . "$PSScriptRoot/Planted.ps1"
        Restore-NodePackage
        $Awkward = '</script><img src=x onerror="document.title=1">'
        $Map = "$Samples/districts.geojson"

        # Writes the rows as a page, and as JSON for the tests to compare it with.
        function Write-Page([string] $Name, [hashtable] $Options = @{}) {
            $rows = @($input)
            $rows | Export-SaeReport "$TestDrive/$Name.html" @Options
            $rows | ConvertTo-Json -Depth 1 | Set-Content "$TestDrive/$Name.json"
        }

        function Test-Page([string] $Script) {
            $printed = Use-Environment @{ SAETOOLS_PAGES = $TestDrive; SAETOOLS_BROWSER = $Browser } {
                node --test-reporter spec "$Root/tests/Browser/$Script.test.js" 2>&1 | Out-String
            }
            if ($LASTEXITCODE) { throw $printed }
            $printed | Should -Match 'pass [1-9]'
        }
    }

    It "the analyst's tables sort and filter, and its maps zoom" {
        # More rows than the markup holds. The first 120 are on the map.
        0..599 | ForEach-Object {
            [pscustomobject] @{
                Area = $_ -lt $Districts.Count ? $Districts[$_].Area : "Área $_"
                name = $_ -in 0, 599 ? $Awkward : "Place $_"
                y = $_ * 37 % 600 * 10 - 900
                y_se = 5
            }
        } | Invoke-FayHerriot 'y ~ 1' |
            Write-Page analyst @{ Title = $Awkward; Label = 'name'; Map = $Map; Replicates = 40 }
        Test-Page analyst
    }

    Context "the reader's page" {
        BeforeAll {
            $poverty = $Districts | Invoke-FayHerriot 'poverty ~ education' -Transform Logit -SampleSize n
            $energy = Import-AreaData "$Samples/energy-years.csv" -Area district, year |
                Invoke-FayHerriot 'energy ~ age65 + year' -Area district -Period year
            $labels = @{
                Title = @{ income = 'Income'; poverty = 'Poverty'; energy = 'Energy bill' }
                Unit = @{ income = '$'; poverty = '%'; energy = '$' }
                Multiplier = @{ poverty = 100 }
                Better = @{ income = 'Higher'; poverty = 'Lower' }
            }
            $Fit, $poverty, $energy | ForEach-Object {
                $_
                $_ | Get-AggregateEstimate region -Weight households -Replicates 50
                $_ | Get-AggregateEstimate -Weight households -Replicates 50
            } | ConvertTo-SaeRelease @labels -MinimumSample 8 | Write-Page reader @{ Map = $Map }
        }

        It 'finds an area, switches, follows links and downloads, by mouse and by keyboard' { Test-Page reader }

        It 'works on a phone, in print and for a screen reader' { Test-Page access }

        It 'picks a cell, and compares only like with like' {
            $rates = Get-CellCount | Invoke-FayHerriot 'cases ~ age' -Exposure people -Per 100000 -By age
            $years = $energy | Where-Object { $_.Period -ne 2019 -or $_.Area -ne 'Alderdale' }
            @(
                $rates
                $rates | Get-AggregateEstimate Area -Weight standard -Replicates 50
                $rates | Get-AggregateEstimate region -Weight standard -Replicates 50
                $rates | Get-AggregateEstimate -Weight people -Replicates 50
                $years | Get-AggregateEstimate -Weight households -Replicates 50
            ) | ConvertTo-SaeRelease | Write-Page cells
            Test-Page cells
        }

        It "keeps the user's text as text, and takes another language" {
            @{ language = 'de'; 'search.label' = 'Gebiet suchen'; 'page.footer' = $Awkward } | ConvertTo-Json |
                Set-Content "$TestDrive/german.json"
            $words = @{ Title = $Awkward; Source = $Awkward; Note = $Awkward; Wording = "$TestDrive/german.json" }
            $Awkward, '=1+1', '@A1', 'a,"b"', '{value} $&' | ForEach-Object { $i = 0 } {
                [pscustomobject] @{ Area = "A&$i#"; Name = $_; y = ++$i * $i - 20; y_se = 2 }
            } | Invoke-FayHerriot 'y ~ 1' | ConvertTo-SaeRelease -Title $Awkward -Unit $Awkward -Digits 1 |
                Write-Page awkward $words
            Test-Page awkward
        }
    }
}
