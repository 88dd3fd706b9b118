BeforeAll {
    . "$PSScriptRoot/Setup.ps1"
    $Rows = 1..12 | ForEach-Object { [pscustomobject]@{ id = "a$_"; y = $_ + $_ * 7 % 5; y_var = 1; x = $_ % 4 } }
    $Expected = ($Rows | Invoke-FayHerriot 'y ~ x').Estimate

    function New-DataTable([string[]] $Columns = ('id', 'y', 'y_var', 'x')) {
        $table = [Data.DataTable]::new()
        $Columns | ForEach-Object { $null = $table.Columns.Add($_) }
        foreach ($row in $Rows) { $null = $table.Rows.Add([object[]] ($Columns | ForEach-Object { $row.$_ })) }
        , $table
    }
}

Describe "PowerShell's objects" {
    It 'takes an if without else for $null' {
        $odd = @{ n = 'g'; e = { if ($_.id -ne 'a1') { 'g' + $_.x % 2 } } }
        ($Rows | Select-Object *, $odd | Invoke-FayHerriot 'y ~ g')[0].Source | Should -Be None
        { $Rows | Select-Object *, $odd | Get-DirectEstimate y -Area g } | Should -Throw -ErrorId 'MissingArea*'
    }

    It 'takes <_> for a number' -ForEach 'bigint', 'Data.SqlTypes.SqlInt32', 'Data.SqlTypes.SqlDecimal' {
        $type = [type] $_
        $typed = $Rows | Select-Object id, y, y_var, @{ n = 'x'; e = { $_.x -as $type } }
        ($typed | Invoke-FayHerriot 'y ~ x').Estimate | Should -Be $Expected
    }

    It "takes a database's null for none" {
        $typed = $Rows | Select-Object *
        $typed[0].y = [Data.SqlTypes.SqlInt32]::Null
        ($typed | Invoke-FayHerriot 'y ~ x')[0].Source | Should -Be Synthetic
    }

    It 'skips deleted rows, and reads views and readers' {
        $table = New-DataTable
        $null = $table.Rows.Add('gone', 99, 1, 1)
        $table.AcceptChanges()
        $table.Rows[12].Delete()
        ($table | Invoke-FayHerriot 'y ~ x').Estimate | Should -Be $Expected
        (Invoke-FayHerriot 'y ~ x' -InputObject $table).Estimate | Should -Be $Expected
        ($table.DefaultView | Invoke-FayHerriot 'y ~ x').Estimate | Should -Be $Expected
        ($table.CreateDataReader() | Invoke-FayHerriot 'y ~ x').Estimate | Should -Be $Expected
        (Invoke-FayHerriot 'y ~ x' -InputObject $table.CreateDataReader()).Estimate | Should -Be $Expected
    }

    It 'reads what Add-Member adds to a database row' {
        $table = New-DataTable id, y, y_var
        $added = $table | Add-Member ScriptProperty x { [int] $this.id.Substring(1) % 4 } -PassThru
        ($added | Invoke-FayHerriot 'y ~ x').Estimate | Should -Be $Expected
    }

    It 'reads the attributes and children of XML elements' {
        $elements = $Rows | ForEach-Object { "<r id='$($_.id)' y_var='1'><y>$($_.y)</y><x>$($_.x)</x></r>" }
        (([xml] "<t>$elements</t>").t.r | Invoke-FayHerriot 'y ~ x').Estimate | Should -Be $Expected
    }

    It 'opens a path as tab completion writes it' {
        $Rows | Export-Csv -LiteralPath "$TestDrive/rows[2024].csv"
        $line = "Import-AreaData $TestDrive/rows"
        $completed = (TabExpansion2 $line $line.Length).CompletionMatches[0].CompletionText
        $completed | Should -BeLike '*``*'
        Invoke-Expression "Import-AreaData $completed" | Should -HaveCount 12
        Invoke-Expression "`$Rows | Join-AreaData $completed" | Should -HaveCount 12
        Invoke-Expression "Get-DirectEstimate y -Path $completed -Area x" | Should -HaveCount 4
    }

    It 'reads ExpandoObjects' {
        $expandos = foreach ($row in $Rows) {
            $expando = [Dynamic.ExpandoObject]::new()
            'id', 'y', 'y_var', 'x' | ForEach-Object { $expando.$_ = $row.$_ }
            , $expando
        }
        ($expandos | Invoke-FayHerriot 'y ~ x').Estimate | Should -Be $Expected
    }
}
