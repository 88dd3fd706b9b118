# Makes Get-Help's files from docs/cmdlets and docs/reference.md, and takes the syntax from the built cmdlets.
# A cmdlet's page is a synopsis, paragraphs, "- `-Name`: text" items, and examples that start with a comment.
$ErrorActionPreference = 'Stop'
. "$PSScriptRoot/Common.ps1"
Import-Module $Manifest

function Read-Page([string] $Path) {
    $text = (Get-Content -Raw -LiteralPath $Path).ReplaceLineEndings("`n")
    $withoutTitle = $text -replace '\A# .*'
    $withoutTitle.Trim()
}

function Read-CommandPage($Command) {
    $path = "$Root/docs/cmdlets/$($Command.Name).md"
    if (-not (Test-Path -LiteralPath $path)) { throw "docs/cmdlets has no page for $($Command.Name)." }
    Read-Page $path
}

function Format-Text([string] $Text) { [Security.SecurityElement]::Escape($Text) }

function Format-Flag([bool] $Value) { $Value ? 'true' : 'false' }

function Format-Type([string] $Name) { "<dev:type><maml:name>$Name</maml:name></dev:type>" }

function Format-Description([string[]] $Paragraphs) {
    '<maml:description>'
    foreach ($paragraph in $Paragraphs) {
        $withoutLinks = $paragraph -replace '\[([^\]]+)\]\([^)]+\)', '$1'
        $plain = $withoutLinks -replace '`' -replace '\s+', ' '
        "<maml:para>$(Format-Text $plain)</maml:para>"
    }
    '</maml:description>'
}

# The cmdlet's own page comes before the shared parameters. An item may go on in indented lines.
function Find-Description([string] $Name, [string] $Page) {
    $item = [regex]::Match("$Page`n$SharedParameters", "(?m)^- ``-$Name``: (.+(?:\n  .+)*)")
    if (-not $item.Success) { throw "Neither the cmdlet's page nor docs/reference.md describes -$Name." }
    $item.Groups[1].Value
}

function Format-PipelineInput($Parameter) {
    $ways = @(
        if ($Parameter.ValueFromPipeline) { 'ByValue' }
        if ($Parameter.ValueFromPipelineByPropertyName) { 'ByPropertyName' }
    )
    $ways ? "True ($($ways -join ', '))" : 'False'
}

function Format-Parameter($Parameter, [string] $Page) {
    $type = ([Nullable]::GetUnderlyingType($Parameter.ParameterType) ?? $Parameter.ParameterType).Name
    $choices = $Parameter.Attributes.Where({ $_ -is [ValidateSet] }).ValidValues
    $takesWildcards = [bool] $Parameter.Attributes.Where({ $_ -is [SupportsWildcards] })
    $position = $Parameter.Position -ge 0 ? $Parameter.Position : 'named'

    "<command:parameter required='$(Format-Flag $Parameter.IsMandatory)' position='$position'"
    " pipelineInput='$(Format-PipelineInput $Parameter)' globbing='$(Format-Flag $takesWildcards)'"
    " aliases='$($Parameter.Aliases -join ', ')'>"
    "<maml:name>$($Parameter.Name)</maml:name>"
    Format-Description (Find-Description $Parameter.Name $Page)
    if ($choices) {
        '<command:parameterValueGroup>'
        foreach ($choice in $choices) {
            "<command:parameterValue required='false' variableLength='false'>$choice</command:parameterValue>"
        }
        '</command:parameterValueGroup>'
    }
    if ($type -ne 'SwitchParameter') { "<command:parameterValue required='true'>$type</command:parameterValue>" }
    Format-Type $type
    '</command:parameter>'
}

function Format-OwnParameters($Parameters, [string] $Page) {
    $Parameters |
        Where-Object Name -NotIn ([Management.Automation.Cmdlet]::CommonParameters) |
        ForEach-Object { Format-Parameter $_ $Page }
}

function Format-Examples([string] $Page) {
    $number = 0
    foreach ($example in [regex]::Matches($Page, '(?s)```powershell\n# (?<title>.+?)\n(?<code>.+?)\n```')) {
        $number++
        '<command:example>'
        "<maml:title>Example ${number}: $(Format-Text $example.Groups['title'].Value)</maml:title>"
        "<dev:code>$(Format-Text $example.Groups['code'].Value)</dev:code><dev:remarks />"
        '</command:example>'
    }
}

function Format-Command($Command) {
    $page = Read-CommandPage $Command
    $prose = ($page -split '(?m)^(?:- `-|```)')[0].Trim()
    $synopsis, $paragraphs = $prose -split "`n`n"

    '<command:command><command:details>'
    "<command:name>$($Command.Name)</command:name>"
    "<command:verb>$($Command.Verb)</command:verb><command:noun>$($Command.Noun)</command:noun>"
    Format-Description $synopsis
    '</command:details>'
    Format-Description $paragraphs
    '<command:syntax>'
    foreach ($set in $Command.ParameterSets) {
        "<command:syntaxItem><maml:name>$($Command.Name)</maml:name>"
        Format-OwnParameters $set.Parameters $page
        '</command:syntaxItem>'
    }
    '</command:syntax><command:parameters>'
    Format-OwnParameters ($Command.ParameterSets.Parameters | Sort-Object Name -Unique) $page
    '</command:parameters><command:returnValues>'
    foreach ($output in $Command.OutputType) {
        "<command:returnValue>$(Format-Type $output.Name)</command:returnValue>"
    }
    '</command:returnValues><command:examples>'
    Format-Examples $page
    '</command:examples><command:relatedLinks><maml:navigationLink>'
    '<maml:linkText>about_SaeTools</maml:linkText><maml:uri />'
    '</maml:navigationLink></command:relatedLinks></command:command>'
}

function Format-CommandHelp($Commands) {
    $schemas = 'http://schemas.microsoft.com/maml'
    "<helpItems schema='maml' xmlns='http://msh' xmlns:maml='$schemas/2004/10'"
    " xmlns:command='$schemas/dev/command/2004/10' xmlns:dev='$schemas/dev/2004/10'>"
    $Commands | ForEach-Object { Format-Command $_ }
    '</helpItems>'
}

function Format-AboutTopic([string] $Overview, $Commands) {
    $withoutRules = $Overview -replace '(?m)^(```.*|\| ---.*)\n'
    $plain = $withoutRules -replace '`' -replace '(?m)^\| (.*) \|$', '  $1'
    $indented = $plain.Trim() -replace '(?m)^(?=.)', '    '

    "TOPIC`n    about_SaeTools`n"
    "SHORT DESCRIPTION`n    Small area estimation: the pipeline, formulas, results and errors.`n"
    'LONG DESCRIPTION'
    $indented -replace '(?m)^    ## (.+)', { $_.Groups[1].Value.ToUpperInvariant() }
    "`nCMDLETS"
    foreach ($command in $Commands) {
        $synopsis = ((Read-CommandPage $command) -split "`n")[0]
        '      {0,-27}{1}' -f $command.Name, $synopsis
    }
}

$overview, $SharedParameters = (Read-Page "$Root/docs/reference.md") -split '(?m)^## Shared parameters', 2
$commands = Get-Command -Module SaeTools
$folder = Reset-Folder "$Root/en-US"
$commandHelp = [xml] ((Format-CommandHelp $commands) -join '')
$commandHelp.Save("$folder/SaeTools.dll-Help.xml")
Format-AboutTopic $overview $commands | Set-Content -LiteralPath "$folder/about_SaeTools.help.txt" -Encoding utf8BOM
