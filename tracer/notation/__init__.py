"""How figures, tables and working are written down. It knows nothing of any one operator or kind of gene."""
