# Writes the Stata, SPSS and SAS files of tests/Formats/files. From the root: Rscript tests/Formats/make-files.R
library(haven)
file <- function(name) file.path("tests/Formats/files", name)

districts <- read.csv("samples/districts.csv")[c("district", "income", "income_se", "education")]
for (version in c(8, 12, 13, 14, 15)) {
  write_dta(districts, file(sprintf("districts-%d.dta", version)), version = version)
}
write_sav(districts, file("districts-plain.sav"), compress = "none")
write_sav(districts, file("districts.sav"), compress = "byte")
write_sav(districts, file("districts.zsav"), compress = "zsav")
write_xpt(districts, file("districts.xpt"), version = 8, name = "districts")

# One column of each kind that a reader has to tell apart.
kinds <- data.frame(
  code = labelled(c(11L, 12L, 13L), c("Öst" = 11L, West = 12L)),
  rate = c(1.5, NA, -3.25e-7),
  name = c("Łódź", "", strrep("é long ", 400)),
  day = as.Date(c("2024-02-29", NA, "1959-12-31")),
  moment = as.POSIXct(c("2024-02-29 12:30:15", NA, "1970-01-01 00:00:00"), tz = "UTC")
)

stata <- kinds
stata$refused <- c(1, tagged_na("a"), tagged_na("z"))
stata$quarter <- structure(c(240, 243, -1), format.stata = "%tq")
write_dta(stata, file("kinds.dta"), version = 14)
write_dta(stata, file("kinds-15.dta"), version = 15)

spss <- kinds
spss$refused <- labelled_spss(c(1, 9, 97), c(Yes = 1, Refused = 9), na_values = 9, na_range = c(90, Inf))
spss$short <- labelled_spss(c("a", "b", "?"), c(First = "a"), na_values = "?")
spss$A_long_name <- labelled_spss(c("more than eight", "b", "none"), c(Wide = "more than eight"), na_values = "none")
write_sav(spss, file("kinds.sav"), compress = "byte")
write_sav(spss, file("kinds.zsav"), compress = "zsav")

# Two files that number the same regions differently, and a height with a code for no value.
regions <- function(names, height) {
  data.frame(region = labelled(1:4, setNames(1:4, names)), height = height)
}
flagged <- labelled(c(150, 160, 170, 9998), c(Flagged = 9998), label = "Height in centimetres")
write_dta(regions(c("North", "South", "East", "West"), flagged), file("regions.dta"))
write_sav(regions(c("South", "north", "East", "Isles"), c(10, 20, 30, 40)), file("regions.sav"))

sas <- zap_labels(kinds)
sas$refused <- c(1, tagged_na("A"), tagged_na("Z"))
attr(sas$rate, "label") <- strrep("A label that needs a record of its own. ", 3)
write_xpt(sas, file("kinds.xpt"), version = 8, name = "kinds")
# So narrow that the blanks after the last observation could pass for seven more.
write_xpt(data.frame(y = c(0, -118.625, 1e10)), file("narrow.xpt"), version = 5, name = "NARROW")
