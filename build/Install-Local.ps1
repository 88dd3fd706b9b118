# Copies the built module to where PowerShell looks for the current user's modules.
# The copy is made beside the installed one and then renamed, so that a failure at any step leaves a working module.
param(
    # A folder of modules to use instead of the user's.
    [string] $Modules
)
$ErrorActionPreference = 'Stop'
. "$PSScriptRoot/Common.ps1"

function Get-UserModules {
    if ($IsWindows) { return Join-Path ([Environment]::GetFolderPath('MyDocuments')) PowerShell Modules }
    $data = $env:XDG_DATA_HOME ? $env:XDG_DATA_HOME : "$HOME/.local/share"
    Join-Path $data powershell Modules
}

# Directory.Move renames or fails whole, where Move-Item may fall back on moving file by file.
function Switch-Folder([string] $Staged, [string] $Target, [string] $Retired) {
    $isUpdate = Test-Path -LiteralPath $Target
    if ($isUpdate) { [IO.Directory]::Move($Target, $Retired) }
    try {
        [IO.Directory]::Move($Staged, $Target)
    }
    catch {
        if ($isUpdate) { [IO.Directory]::Move($Retired, $Target) }
        throw
    }
}

if (-not $Modules) { $Modules = Get-UserModules }
$versions = [IO.Directory]::CreateDirectory((Join-Path $Modules SaeTools)).FullName
$target = Join-Path $versions (Import-PowerShellDataFile -LiteralPath $Manifest).ModuleVersion
# PowerShell ignores these two, since their names are not versions.
$staged = Join-Path $versions staged
$retired = Join-Path $versions "retired-$(New-Guid)"

try {
    Copy-Module $staged
    Switch-Folder $staged $target $retired
}
catch {
    $mend = 'Close the programs that use its files, such as a PowerShell that has imported it, and install again.'
    throw "SaeTools was not installed, and $target is as it was. $mend $($_.Exception.Message)"
}
finally {
    Remove-Item -LiteralPath $staged -Recurse -Force -ErrorAction Ignore
}

# A retired copy that is still locked goes with a later install.
Get-ChildItem -LiteralPath $versions -Filter retired-* | Remove-Item -Recurse -Force -ErrorAction Ignore
"Installed in $target"
