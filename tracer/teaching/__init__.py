"""Exercises on paper, and practice on screen."""
