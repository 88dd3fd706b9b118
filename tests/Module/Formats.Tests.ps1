BeforeAll {
    . "$PSScriptRoot/Setup.ps1"
    $Files = Join-Path $Root tests Formats files
    $Expected = $Districts | Invoke-FayHerriot 'income ~ education'
}

Describe 'The sample as <_>' -Tag Libraries -ForEach @(
    'districts.xlsx', 'districts.xls', 'districts.ods', 'districts-14.dta', 'districts.zsav', 'districts.xpt',
    'districts.parquet'
) {
    BeforeAll { $File = Join-Path $Files $_ }

    It 'gives the same estimates' {
        $fit = Import-AreaData $File | Invoke-FayHerriot 'income ~ education'
        $fit.Area | Should -Be $Expected.Area
        $fit.Estimate | Should -Be $Expected.Estimate
        $fit.Mse | Should -Be $Expected.Mse
    }

    It 'joins to the same areas' {
        $joined = $Districts | Select-Object Area, age65 | Join-AreaData $File
        $joined.education | Should -Be $Districts.education
    }

    It 'streams as survey records' {
        $streamed = Get-DirectEstimate education -Path $File -Area district
        $piped = $Districts | Get-DirectEstimate education -Area district
        $streamed.Area | Should -Be $piped.Area
        $streamed.education | Should -Be $piped.education
    }
}

Describe 'Formats' -Tag Libraries {
    It 'are told by content, whatever the extension' {
        Copy-Item "$Files/kinds.parquet" "$TestDrive/kinds.csv"
        (Import-AreaData "$TestDrive/kinds.csv").Area | Should -Be '11', '12'
    }

    It 'give labels with -ValueLabel' {
        (Import-AreaData "$Files/kinds.sav" -ValueLabel).Area | Should -Be 'Öst', 'West', '13'
    }

    It 'include a folder of Parquet files' {
        (Import-AreaData "$Files/parts").Area | Should -Be '01', '01', 'A/B'
    }

    It 'include JSON, as PowerShell writes it' {
        $Districts | ConvertTo-Json | Set-Content "$TestDrive/districts.json"
        (Import-AreaData "$TestDrive/districts.json").income | Should -Be $Districts.income
    }
}

Describe "A format's library" {
    It 'is loaded when that format is first read' {
        $commands = "Import-Module '$Manifest'; `$files = '$Files'; `$samples = '$Samples'; " + {
            $others = "$samples/districts.csv", "$files/kinds.dta", "$files/kinds.sav", "$files/districts.ods"
            foreach ($step in $others, "$files/districts.xls", "$files/districts.parquet") {
                $null = Import-AreaData $step
                $loaded = [AppDomain]::CurrentDomain.GetAssemblies().GetName().Name
                '[' + ('ExcelDataReader', 'SpreadCheetah', 'Parquet').Where({ $_ -in $loaded }) + ']'
            }
        }
        Invoke-Child $commands | Should -Be '[]', '[ExcelDataReader]', '[ExcelDataReader Parquet]'
    }
}

Describe 'The advice of an error works' {
    It 'for a zip of several tables' {
        $zip = "$TestDrive/two.zip"
        Compress-Archive "$Files/kinds.dta", "$Files/districts.xpt" $zip
        { Get-DirectEstimate education -Path $zip -Area district } |
            Should -Throw "*2 'districts.xpt'. Give Import-AreaData -Table*or unpack*" -ErrorId 'AmbiguousFormat,*'

        Import-AreaData $zip -Table 2 | Get-DirectEstimate education -Area district | Should -HaveCount 120
        Expand-Archive $zip "$TestDrive/two"
        Get-DirectEstimate education -Path "$TestDrive/two/districts.xpt" -Area district | Should -HaveCount 120
    }

    It 'for JSON whose records follow a description' {
        $file = "$TestDrive/paged.json"
        ConvertTo-Json @(@{ page = 1 }, $Districts) -Depth 3 | Set-Content $file
        { Import-AreaData $file } | Should -Throw '*JSON*record 2*ConvertFrom-Json*' -ErrorId 'InvalidFile,*'

        $records = (Get-Content -Raw $file | ConvertFrom-Json)[1]
        ($records | Invoke-FayHerriot 'income ~ education').Estimate | Should -Be $Expected.Estimate
    }

    It 'for a map' {
        $map = "$Samples/districts.geojson"
        { Import-AreaData $map } | Should -Throw '*a map, which -Map and -Neighbor take*'
        $Districts | Invoke-FayHerriot $Model -Neighbor $map | Should -HaveCount 120
    }

    It 'for text in an unstated code page' {
        $file = "$Files/big-endian-114.dta"
        $null = Import-AreaData $file -WarningVariable doubts
        "$doubts" | Should -BeLike "*'Köln'*-Encoding*"

        (Import-AreaData $file -Encoding windows-1252 -WarningVariable doubts).Area | Should -Be 'Köln', 'Bonn'
        $doubts | Should -BeNullOrEmpty
    }
}
