# Copies the built module to where PowerShell looks for the current user's modules.
$ErrorActionPreference = 'Stop'
. "$PSScriptRoot/Common.ps1"

$base = if ($IsWindows) { Join-Path ([Environment]::GetFolderPath('MyDocuments')) PowerShell }
else { Join-Path ($env:XDG_DATA_HOME ? $env:XDG_DATA_HOME : "$HOME/.local/share") powershell }
$target = Join-Path $base Modules SaeTools (Import-PowerShellDataFile -LiteralPath $Manifest).ModuleVersion
Copy-Module $target
"Installed in $target"
