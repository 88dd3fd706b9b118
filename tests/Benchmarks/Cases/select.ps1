$seconds = Measure-Median -Runs 3 { $areas | Select-SaeModel 'curved ~ x1 + x2 + x3' -Variance v }
Write-BaselineRow 'Select-SaeModel, 3 covariates' $seconds
