"""Learning from runs: comparisons over many seeds, explanations, what-ifs, practice and exercises."""
