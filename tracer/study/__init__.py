"""Learning from runs: audit, comparisons over many seeds, explanations and what-ifs."""
