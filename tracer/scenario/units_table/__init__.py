"""The generating units of a dispatch, from a file or from inline tables.

`reading` takes a file through these steps: `pages` cuts it into cells, `tables` and `transposed` find its tables,
`headings` and `naming` name their columns, `choice` picks those of the units, `bodies` tells units from other rows,
`values` reads the numbers, and `leftovers` names all that was not used. `figures` then checks the rows of a scenario,
whether they came from a file or were written inline.
"""
