"""The file of events, the fold, seeking and lineage."""
