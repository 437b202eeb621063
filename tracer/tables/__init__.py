"""Hand tables and the working of each step. The screen, the exports, the checker and the exercises all use these."""
