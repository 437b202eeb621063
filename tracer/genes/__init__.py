"""Kinds of gene. `encoding` says what each kind must answer, and the other modules are the kinds."""
