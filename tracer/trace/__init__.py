"""Events, their file, the fold, seeking and lineage."""
