"""Writing traces, tables, reports and figures to files."""
