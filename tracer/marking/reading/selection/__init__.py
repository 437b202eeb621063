"""Who is picked as a parent, and by which draws."""
