"""The replay screen. The only part that imports Textual."""
