# Writes the pages that the scripts in tests/Browser use as a reader would, and runs those scripts.
BeforeDiscovery {
    $names = 'chromium', 'chromium-browser', 'google-chrome'
    $Chromium = Get-Command $names -CommandType Application -ErrorAction Ignore | Select-Object -First 1
    $CanBrowse = $Chromium -and (Get-Command npm -ErrorAction Ignore)
}

Describe 'In a browser,' -Skip:(-not $CanBrowse) -ForEach @{ Browser = $Chromium.Source } {
    BeforeAll {
        . "$PSScriptRoot/Setup.ps1"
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
}
