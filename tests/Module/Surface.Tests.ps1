BeforeDiscovery { $Names = (Import-PowerShellDataFile "$PSScriptRoot/../../SaeTools.psd1").CmdletsToExport }

BeforeAll {
    . "$PSScriptRoot/Setup.ps1"
    $errorIds = $(try { @() | Get-SaeModel } catch { [enum]::GetNames($_.Exception.Id.GetType()) })
    Copy-Item $Samples TestDrive:/samples -Recurse
    Push-Location TestDrive:/samples
}

AfterAll { Pop-Location }

Describe 'The public surface' {
    # Scripts depend on every line in the Surface folder. Lines may be added; none may change or go.
    It 'is as pinned' {
        $resultTypes = [SaeTools.AreaEstimate].Assembly.GetExportedTypes() |
            Where-Object { $_.Namespace -eq 'SaeTools' -and $_.GetProperties() -and -not $_.IsSubclassOf([Attribute]) }
        $actual = @(
            foreach ($command in Get-Command -Module SaeTools | Sort-Object Name) {
                $defaults = [Activator]::CreateInstance($command.ImplementingType)
                foreach ($parameter in $command.Parameters.Values | Where-Object Name -NotIn ([Management.Automation.Cmdlet]::CommonParameters) | Sort-Object Name) {
                    $binding = $parameter.Attributes.Where({ $_ -is [Parameter] })[0]
                    @(
                        "$($command.Name) -$($parameter.Name) $(([Nullable]::GetUnderlyingType($parameter.ParameterType) ?? $parameter.ParameterType).Name)"
                        if ($binding.Position -ge 0) { "position $($binding.Position)" }
                        if ($binding.Mandatory) { 'mandatory' }
                        if ($binding.ValueFromPipeline -or $binding.ValueFromPipelineByPropertyName) { 'piped' }
                        $parameter.Attributes.Where({ $_ -is [ValidateSet] }).ForEach({ $_.ValidValues -join '|' })
                        if ($defaults.($parameter.Name)) { "default $($defaults.($parameter.Name))" }
                    ) -join '; '
                }
            }
            foreach ($type in $resultTypes) {
                $column = 0
                $type.GetProperties() | ForEach-Object { "$($type.Name) column $((++$column)) $($_.Name) $(([Nullable]::GetUnderlyingType($_.PropertyType) ?? $_.PropertyType).Name)$(if ($_.CanWrite -or -not $type.IsSealed) { ' mutable' })" }
            }
            "Get-DirectEstimate columns $((Import-Csv survey.csv | Get-DirectEstimate income, poor -Area district -Weight w)[0].PSObject.Properties.Name)"
            $errorIds | ForEach-Object { "Error $_" }
        )
        $folder = Reset-Folder "$Artifacts/Surface"
        foreach ($subject in $actual | Group-Object { ($_ -split ' ')[0] }) {
            $subject.Group | Set-Content -LiteralPath "$folder/$($subject.Name).txt"
        }
        $pinned = Get-Content "$PSScriptRoot/Surface/*.txt"
        Compare-Object $pinned $actual -CaseSensitive | Out-String |
            Should -BeNullOrEmpty -Because 'artifacts/Surface must equal the pinned folder'
    }

    It 'has every error id in the reference' {
        $reference = Get-Content -Raw "$Root/docs/reference.md"
        $errorIds.Count | Should -BeGreaterThan 12
        $errorIds | Where-Object { -not $reference.Contains("``$_``") } | Should -BeNullOrEmpty
    }
}

Describe 'Help' {
    It 'describes <_> and its parameters, with examples that run' -ForEach $Names {
        $help = Get-Help $_ -Full
        $help.Description.Text | Should -Not -BeNullOrEmpty
        $help.Parameters.Parameter.Where({ $_.Description.Text }).Name | Sort-Object |
            Should -Be ((Get-Command $_).Parameters.Keys | Where-Object { $_ -notin [Management.Automation.Cmdlet]::CommonParameters } | Sort-Object)
        $help.Examples.Example.Code | Should -Not -BeNullOrEmpty
        foreach ($code in $help.Examples.Example.Code) { Invoke-Expression $code 4> $null | Out-String | Should -Match '\w' }
    }

    It 'has a walk-through that runs to a report' {
        $code = [regex]::Matches((Get-Content -Raw "$Root/docs/walkthrough.md"), '(?s)```powershell(.+?)```').ForEach({ $_.Groups[1].Value }) -join "`n"
        Invoke-Expression $code 4> $null | Out-String | Should -Match 'Borrowed'
        'estimates.csv', 'report.html', 'report.xlsx' | Should -Exist
    }
}
