# Writes the GeoPackage of tests/Formats/files. From the root: Rscript tests/Formats/make-maps.R
library(sf)
path <- "tests/Formats/files/towns.gpkg"
unlink(path)

# So many small pages that the table is a tree, and a shape so long that it overflows its page.
square <- function(i) st_polygon(list(cbind(i + c(0, 1, 1, 0, 0), c(0, 0, 1, 1, 0), 5)))
shapes <- st_sfc(lapply(1:40, square), crs = 3857)
dense <- cbind(1 + c(seq(0, 1, length.out = 100), 1, 0, 0), c(rep(0, 100), 1, 1, 0), 5)
shapes[[1]] <- st_polygon(list(dense))
towns <- st_sf(area = 1:40 + 0.5, code = 70000 - 1:40, `name, local` = paste("Łódź", 1:40), geometry = shapes)
options <- "SPATIAL_INDEX=NO"
st_write(towns, path, "towns", layer_options = options, quiet = TRUE)
st_write(st_sf(code = 1, geometry = st_sfc(st_point(c(1, 1)), crs = 3857)), path, "wells", layer_options = options)
system2("sqlite3", c(path, shQuote("PRAGMA journal_mode = DELETE; PRAGMA page_size = 512; VACUUM;")))
