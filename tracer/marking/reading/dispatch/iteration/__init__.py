"""The classical lambda iteration on a sheet: as a table, one turned on its side, or lines of working."""
