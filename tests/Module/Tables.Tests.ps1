BeforeAll {
    . "$PSScriptRoot/Setup.ps1"

    function Import-Text([string[]] $Lines, [hashtable] $Options = @{}) {
        Set-Content "$TestDrive/table.csv" $Lines
        Import-AreaData "$TestDrive/table.csv" @Options
    }

    filter Format-Row { $_.PSObject.Properties.ForEach{ "$($_.Name)=$($_.Value)" } -join ' ' }
}

Describe 'Keys' {
    It 'joins on a key of two columns, whether the tables come from files or from objects' {
        Set-Content "$TestDrive/other.csv" 'st,co,x', '1,3,7', '1,101,8'
        $left = Import-Text 'state,county,y', '01,003,1.5', '01,101,2.5'
        $left | Join-AreaData "$TestDrive/other.csv" -On state, county -Area st, co | Format-Row |
            Should -Be 'Area=01003 state=01 county=003 y=1.5 x=7', 'Area=01101 state=01 county=101 y=2.5 x=8'

        $keyed = Import-Text 'state,county,y', '01,003,1.5', '01,101,2.5' @{ Area = 'state', 'county' }
        ($keyed | Join-AreaData -With (Import-Csv "$TestDrive/other.csv") -Area st, co).x | Should -Be 7, 8
    }

    It "points from a joined file's doubts to the cmdlet that can settle them" {
        $left = Import-Text 'k,y', 'A,1', 'B,2'
        $other = "$TestDrive/other.csv"
        Set-Content $other 'k,x', 'A,1', 'B,2', '', 'k,x', 'A,3', 'B,4'
        { $left | Join-AreaData $other } | Should -Throw '*-Table*Import-AreaData*-With*' -ErrorId 'AmbiguousFormat*'
        ($left | Join-AreaData -With (Import-AreaData $other -Table 2)).x | Should -Be 3, 4

        Set-Content $other 'k,x', 'A,-', 'B,.'
        $null = $left | Join-AreaData $other -WarningVariable warning
        "$warning" | Should -BeLike '*-ZeroValue*Import-AreaData*-With*'
    }

    It 'never joins by the row numbers of R, whichever cmdlet reads them' -ForEach 'Import-AreaData', 'Import-Csv' {
        Set-Content "$TestDrive/left.csv" '"","district","y"', '"1",205,1.5', '"2",101,2.5'
        Set-Content "$TestDrive/right.csv" '"","district","x"', '"1",101,7', '"2",205,8'
        (& $_ "$TestDrive/left.csv" | Join-AreaData -With (& $_ "$TestDrive/right.csv")).x | Should -Be 8, 7
    }

    It 'gives every year of a long table the covariates of its area' {
        $years = Import-AreaData "$Samples/energy-years.csv" | Select-Object Area, year, energy
        $joined = $years | Join-AreaData "$Samples/census.csv"
        $joined | Should -HaveCount $years.Count
        $joined | Group-Object Area, education | Should -HaveCount 120
    }
}

Describe 'Wide and long tables' {
    BeforeAll {
        $Long = Import-Text 'Area,name,v,est,moe', 'A,Ash,inc,1,2', 'A,Ash,age,3,4', 'B,Box,age,5,6'
    }

    It 'gives a row to each area' {
        $Long | ConvertTo-WideAreaData v -Value est, moe | Format-Row | Should -Be @(
            'Area=A name=Ash inc=1 inc_moe=2 age=3 age_moe=4'
            'Area=B name=Box inc= inc_moe= age=5 age_moe=6'
        )
    }

    It 'names the columns that it leaves out' {
        $null = $Long | ConvertTo-WideAreaData v -Value est -WarningVariable warning
        "$warning" | Should -BeLike "*left out: 'moe'*"
    }

    It 'refuses a repeated variable until -Area tells the rows apart' {
        $years = Import-Text 'code,year,v,est', 'A,2020,inc,1', 'A,2021,inc,2'
        { $years | ConvertTo-WideAreaData v est } | Should -Throw '*-Area Area, year*' -ErrorId 'DuplicateArea*'
        $rows = 'Area=A code=A year=2020 inc=1', 'Area=A code=A year=2021 inc=2'
        $years | ConvertTo-WideAreaData v est -Area Area, year | Format-Row | Should -Be $rows
        $years | ConvertTo-WideAreaData v est -Area code, year | Format-Row | Should -Be $rows
    }

    It 'gives a row to each matching column, but never to the key' {
        $wide = Import-Text 'code,unit,2020,2021', 'A,%,1.5,'
        $long = $wide | ConvertTo-LongAreaData '20*' -Name year -Value rate
        $long | Format-Row |
            Should -Be 'Area=A code=A unit=% year=2020 rate=1.5', 'Area=A code=A unit=% year=2021 rate='
        $long[0].year | Should -BeOfType double
        ($wide | ConvertTo-LongAreaData *).Variable | Should -Be unit, 2020, 2021
        $long | ConvertTo-WideAreaData year rate | Format-Row | Should -Be ($wide | Format-Row)
    }

    It 'refuses a pattern that matches nothing, and a name that is taken' {
        { $Long | ConvertTo-LongAreaData '19*' } | Should -Throw -ErrorId 'ColumnNotFound*'
        { $Long | ConvertTo-LongAreaData est -Name v } | Should -Throw '*free names*'
        $Long | ConvertTo-LongAreaData est -Name w | Should -HaveCount 3
    }
}
