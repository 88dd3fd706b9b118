# What the build's scripts, the tests and the benchmarks share.

$Root = Split-Path $PSScriptRoot
$Manifest = Join-Path $Root SaeTools.psd1
$Artifacts = Join-Path $Root artifacts
$EngineTests = Join-Path $Root tests SaeTools.Engine.Tests

# As a .NET tool, PowerShell is a library that dotnet runs.
$Pwsh = [Environment]::ProcessPath
$PwshArguments = @(
    if ((Split-Path $Pwsh -LeafBase) -eq 'dotnet') { Join-Path $PSHOME pwsh.dll }
    '-NoProfile'
    '-NonInteractive'
)

function Invoke-Dotnet {
    dotnet @args
    if ($LASTEXITCODE) { throw "dotnet $($args[0]) failed with exit code $LASTEXITCODE." }
}

# Runs the program of the studies, which also writes the samples and the benchmarks' tables.
function Invoke-Studies {
    Invoke-Dotnet run --project "$Root/tests/SaeTools.Studies" --configuration Release '--' @args
}

# Runs the pinned CSharpier's 'check' or 'format' on the whole tree.
function Invoke-Formatter([string] $Verb) {
    Push-Location -LiteralPath $Root
    try {
        $null = Invoke-Dotnet tool restore
        Invoke-Dotnet csharpier $Verb .
    }
    finally {
        Pop-Location
    }
}

# The path of a Chromium for Playwright to drive, or nothing if it or Node.js is missing.
function Find-Browser {
    if (-not (Get-Command npm -ErrorAction Ignore)) { return }
    $names = 'chromium', 'chromium-browser', 'google-chrome'
    (Get-Command $names -CommandType Application -ErrorAction Ignore | Select-Object -First 1).Source
}

# Installs what package-lock.json pins, which checks the reports' scripts, unless it is there already.
function Restore-NodePackage {
    $installed = Get-Item -LiteralPath "$Root/node_modules/.package-lock.json" -Force -ErrorAction Ignore
    if ($installed.LastWriteTime -ge (Get-Item -LiteralPath "$Root/package-lock.json").LastWriteTime) { return }
    npm ci --prefix $Root --ignore-scripts --no-audit --no-fund --loglevel error
    if ($LASTEXITCODE) { throw "npm ci failed with exit code $LASTEXITCODE." }
}

# The files of those kinds in a folder, without what a build has made or fetched.
function Get-SourceFile([string] $Folder, [string[]] $Extension) {
    Get-ChildItem -LiteralPath $Folder |
        Where-Object Name -NotIn 'artifacts', 'bin', 'node_modules' |
        ForEach-Object { $_.PSIsContainer ? (Get-ChildItem -LiteralPath $_.FullName -Recurse -File) : $_ } |
        Where-Object Extension -In $Extension
}

function Invoke-Pwsh {
    & $Pwsh @PwshArguments -File @args
    if ($LASTEXITCODE) { throw "$(Split-Path $args[0] -Leaf) failed with exit code $LASTEXITCODE." }
}

# Empties or creates a folder, and returns its path.
function Reset-Folder([string] $Path) {
    if (Test-Path -LiteralPath $Path) { Remove-Item -LiteralPath $Path -Recurse -Force }
    [IO.Directory]::CreateDirectory($Path).FullName
}

# Copies the built module, and nothing else of the checkout, into a clean folder.
function Copy-Module([string] $Destination) {
    $null = Reset-Folder $Destination
    $parts = 'SaeTools.psd1', 'README.md', 'THIRD-PARTY-NOTICES.md', 'bin', 'en-US', 'docs', 'samples'
    foreach ($part in $parts) {
        Copy-Item -LiteralPath (Join-Path $Root $part) -Destination $Destination -Recurse
    }
}
