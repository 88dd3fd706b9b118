Write-Row 'Select-SaeModel, 3 covariates' (Measure-Median { $areas | Select-SaeModel 'curved ~ x1 + x2 + x3' -Variance v } 3) 'C++ baseline' (Measure-Baseline $file)
