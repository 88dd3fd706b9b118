# Makes Get-Help's files from docs/cmdlets and docs/reference.md, and takes the syntax from the built cmdlets.
# A cmdlet's page is a synopsis, paragraphs, "- `-Name`: text" lines, and examples that start with a comment.
$ErrorActionPreference = 'Stop'
. "$PSScriptRoot/Common.ps1"
Import-Module $Manifest

$source = (Get-Content -Raw -LiteralPath "$Root/docs/reference.md").ReplaceLineEndings("`n")
$sections = @{}
$source -split '(?m)^## ' | ForEach-Object { $title, $body = $_ -split "`n", 2; $sections[$title] = $body.Trim() }
foreach ($page in Get-ChildItem -LiteralPath "$Root/docs/cmdlets") {
    $text = (Get-Content -Raw -LiteralPath $page.FullName).ReplaceLineEndings("`n")
    $sections[$page.BaseName] = ($text -replace '\A# .*').Trim()
}

function Format-Text([string] $Text) { [Security.SecurityElement]::Escape($Text) }

function Format-Paragraph([string] $Text) {
    $withoutLinks = $Text -replace '\[([^\]]+)\]\([^)]+\)', '$1'
    $plain = $withoutLinks -replace '`' -replace '\s+', ' '
    "<maml:para>$(Format-Text $plain)</maml:para>"
}

function Format-Parameter($Parameter, [string] $Section) {
    $line = "(?m)^- ``-$($Parameter.Name)``: (.+)$"
    if ("$Section`n$($sections['Shared parameters'])" -notmatch $line) { throw "Neither the cmdlet's page nor docs/reference.md describes -$($Parameter.Name)." }
    $description = Format-Paragraph $Matches[1]
    $type = ([Nullable]::GetUnderlyingType($Parameter.ParameterType) ?? $Parameter.ParameterType).Name
    $choices = $Parameter.Attributes.Where({ $_ -is [ValidateSet] }).ValidValues | Where-Object { $_ } |
        ForEach-Object { "<command:parameterValue required='false' variableLength='false'>$_</command:parameterValue>" }
    $pipeline = @(if ($Parameter.ValueFromPipeline) { 'ByValue' }; if ($Parameter.ValueFromPipelineByPropertyName) { 'ByPropertyName' }) -join ', '
    "<command:parameter required='$("$($Parameter.IsMandatory)".ToLower())' position='$($Parameter.Position -ge 0 ? $Parameter.Position : 'named')'"
    " pipelineInput='$($pipeline ? "True ($pipeline)" : 'False')' globbing='$("$([bool] $Parameter.Attributes.Where({ $_ -is [SupportsWildcards] }))".ToLower())' aliases='$($Parameter.Aliases -join ', ')'>"
    "<maml:name>$($Parameter.Name)</maml:name><maml:description>$description</maml:description>"
    if ($choices) { "<command:parameterValueGroup>$choices</command:parameterValueGroup>" }
    if ($type -ne 'SwitchParameter') { "<command:parameterValue required='true'>$type</command:parameterValue>" }
    "<dev:type><maml:name>$type</maml:name></dev:type></command:parameter>"
}

function Format-Command($Command) {
    $section = $sections[$Command.Name] ?? $(throw "docs/cmdlets has no page for $($Command.Name).")
    $synopsis, $paragraphs = ($section -split '(?m)^(?:- `-|```)')[0].Trim() -split "`n`n"
    $isOwn = { $_.Name -notin [Management.Automation.Cmdlet]::CommonParameters }
    "<command:command><command:details><command:name>$($Command.Name)</command:name><command:verb>$($Command.Verb)</command:verb><command:noun>$($Command.Noun)</command:noun>"
    "<maml:description>$(Format-Paragraph $synopsis)</maml:description></command:details>"
    "<maml:description>$($paragraphs | ForEach-Object { Format-Paragraph $_ })</maml:description><command:syntax>"
    foreach ($set in $Command.ParameterSets) {
        "<command:syntaxItem><maml:name>$($Command.Name)</maml:name>$($set.Parameters | Where-Object $isOwn | ForEach-Object { Format-Parameter $_ $section })</command:syntaxItem>"
    }
    "</command:syntax><command:parameters>$($Command.ParameterSets.Parameters | Where-Object $isOwn | Sort-Object Name -Unique | ForEach-Object { Format-Parameter $_ $section })</command:parameters>"
    "<command:returnValues>$($Command.OutputType | ForEach-Object { "<command:returnValue><dev:type><maml:name>$($_.Name)</maml:name></dev:type></command:returnValue>" })</command:returnValues><command:examples>"
    $number = 0
    foreach ($example in [regex]::Matches($section, '(?s)```powershell\n# (.+?)\n(.+?)\n```')) {
        "<command:example><maml:title>Example $((++$number)): $(Format-Text $example.Groups[1].Value)</maml:title><dev:code>$(Format-Text $example.Groups[2].Value)</dev:code><dev:remarks /></command:example>"
    }
    '</command:examples><command:relatedLinks><maml:navigationLink><maml:linkText>about_SaeTools</maml:linkText><maml:uri /></maml:navigationLink></command:relatedLinks></command:command>'
}

$commands = Get-Command -Module SaeTools
$folder = Reset-Folder "$Root/en-US"
$schemas = 'http://schemas.microsoft.com/maml'
([xml] "<helpItems schema='maml' xmlns='http://msh' xmlns:maml='$schemas/2004/10' xmlns:command='$schemas/dev/command/2004/10' xmlns:dev='$schemas/dev/2004/10'>
$($commands | ForEach-Object { Format-Command $_ })</helpItems>").Save("$folder/SaeTools.dll-Help.xml")

$overview = ($source -split '(?m)^## Shared parameters')[0] -replace '\A# .*\n' -replace '(?m)^(```.*|\| ---.*)\n' -replace '`' -replace '(?m)^\| (.*) \|$', '  $1'
$list = $commands | ForEach-Object { '      {0,-27}{1}' -f $_.Name, ($sections[$_.Name] -split "`n")[0] }
'TOPIC', '    about_SaeTools', '', 'SHORT DESCRIPTION', '    Small area estimation: the pipeline, formulas, results and errors.', '', 'LONG DESCRIPTION',
($overview.Trim() -replace '(?m)^(?=.)', '    ' -replace '(?m)^    ## (.+)', { $_.Groups[1].Value.ToUpperInvariant() }), '', 'CMDLETS', ($list -join "`n") |
    Set-Content -LiteralPath "$folder/about_SaeTools.help.txt" -Encoding utf8BOM
